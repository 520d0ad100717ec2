//! The simplified Ikeda method of Kawahara, Maekawa and Ikeda (2009), with the lift and speed
//! effects of the ITTC procedure 7.5-02-07-04.5, and the eddy term that Rudaković (2020) adjusted
//! for full hulls.
//!
//! Damping is given as B̂ = B44/(ρ·∇·B²)·√(B/2g). Here OG is positive when G is below the
//! waterline.

mod regressions;

use super::validity::Validity;
use crate::constants::GRAVITY;
use regressions::{ADJUSTED_FULLNESS, Form, KeelShares, ORIGINAL_FULLNESS};
use serde::Serialize;
use std::f64::consts::{PI, TAU};

/// Kinematic viscosity in m²/s.
const VISCOSITY: f64 = 1.14e-6;

/// Where the eddy term comes from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Eddy {
    Original,
    Adjusted,
    /// C_R of the whole hull, from its sections.
    Sectional(f64),
}

/// One of a ship's two bilge keels, in metres. The default is none.
#[derive(Debug, Clone, Copy, Default)]
pub struct BilgeKeel {
    pub length: f64,
    pub width: f64,
}

impl BilgeKeel {
    pub fn area(&self) -> f64 {
        self.length * self.width
    }
}

/// What the method needs of a ship. Lengths are in metres.
#[derive(Debug, Clone, Copy)]
pub struct Ship {
    pub length: f64,
    pub breadth: f64,
    pub draught: f64,
    pub block: f64,
    pub midship: f64,
    pub kg: f64,
    pub keel: BilgeKeel,
    /// The speed in m/s at which lift acts.
    pub speed: f64,
    /// Whether that speed also changes the friction, wave and eddy components.
    pub speed_factors: bool,
    pub eddy: Eddy,
    /// B44/ρ of the waves without speed, where that does not come from the regression.
    pub computed_wave: Option<f64>,
}

/// B̂ by component.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Components {
    pub friction: f64,
    pub wave: f64,
    pub eddy: f64,
    pub bilge_keel: f64,
    pub lift: f64,
}

impl Components {
    pub fn total(&self) -> f64 {
        self.friction + self.wave + self.eddy + self.bilge_keel + self.lift
    }
}

/// Each component at speed, over its value at rest.
struct SpeedFactors {
    friction: f64,
    wave: f64,
    eddy: f64,
}

impl Ship {
    /// √(B/2g), which makes a frequency non-dimensional.
    fn time_scale(&self) -> f64 {
        (self.breadth / (2.0 * GRAVITY)).sqrt()
    }

    /// B̂ per unit of B44/ρ.
    fn unit(&self) -> f64 {
        self.time_scale() / (self.block * self.length * self.breadth.powi(3) * self.draught)
    }

    fn og(&self) -> f64 {
        self.draught - self.kg
    }

    /// The equivalent μ that B̂ gives a ship of this GM and natural frequency.
    pub fn decay_rate(&self, damping: f64, gm: f64, frequency: f64) -> f64 {
        damping * (self.breadth * frequency).powi(2) / (2.0 * GRAVITY * gm * self.time_scale())
    }

    /// The friction component at rest. The roll amplitude cancels between the force and its
    /// friction coefficient.
    fn friction(&self, frequency: f64) -> f64 {
        let Self {
            length,
            breadth,
            draught,
            block,
            ..
        } = *self;
        let radius =
            ((0.887 + 0.145 * block) * (1.7 * draught + block * breadth) - 2.0 * self.og()) / PI;
        let surface = length * (1.75 * draught + block * breadth);
        let coefficient = 1.328 * (TAU / frequency * VISCOSITY / 3.22).sqrt();
        4.0 / (3.0 * PI) * surface * radius * radius * frequency * coefficient * self.unit()
    }

    fn lift(&self) -> f64 {
        let Self {
            length,
            breadth,
            draught,
            speed,
            ..
        } = *self;
        let fullness = match self.midship {
            ..=0.92 => 0.0,
            ..=0.97 => 0.1,
            _ => 0.3,
        };
        let lift_slope = TAU * draught / length + fullness * (4.1 * breadth / length - 0.045);
        // The depths at which the angle of attack is taken, and at which the lift acts.
        let attack_depth = 0.3 * draught;
        let lift_depth = 0.5 * draught;
        let og = self.og();
        let levers = attack_depth * lift_depth - 1.4 * og * attack_depth + 0.7 * og * og;
        0.5 * speed * length * draught * lift_slope * levers * self.unit()
    }

    fn speed_factors(&self, frequency: f64) -> SpeedFactors {
        if !self.speed_factors || self.speed == 0.0 {
            return SpeedFactors {
                friction: 1.0,
                wave: 1.0,
                eddy: 1.0,
            };
        }
        let advance = self.speed / (frequency * self.length);
        let tau = self.speed * frequency / GRAVITY;
        let xi = frequency * frequency * self.draught / GRAVITY;
        // The wave component has a hump at τ = 1/4, and levels out at higher speeds.
        let hump = 1.0 + xi.powf(-1.2) * (-2.0 * xi).exp();
        let level = 0.5 + (-2.0 * xi).exp() / xi;
        let wave = level
            + 1.0
            + (level - 1.0) * (20.0 * (tau - 0.3)).tanh()
            + (2.0 * hump - level - 1.0) * (-150.0 * (tau - 0.25).powi(2)).exp();
        SpeedFactors {
            friction: 1.0 + 4.1 * advance,
            wave: 0.5 * wave,
            eddy: 1.0 / (1.0 + (advance / 0.04).powi(2)),
        }
    }

    fn form(&self, validity: &mut Validity) -> Form {
        Form {
            breadth_ratio: validity.clamp("B/d", self.breadth / self.draught, [2.5, 4.5]),
            block: validity.clamp("Cb", self.block, [0.5, 0.85]),
            midship: validity.clamp("Cm", self.midship, [0.9, 0.99]),
            depth: validity.clamp("(d − KG)/d", 1.0 - self.kg / self.draught, [-1.5, 0.2]),
        }
    }

    fn keel_shares(&self, validity: &mut Validity) -> KeelShares {
        KeelShares {
            length: validity.clamp("keel length/L", self.keel.length / self.length, [0.05, 0.4]),
            width: validity.clamp("keel width/B", self.keel.width / self.breadth, [0.01, 0.06]),
        }
    }

    /// The damping at this frequency and amplitude. The regressions take their variables held
    /// within their ranges.
    pub fn components(&self, frequency: f64, amplitude: f64) -> (Components, Validity) {
        let mut validity = Validity::of("cargo ships");
        let form = self.form(&mut validity);
        let scaled = validity.clamp("ω·√(B/2g)", frequency * self.time_scale(), [0.0, 1.0]);
        let bilge_keel = if self.keel.area() > 0.0 {
            scaled * form.bilge_keel(self.keel_shares(&mut validity), amplitude.to_degrees())
        } else {
            0.0
        };
        let eddy_by_regression = |fullness: &[f64]| {
            form.eddy(fullness) * scaled / (form.block * form.breadth_ratio.powi(3))
        };
        let eddy = match self.eddy {
            Eddy::Original => eddy_by_regression(ORIGINAL_FULLNESS),
            Eddy::Adjusted => eddy_by_regression(ADJUSTED_FULLNESS),
            Eddy::Sectional(coefficient) => {
                coefficient * frequency * self.length * self.draught.powi(4) * self.unit()
            }
        };
        let wave = match self.computed_wave {
            Some(damping) => damping * self.unit(),
            None => form.wave(scaled),
        };
        let factors = self.speed_factors(frequency);
        let components = Components {
            friction: factors.friction * self.friction(frequency),
            wave: factors.wave * wave,
            eddy: factors.eddy * 4.0 / (3.0 * PI) * amplitude * eddy,
            bilge_keel,
            lift: self.lift(),
        };
        let is_all_computed = self.computed_wave.is_some()
            && matches!(self.eddy, Eddy::Sectional(_))
            && self.keel.area() == 0.0;
        if is_all_computed {
            validity = Validity::of("slender hulls");
        }
        (components, validity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_relative;

    /// A ship at rest, by the ratios that the method's authors' own program takes.
    struct Proportions {
        length: f64,
        /// L/B.
        slenderness: f64,
        form: Form,
        keel: KeelShares,
    }

    impl Proportions {
        fn ship(&self) -> Ship {
            let breadth = self.length / self.slenderness;
            let draught = breadth / self.form.breadth_ratio;
            Ship {
                length: self.length,
                breadth,
                draught,
                block: self.form.block,
                midship: self.form.midship,
                kg: draught * (1.0 - self.form.depth),
                keel: BilgeKeel {
                    length: self.keel.length * self.length,
                    width: self.keel.width * breadth,
                },
                speed: 0.0,
                speed_factors: true,
                eddy: Eddy::Original,
                computed_wave: None,
            }
        }
    }

    #[rustfmt::skip]
    const SHIPS: [Proportions; 4] = [
        Proportions {
            length: 300.0, slenderness: 6.0,
            form: Form { breadth_ratio: 4.0, block: 0.65, midship: 0.98, depth: -1.5 },
            keel: KeelShares { length: 0.2, width: 0.025 },
        },
        Proportions {
            length: 262.0, slenderness: 6.55,
            form: Form { breadth_ratio: 3.4, block: 0.56, midship: 0.96, depth: -0.55 },
            keel: KeelShares { length: 0.29, width: 0.0101 },
        },
        Proportions {
            length: 150.0, slenderness: 6.0,
            form: Form { breadth_ratio: 2.6, block: 0.8, midship: 0.985, depth: 0.1 },
            keel: KeelShares { length: 0.3, width: 0.02 },
        },
        Proportions {
            length: 3.0, slenderness: 5.0,
            form: Form { breadth_ratio: 3.0, block: 0.52, midship: 0.91, depth: 0.0 },
            keel: KeelShares { length: 0.1, width: 0.05 },
        },
    ];

    /// The expected values agree with the method's authors' own program to 1e-5.
    #[test]
    fn components_match_the_reference_cases() {
        #[rustfmt::skip]
        let cases = [
            (10.0, 16.7172223, 3.634378e-5, 6.453549e-3, 4.158905e-3, 1.605559e-2),
            (25.0, 25.0, 1.812071e-5, 2.226914e-5, 3.247952e-3, 7.876537e-3),
            (5.0, 10.0, 2.7845e-5, 1.38135e-3, 1.217411e-3, 2.973075e-3),
            (15.0, 1.5, 3.537117e-4, 5.185425e-3, 1.796585e-3, 5.730972e-3),
        ];
        for (proportions, case) in SHIPS.iter().zip(cases) {
            let (degrees, period, friction, wave, eddy, bilge_keel) = case;
            let ship = proportions.ship();
            let (found, validity) = ship.components(TAU / period, f64::to_radians(degrees));
            assert_eq!(validity.outside(), None);
            assert_relative(found.friction, friction, 2e-6);
            assert_relative(found.wave, wave, 2e-6);
            assert_relative(found.eddy, eddy, 2e-6);
            assert_relative(found.bilge_keel, bilge_keel, 2e-6);
        }
    }

    #[test]
    fn speed_effects_fade_at_rest_and_lift_has_its_closed_form() {
        let mut still = SHIPS[0].ship();
        still.kg = still.draught;
        let at_speed = |speed: f64| Ship { speed, ..still };
        let (creeping, _) = at_speed(1e-6).components(0.4, 0.2);
        let (at_rest, _) = still.components(0.4, 0.2);
        assert_relative(creeping.total(), at_rest.total(), 1e-3);
        let slope = TAU * 12.5 / 300.0 + 0.3 * (4.1 / 6.0 - 0.045);
        let closed_form = 0.075 * 8.0 * 300.0 * 12.5f64.powi(3) * slope;
        assert_relative(at_speed(8.0).lift() / still.unit(), closed_form, 1e-12);
    }
}
