//! Roll in a beam sea with stochastically linearised damping, on which both Level 2 indices rest.

use crate::numerics::quadrature::on_panels;
use crate::numerics::{distinct, roots::bracketed};
use crate::sea::{spectrum::Spectrum, wave_number};
use crate::ship::{damping::Damping, wave_slope::WaveSlope};

/// The frequencies that the Level 2 integrals cover, in rad/s.
pub const BAND: [f64; 2] = [0.000342, 3.42];

/// How the integrals over frequency are taken.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rule {
    /// Gauss panels that narrow towards the resonance.
    Graded,
    /// The trapezoidal rule on this many equally spaced points. IMO's worked example takes 10,000.
    Even(usize),
}

impl Rule {
    fn nodes(self, [low, high]: [f64; 2], resonance: f64, kinks: &[f64]) -> Vec<(f64, f64)> {
        if let Self::Even(points) = self {
            let step = (high - low) / (points - 1) as f64;
            let weight = |i: usize| {
                if i == 0 || i + 1 == points {
                    0.5 * step
                } else {
                    step
                }
            };
            return (0..points)
                .map(|i| (low + step * i as f64, weight(i)))
                .collect();
        }
        let ladder = |first: f64, ratio: f64, last: f64| {
            std::iter::successors(Some(first), move |edge| Some(edge * ratio))
                .take_while(move |edge| *edge < last)
        };
        let near = ladder(1e-5, 1.7, 0.12)
            .flat_map(|share| [1.0 - share, 1.0 + share].map(|side| side * resonance));
        let edges = ladder(BAND[0], 1.7, 0.1)
            .chain(ladder(0.1, 1.06, high))
            .chain(near)
            .chain(kinks.iter().copied());
        on_panels(&distinct(
            edges
                .filter(|edge| (low..high).contains(edge))
                .chain([low, high]),
        ))
        .collect()
    }
}

/// What the criteria need of the roll equation.
#[derive(Debug, Clone)]
pub struct LinearRoll {
    pub natural_frequency: f64,
    pub damping: Damping,
    pub slope: WaveSlope,
    pub rule: Rule,
}

/// One node of the integrals, with the variance that it stands for.
#[derive(Debug, Clone, Copy)]
pub struct Component {
    pub frequency: f64,
    /// Of the effective wave slope.
    pub slope: f64,
    /// Of the gusts' lever as a share of GM.
    pub gust: f64,
}

impl LinearRoll {
    /// The excitation within `band`, resolved for a resonance at the frequency `resonance`.
    pub fn components(
        &self,
        spectrum: &Spectrum,
        gusts: impl Fn(f64) -> f64,
        band: [f64; 2],
        resonance: f64,
    ) -> Vec<Component> {
        let component = |(frequency, weight): (f64, f64)| {
            let slope = (self.slope.at(frequency) * wave_number(frequency)).powi(2)
                * spectrum.density(frequency);
            Component {
                frequency,
                slope: weight * slope,
                gust: weight * gusts(frequency),
            }
        };
        self.rule
            .nodes(band, resonance, spectrum.kinks())
            .into_iter()
            .map(component)
            .collect()
    }

    /// The linear μ that agrees with the roll rate that it allows. The root is bracketed, since iteration can oscillate.
    pub fn equivalent_damping(&self, components: &[Component], resonance: f64) -> f64 {
        let asked_for = |damping: f64| {
            let rate = |c: &Component| {
                c.frequency.powi(2) * (c.slope + c.gust) / detuning(c.frequency, resonance, damping)
            };
            self.damping.gaussian(
                self.natural_frequency.powi(2) * components.iter().map(rate).sum::<f64>().sqrt(),
            )
        };
        let least = self.damping.linear.max(1e-6 * resonance);
        let most = asked_for(least).max(least);
        bracketed(
            |log| asked_for(log.exp()).ln() - log,
            least.ln(),
            most.ln(),
            1e-7,
        )
        .map_or(most, f64::exp)
    }
}

/// |ω0² − ω² + 2iμω|².
pub fn detuning(frequency: f64, resonance: f64, damping: f64) -> f64 {
    ((resonance - frequency) * (resonance + frequency)).powi(2)
        + (2.0 * damping * frequency).powi(2)
}
