//! The simplified Ikeda method of Kawahara, Maekawa and Ikeda (2009), with the lift and speed effects of the ITTC
//! procedure 7.5-02-07-04.5, and the eddy term that Rudaković (2020) adjusted for full hulls.
//!
//! Damping is given as B̂ = B44/(ρ·∇·B²)·√(B/2g). Here OG is positive when G is below the waterline.

use super::validity::Validity;
use crate::constants::GRAVITY;
use crate::numerics::horner;
use serde::Serialize;
use std::f64::consts::{PI, TAU};

/// Kinematic viscosity in m²/s.
const VISCOSITY: f64 = 1.14e-6;

/// The wave component's polynomials in B/d, grouped by the powers of Cb that they multiply.
#[rustfmt::skip]
const WAVE_SIZE: [&[[f64; 5]]; 5] = [
  &[
    [0.0, -0.002222, 0.040871, -0.286866, 0.599424],
    [0.0, 0.010185, -0.161176, 0.904989, -1.641389],
    [0.0, -0.015422, 0.220371, -1.084987, 1.834167],
  ],
  &[
    [-0.0628667, 0.4989259, 0.52735, -10.7918672, 16.616327],
    [0.1140667, -0.8108963, -2.2186833, 25.1269741, -37.7729778],
    [-0.0589333, 0.2639704, 3.1949667, -21.8126569, 31.4113508],
    [0.0107667, 0.0018704, -1.2494083, 6.9427931, -10.2018992],
  ],
  &[
    [0.0, 0.192207, -2.787462, 12.507855, -14.764856],
    [0.0, -0.350563, 5.222348, -23.974852, 29.007851],
    [0.0, 0.237096, -3.535062, 16.368376, -20.539908],
    [0.0, -0.067119, 0.966362, -4.407535, 5.894703],
  ],
  &[
    [0.0, 17.945, -166.294, 489.799, -493.142],
    [0.0, -25.507, 236.275, -698.683, 701.494],
    [0.0, 9.077, -84.332, 249.983, -250.787],
  ],
  &[
    [0.0, -16.872, 156.399, -460.689, 463.848],
    [0.0, 24.015, -222.507, 658.027, -660.665],
    [0.0, -8.56, 79.549, -235.827, 236.579],
  ],
];

/// The polynomials in Cb that multiply the powers of 1 − OG/d in the wave component's peak frequency.
#[rustfmt::skip]
const WAVE_PEAK: [[f64; 7]; 7] = [
    [-7686.0287, 30131.5678, -49048.9664, 42480.7709, -20665.147, 5355.2035, -577.8827],
    [61639.9103, -241201.0598, 392579.5937, -340629.4699, 166348.6917, -43358.7938, 4714.7918],
    [-130677.4903, 507996.2604, -826728.7127, 722677.104, -358360.7392, 95501.4948, -10682.8619],
    [-110034.6584, 446051.22, -724186.4643, 599411.9264, -264294.7189, 58039.7328, -4774.6414],
    [709672.0656, -2803850.2395, 4553780.5017, -3888378.9905, 1839829.259, -457313.6939, 46600.823],
    [-822735.9289, 3238899.7308, -5256636.5472, 4500543.147, -2143487.3508, 538548.1194, -55751.1528],
    [299122.8727, -1175773.1606, 1907356.1357, -1634256.8172, 780020.9393, -196679.7143, 20467.0904],
];

/// Where the eddy term comes from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Eddy {
    Original,
    Adjusted,
    /// C_R of the whole hull, from its sections.
    Sectional(f64),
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
    /// The length and the width of one bilge keel.
    pub keel: [f64; 2],
    /// The speed in m/s at which lift acts.
    pub speed: f64,
    /// Whether that speed also changes the friction, wave and eddy components.
    pub speed_factors: bool,
    pub eddy: Eddy,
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

/// The regressions' variables, held within their ranges.
#[derive(Debug, Clone, Copy)]
struct Form {
    breadth_ratio: f64,
    block: f64,
    midship: f64,
    /// OG/d.
    depth: f64,
}

impl Form {
    fn wave(&self, frequency: f64) -> f64 {
        let (x, block, u) = (self.breadth_ratio, self.block, 1.0 - self.depth);
        let [a, b, c, e, f] = WAVE_SIZE.map(|rows| {
            rows.iter()
                .fold(0.0, |sum, row| sum * block + horner(x, row))
        });
        let size = horner(u, &[a, b, c]) * (1.0 + (1.0 - u) * (e * self.midship + f));
        let sharpness = horner(u, &[-1.402, 7.189, -10.993, 9.45]);
        let by_breadth = horner(x, &[-0.3767, 3.39, -10.356, 11.588]);
        let by_block = u * horner(block, &[-17.102, 41.495, -33.234, 8.8007])
            + horner(block, &[36.566, -89.203, 71.8, -18.108]);
        let powers = [
            -1.05584, 12.688, -63.70534, 172.84571, -274.05701, 257.68705, -141.40915, 44.13177,
            -7.1654, 0.0,
        ];
        let by_depth = horner(u - horner(x, &[-0.0727, 0.7, -1.2818]), &powers)
            + horner(x, &[-0.0495, 0.4518, -0.61655]);
        let peak =
            horner(u, &WAVE_PEAK.map(|row| horner(block, &row))) + by_breadth * by_block * by_depth;
        size / frequency * (-sharpness * (frequency.ln() - peak).powi(2) / 1.44).exp()
    }

    /// C_R.
    fn eddy(&self, adjusted: bool) -> f64 {
        let Self {
            breadth_ratio: x,
            block,
            midship,
            depth,
        } = *self;
        let fullness: &[f64] = match adjusted {
            true => &[151.48, -567.603, 840.297, -612.498, 218.904, -30.497],
            false => &[-79.414, 215.695, -215.883, 93.894, -14.848],
        };
        let size = (0.0155 - 0.0182 * block) * (x - 1.8).powi(3) + horner(block, fullness);
        let by_depth =
            depth * (horner(block, &[0.9717, -1.55, 0.723]) * depth + 0.04567 * block + 0.9408);
        let by_midship =
            (0.25 * depth + 0.95) * depth + horner(block, &[-219.2, 443.7, -283.3, 59.6]);
        let power = (46.5 - 15.0 * x) * block + 11.2 * x - 28.6;
        size * ((1.6 - 0.2 * x) * (3.98 * block - 5.1525) * by_depth
            + by_midship * midship.powf(power))
        .exp()
    }

    /// Per unit of non-dimensional frequency, for keels of these shares of the length and the breadth.
    fn bilge_keel(&self, [length, width]: [f64; 2], degrees: f64) -> f64 {
        let Self {
            breadth_ratio: x,
            block,
            midship,
            depth,
        } = *self;
        let by_form = (0.3907 - 0.3651 * block) * (x - 2.83).powi(2) - 2.21 * block + 2.632;
        let by_size = length
            * (horner(width, &[-0.8913, -0.0733, 0.0]) * length
                + horner(width, &[5.2857, -0.01185, 0.00189]));
        let by_depth = depth
            * (5.0 * width + 0.3 * x - 0.2 * length + horner(degrees, &[0.00125, -0.0425, -1.86]));
        let by_midship =
            -15.0 * width + 1.2 * block - 0.1 * x + horner(depth, &[-0.0657, 0.0586, 1.6164]);
        let exponent = by_depth + by_midship * midship.powf(2.5 * depth + 15.75);
        by_form * horner(degrees, &[0.00255, 0.122, 0.4794]) * by_size * exponent.exp()
    }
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

    /// The equivalent μ that B̂ gives a ship of this GM and natural frequency.
    pub fn decay_rate(&self, damping: f64, gm: f64, frequency: f64) -> f64 {
        damping * (self.breadth * frequency).powi(2) / (2.0 * GRAVITY * gm * self.time_scale())
    }

    /// The amplitude cancels between the force and its friction coefficient.
    fn friction(&self, frequency: f64) -> f64 {
        let Self {
            length,
            breadth,
            draught,
            block,
            kg,
            ..
        } = *self;
        let radius = ((0.887 + 0.145 * block) * (1.7 * draught + block * breadth)
            - 2.0 * (draught - kg))
            / PI;
        let surface = length * (1.75 * draught + block * breadth);
        let coefficient = 1.328 * (TAU / frequency * VISCOSITY / 3.22).sqrt();
        4.0 / (3.0 * PI) * surface * radius * radius * frequency * coefficient * self.unit()
    }

    fn lift(&self) -> f64 {
        let Self {
            length,
            breadth,
            draught,
            midship,
            kg,
            speed,
            ..
        } = *self;
        let fullness = match midship {
            ..=0.92 => 0.0,
            ..=0.97 => 0.1,
            _ => 0.3,
        };
        let slope = TAU * draught / length + fullness * (4.1 * breadth / length - 0.045);
        let (og, near, far) = (draught - kg, 0.3 * draught, 0.5 * draught);
        0.5 * speed
            * length
            * draught
            * slope
            * (near * far - 1.4 * og * near + 0.7 * og * og)
            * self.unit()
    }

    /// The factors that speed puts on the friction, wave and eddy components.
    fn speed_factors(&self, frequency: f64) -> [f64; 3] {
        if !self.speed_factors || self.speed == 0.0 {
            return [1.0; 3];
        }
        let advance = self.speed / (frequency * self.length);
        let (tau, xi) = (
            self.speed * frequency / GRAVITY,
            frequency * frequency * self.draught / GRAVITY,
        );
        let (hump, level) = (
            1.0 + xi.powf(-1.2) * (-2.0 * xi).exp(),
            0.5 + (-2.0 * xi).exp() / xi,
        );
        let wave = level
            + 1.0
            + (level - 1.0) * (20.0 * (tau - 0.3)).tanh()
            + (2.0 * hump - level - 1.0) * (-150.0 * (tau - 0.25).powi(2)).exp();
        [
            1.0 + 4.1 * advance,
            0.5 * wave,
            1.0 / (1.0 + (advance / 0.04).powi(2)),
        ]
    }

    /// The damping at this frequency and amplitude. The regressions take their variables held within their ranges.
    pub fn components(&self, frequency: f64, amplitude: f64) -> (Components, Validity) {
        let mut validity = Validity::of("cargo ships");
        let form = Form {
            breadth_ratio: validity.clamp("B/d", self.breadth / self.draught, [2.5, 4.5]),
            block: validity.clamp("Cb", self.block, [0.5, 0.85]),
            midship: validity.clamp("Cm", self.midship, [0.9, 0.99]),
            depth: validity.clamp("(d − KG)/d", 1.0 - self.kg / self.draught, [-1.5, 0.2]),
        };
        let scaled = validity.clamp("ω·√(B/2g)", frequency * self.time_scale(), [0.0, 1.0]);
        let keels = (self.keel[0] * self.keel[1] > 0.0).then(|| {
            let length = validity.clamp("keel length/L", self.keel[0] / self.length, [0.05, 0.4]);
            [
                length,
                validity.clamp("keel width/B", self.keel[1] / self.breadth, [0.01, 0.06]),
            ]
        });
        let eddy = match self.eddy {
            Eddy::Sectional(coefficient) => {
                coefficient * frequency * self.length * self.draught.powi(4) * self.unit()
            }
            kind => {
                form.eddy(kind == Eddy::Adjusted) * scaled
                    / (form.block * form.breadth_ratio.powi(3))
            }
        };
        let factors = self.speed_factors(frequency);
        let components = Components {
            friction: factors[0] * self.friction(frequency),
            wave: factors[1] * form.wave(scaled),
            eddy: factors[2] * 4.0 / (3.0 * PI) * amplitude * eddy,
            bilge_keel: keels.map_or(0.0, |keels| {
                scaled * form.bilge_keel(keels, amplitude.to_degrees())
            }),
            lift: self.lift(),
        };
        (components, validity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, assert_relative};

    fn ship(
        [
            length,
            slenderness,
            breadth_ratio,
            block,
            midship,
            depth,
            keel_length,
            keel_width,
        ]: [f64; 8],
    ) -> Ship {
        let breadth = length / slenderness;
        let (draught, keel) = (
            breadth / breadth_ratio,
            [keel_length * length, keel_width * breadth],
        );
        let (kg, eddy) = (draught * (1.0 - depth), Eddy::Original);
        Ship {
            length,
            breadth,
            draught,
            block,
            midship,
            kg,
            keel,
            speed: 0.0,
            speed_factors: true,
            eddy,
        }
    }

    /// The expected values agree with the method's authors' own program to 1e-5.
    #[test]
    fn components_match_the_reference_cases() {
        #[rustfmt::skip]
        let cases = [
            ([300.0, 6.0, 4.0, 0.65, 0.98, -1.5, 0.2, 0.025], 10.0, 16.7172223, [3.634378e-5, 6.453549e-3, 4.158905e-3, 1.605559e-2]),
            ([262.0, 6.55, 3.4, 0.56, 0.96, -0.55, 0.29, 0.0101], 25.0, 25.0, [1.812071e-5, 2.226914e-5, 3.247952e-3, 7.876537e-3]),
            ([150.0, 6.0, 2.6, 0.8, 0.985, 0.1, 0.3, 0.02], 5.0, 10.0, [2.7845e-5, 1.38135e-3, 1.217411e-3, 2.973075e-3]),
            ([3.0, 5.0, 3.0, 0.52, 0.91, 0.0, 0.1, 0.05], 15.0, 1.5, [3.537117e-4, 5.185425e-3, 1.796585e-3, 5.730972e-3]),
        ];
        for (particulars, degrees, period, expected) in cases {
            let (found, validity) =
                ship(particulars).components(TAU / period, f64::to_radians(degrees));
            assert_eq!(validity.outside(), None);
            let found = [found.friction, found.wave, found.eddy, found.bilge_keel];
            found
                .into_iter()
                .zip(expected)
                .for_each(|(got, want)| assert_relative(got, want, 2e-6));
        }
    }

    #[test]
    fn table_6_3_of_the_thesis() {
        let rows = [
            (9.56 / 3.6, -0.3773, 0.7846),
            (10.95 / 2.8, -0.3876, 0.8808),
            (4.5, -0.3744, 0.9480),
            (14.5 / 3.6, -0.3862, 0.8927),
            (11.45 / 3.33, -0.3884, 0.8386),
        ];
        for (breadth_ratio, original, adjusted) in rows {
            let form = Form {
                breadth_ratio,
                block: 0.85,
                midship: 0.99,
                depth: 0.0,
            };
            assert_near(form.eddy(false), original, 1e-4);
            assert_relative(form.eddy(true), adjusted, 0.012);
        }
    }

    #[test]
    fn speed_effects_fade_at_rest_and_lift_has_its_closed_form() {
        let still = ship([300.0, 6.0, 4.0, 0.65, 0.98, 0.0, 0.2, 0.025]);
        let total = |speed: f64| Ship { speed, ..still }.components(0.4, 0.2).0.total();
        assert_relative(total(1e-6), total(0.0), 1e-3);
        let slope = TAU * 12.5 / 300.0 + 0.3 * (4.1 / 6.0 - 0.045);
        assert_relative(
            Ship {
                speed: 8.0,
                ..still
            }
            .lift()
                / still.unit(),
            0.075 * 8.0 * 300.0 * 12.5f64.powi(3) * slope,
            1e-12,
        );
    }
}
