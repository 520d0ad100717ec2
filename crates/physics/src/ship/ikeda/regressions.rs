//! The regressions of Kawahara, Maekawa and Ikeda (2009) for the wave, eddy and bilge keel
//! components.

use crate::numerics::horner;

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

/// The polynomials in Cb that multiply the powers of 1 − OG/d in the wave component's peak
/// frequency.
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

/// The polynomial in Cb of the eddy component, as published. It turns negative for full hulls.
pub const ORIGINAL_FULLNESS: &[f64] = &[-79.414, 215.695, -215.883, 93.894, -14.848];
/// The polynomial that Rudaković (2020) puts in its place.
pub const ADJUSTED_FULLNESS: &[f64] = &[151.48, -567.603, 840.297, -612.498, 218.904, -30.497];

/// The regressions' variables, held within their ranges.
#[derive(Debug, Clone, Copy)]
pub struct Form {
    /// B/d.
    pub breadth_ratio: f64,
    pub block: f64,
    pub midship: f64,
    /// OG/d.
    pub depth: f64,
}

/// The size of a bilge keel beside the ship's.
#[derive(Debug, Clone, Copy)]
pub struct KeelShares {
    /// Over the ship's length.
    pub length: f64,
    /// Over the ship's breadth.
    pub width: f64,
}

impl Form {
    /// The wave component at a non-dimensional frequency. It is a bell over the frequency's
    /// logarithm.
    pub fn wave(&self, frequency: f64) -> f64 {
        let height = 1.0 - self.depth;
        let sharpness = horner(height, &[-1.402, 7.189, -10.993, 9.45]);
        let from_peak = frequency.ln() - self.wave_peak();
        self.wave_size() / frequency * (-sharpness * from_peak.powi(2) / 1.44).exp()
    }

    fn wave_size(&self) -> f64 {
        let height = 1.0 - self.depth;
        let [a, b, c, by_midship, constant] = WAVE_SIZE.map(|rows| {
            let mut sum = 0.0;
            for row in rows {
                sum = sum * self.block + horner(self.breadth_ratio, row);
            }
            sum
        });
        horner(height, &[a, b, c]) * (1.0 + (1.0 - height) * (by_midship * self.midship + constant))
    }

    /// The logarithm of the frequency at the middle of the bell.
    fn wave_peak(&self) -> f64 {
        let Self {
            breadth_ratio,
            block,
            ..
        } = *self;
        let height = 1.0 - self.depth;
        let by_breadth = horner(breadth_ratio, &[-0.3767, 3.39, -10.356, 11.588]);
        let by_block = height * horner(block, &[-17.102, 41.495, -33.234, 8.8007])
            + horner(block, &[36.566, -89.203, 71.8, -18.108]);
        let shifted_height = height - horner(breadth_ratio, &[-0.0727, 0.7, -1.2818]);
        let in_shifted_height = [
            -1.05584, 12.688, -63.70534, 172.84571, -274.05701, 257.68705, -141.40915, 44.13177,
            -7.1654, 0.0,
        ];
        let by_height = horner(shifted_height, &in_shifted_height)
            + horner(breadth_ratio, &[-0.0495, 0.4518, -0.61655]);
        horner(height, &WAVE_PEAK.map(|row| horner(block, &row)))
            + by_breadth * by_block * by_height
    }

    /// C_R, with one of the two polynomials for the hull's `fullness`.
    pub fn eddy(&self, fullness: &[f64]) -> f64 {
        let Self {
            breadth_ratio,
            block,
            midship,
            depth,
        } = *self;
        let size =
            (0.0155 - 0.0182 * block) * (breadth_ratio - 1.8).powi(3) + horner(block, fullness);
        let by_form = (1.6 - 0.2 * breadth_ratio) * (3.98 * block - 5.1525);
        let by_depth =
            depth * (horner(block, &[0.9717, -1.55, 0.723]) * depth + 0.04567 * block + 0.9408);
        let by_midship =
            (0.25 * depth + 0.95) * depth + horner(block, &[-219.2, 443.7, -283.3, 59.6]);
        let power = (46.5 - 15.0 * breadth_ratio) * block + 11.2 * breadth_ratio - 28.6;
        size * (by_form * by_depth + by_midship * midship.powf(power)).exp()
    }

    /// The bilge keel component per unit of non-dimensional frequency, at a roll amplitude in
    /// degrees.
    pub fn bilge_keel(&self, keel: KeelShares, degrees: f64) -> f64 {
        let Self {
            breadth_ratio,
            block,
            midship,
            depth,
        } = *self;
        let KeelShares { length, width } = keel;
        let by_form =
            (0.3907 - 0.3651 * block) * (breadth_ratio - 2.83).powi(2) - 2.21 * block + 2.632;
        let by_amplitude = horner(degrees, &[0.00255, 0.122, 0.4794]);
        let by_size = length
            * (horner(width, &[-0.8913, -0.0733, 0.0]) * length
                + horner(width, &[5.2857, -0.01185, 0.00189]));
        let by_depth = depth
            * (5.0 * width + 0.3 * breadth_ratio - 0.2 * length
                + horner(degrees, &[0.00125, -0.0425, -1.86]));
        let by_midship = -15.0 * width + 1.2 * block - 0.1 * breadth_ratio
            + horner(depth, &[-0.0657, 0.0586, 1.6164]);
        let exponent = by_depth + by_midship * midship.powf(2.5 * depth + 15.75);
        by_form * by_amplitude * by_size * exponent.exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, assert_relative};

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
            assert_near(form.eddy(ORIGINAL_FULLNESS), original, 1e-4);
            assert_relative(form.eddy(ADJUSTED_FULLNESS), adjusted, 0.012);
        }
    }
}
