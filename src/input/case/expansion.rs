//! The coupled model's restoring forces, from the hull and from typed coefficients.

use super::Case;
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::dynamics::{Model, coupled::Coupled};
use crate::error::Result;
use crate::input::schema::nearest;
use crate::input::settings::CouplingModel;
use crate::numerics::Complex;
use crate::ship::body_exact::BodyExact;
use crate::ship::expansion::{Equation, Expansion, Flare, Range, Term};
use crate::ship::hydrostatic::{Upright, stations};
use std::sync::Arc;

/// The coupled model's fixed part, and the signals that it reads after the linear forces.
pub struct Hydrostatics {
    pub model: Model,
    /// The x of each station, from amidships.
    pub stations: Vec<f64>,
    /// The gains of the typed wave terms, per unit of weight.
    pub typed: Vec<Complex>,
    /// Those of the linear heave force and pitch moment, where they are typed.
    pub typed_forces: [Option<Complex>; 2],
}

impl Case {
    /// In newtons.
    pub fn weight(&self) -> Result<f64> {
        Ok(WATER_DENSITY * GRAVITY * self.volume()?)
    }

    pub fn hydrostatics(&self) -> Result<Arc<Hydrostatics>> {
        let (section, ship) = (&self.settings.coupling, &self.settings.ship);
        let shape = (
            section.model,
            section.stations,
            section.max_roll_deg,
            section.max_immersion_m,
            ship.depth_m,
            ship.breadth_m,
        );
        let label = format!(
            "coupled {shape:?} {:?} {} {:?}",
            (&section.derivatives, &section.wave_terms),
            self.hull_label(),
            self.upright()?
        );
        self.keep(label, |case| match section.model {
            Some(CouplingModel::BodyExact) => case.body_exact(),
            Some(CouplingModel::SecondOrder) => case.expansion(2),
            _ => case.expansion(3),
        })
    }

    fn station_count(&self) -> usize {
        self.settings.coupling.stations.unwrap_or(32) as usize
    }

    fn upright(&self) -> Result<Upright> {
        let bg = if self.has_hull() {
            self.hull().map(|hull| hull.upright.kg - hull.upright.kb)?
        } else {
            0.0
        };
        Ok(Upright {
            volume: self.volume()?,
            gm: self.gm()?,
            bg,
        })
    }

    fn body_exact(&self) -> Result<Hydrostatics> {
        let (hull, upright) = (self.hull()?, self.upright()?);
        let sections = stations(
            &hull,
            [hull.bounds.low.x, hull.bounds.high.x],
            self.station_count(),
        );
        Ok(Hydrostatics {
            model: Model::BodyExact(Coupled {
                forces: Arc::new(BodyExact::new(&sections, upright)),
                gm: upright.gm,
            }),
            stations: sections
                .iter()
                .map(|section| section.x + hull.upright.lcg - hull.upright.midship())
                .collect(),
            typed: Vec::new(),
            typed_forces: [None; 2],
        })
    }

    /// The term that a typed name means, with its letters in any order.
    fn term(&self, key: &str, name: &str, wave: bool) -> Result<Term> {
        let sorted = |name: &str| {
            let mut letters: Vec<char> = name.chars().collect();
            letters.sort_unstable();
            letters
        };
        let allowed = |term: &Term| {
            if wave {
                term.order() < 3
            } else {
                term.order() > 0 && term.name(false) != "K_p"
            }
        };
        let terms: Vec<Term> = Term::all(3).into_iter().filter(allowed).collect();
        terms
            .iter()
            .find(|term| sorted(&term.name(wave)) == sorted(name))
            .copied()
            .ok_or_else(|| {
                let names: Vec<String> = terms.iter().map(|term| term.name(wave)).collect();
                let near = nearest(name, names.iter().map(String::as_str)).unwrap_or_default();
                self.fault(
                    &format!("{key}.{name}"),
                    format!(
                        "{key} has no term {name}. Did you mean {near}? It has {}",
                        names.join(", ")
                    ),
                )
            })
    }

    fn expansion(&self, order: usize) -> Result<Hydrostatics> {
        let (section, upright, weight, draught) = (
            &self.settings.coupling,
            self.upright()?,
            self.weight()?,
            self.draught()?,
        );
        let known_depth = self.has_hull() || self.settings.ship.depth_m.is_some();
        let margin = if known_depth {
            draught.min(self.depth()? - draught).max(0.01 * draught)
        } else {
            draught
        };
        let usual_roll = (2.0 * margin / self.breadth()?).atan();
        let range = Range {
            roll: section.max_roll_deg.map_or(usual_roll, f64::to_radians),
            immersion: section.max_immersion_m.unwrap_or(margin),
        };
        let (mut flares, mut ends, mut shift) = (
            Vec::new(),
            [-0.5, 0.5].map(|share| share * self.length().unwrap_or(0.0)),
            0.0,
        );
        if self.has_hull() {
            let hull = self.hull()?;
            let window = (0.15 * draught).min(0.9 * margin);
            flares = stations(&hull, hull.upright.ends, self.station_count())
                .iter()
                .map(|s| Flare::of(s, window))
                .collect();
            (ends, shift) = (
                [flares[0].x, flares[flares.len() - 1].x],
                hull.upright.lcg - hull.upright.midship(),
            );
        }
        let mut expansion = Expansion::new(order, &flares, upright, ends, range);
        for (name, value) in section.derivatives.iter().flatten() {
            let term = self.term("coupling.derivatives", name, false)?;
            expansion
                .coefficients
                .iter_mut()
                .filter(|c| c.term == term)
                .for_each(|c| c.calm = value / (weight * term.taylor_divisor()));
        }
        let stiff = |name: &str| {
            expansion
                .coefficients
                .iter()
                .any(|c| c.term.name(false) == name && c.calm > 0.0)
        };
        if !stiff("Z_z") || !stiff("M_t") {
            return Err(self.fault(
                "coupling.derivatives",
                "heave and pitch need a stiffness. Add a [hull], or give positive Z_z and M_t in coupling.derivatives",
            ));
        }
        let (mut typed, mut typed_forces) = (Vec::new(), [None; 2]);
        for (name, &[cosine, sine]) in section.wave_terms.iter().flatten() {
            let (term, gain) = (
                self.term("coupling.wave_terms", name, true)?,
                Complex::new(cosine, -sine) / weight,
            );
            if term.order() == 0 {
                typed_forces[usize::from(term.equation == Equation::Pitch)] = Some(gain);
            } else if let Some(coefficient) = expansion
                .coefficients
                .iter_mut()
                .find(|c| c.term == term && !c.passage.is_empty())
            {
                (coefficient.passage[0], coefficient.signal) =
                    (Vec::new(), Some(flares.len() + typed.len()));
                typed.push(gain);
            }
        }
        if flares.is_empty() && typed.is_empty() {
            self.warn("Without a hull or coupling.wave_terms, the wave's passage does not change the restoring; only heave and pitch do.");
        }
        let model = Model::Expanded(Coupled {
            forces: Arc::new(expansion),
            gm: upright.gm,
        });
        Ok(Hydrostatics {
            model,
            stations: flares.iter().map(|flare| flare.x + shift).collect(),
            typed,
            typed_forces,
        })
    }
}
