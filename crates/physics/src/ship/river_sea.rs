//! Regressions for river-sea ships: chapter 9 of Rudaković (2020).

use super::validity::Validity;
use crate::numerics::horner;
use crate::sea::wave_number;

/// The ships of the database behind the regressions (its tables 1.1 and 9.1).
pub fn validity([length, breadth, draught]: [f64; 3], dry_radius: f64) -> Validity {
    Validity::of("river-sea ships")
        .with("L (m)", length, [66.0, 136.0])
        .with("B/d", breadth / draught, [2.6, 5.5])
        .with("kxx/B", dry_radius / breadth, [0.3, 0.4])
}

/// The block coefficients of those ships.
pub const BLOCK_RANGE: [f64; 2] = [0.8, 0.94];

/// Equation (9.4): the added radius of gyration over B, then the ends of its 95 % prediction interval.
pub fn added_radius(breadth_ratio: f64, block: f64, waterplane: f64) -> [f64; 3] {
    let by_breadth = breadth_ratio * (0.05516 - 0.001876 * breadth_ratio + 0.05674 * waterplane);
    let by_block = block * (3.332 + 3.215 * block - 0.07211 * breadth_ratio);
    let by_waterplane = waterplane * (-4.556 + 6.8603 * waterplane - 9.328 * block);
    [0.5909, 0.5804, 0.6048].map(|constant| constant + by_breadth + by_block + by_waterplane)
}

/// Equation (9.5): the effective wave slope at resonance, then the ends of its 95 % prediction interval.
///
/// `radius` is the dry radius of gyration over B, and `gm` is GM over B.
pub fn slope_at_resonance(radius: f64, breadth_ratio: f64, block: f64, gm: f64) -> [f64; 3] {
    let by_radius = radius * horner(radius, &[-2.814, 7.543 * gm - 0.5722, 3.416]);
    let by_breadth =
        breadth_ratio * (-0.02502 + 0.002894 * breadth_ratio + 0.04164 * gm - 0.06073 * radius);
    let by_block = block * (1.198 - 0.8308 * block - 0.1989 * radius - 0.006306 * breadth_ratio);
    let by_gm = gm * (-0.2855 - 5.276 * radius + 0.5694 * block);
    [-0.5969, -0.6068, -0.5813].map(|constant| constant + by_radius + by_breadth + by_block + by_gm)
}

/// Equations (9.6) to (9.8): the effective wave slope over frequency.
#[derive(Debug, Clone, Copy)]
pub struct SlopeCurve {
    breadth: f64,
    numerator: f64,
    denominator: [f64; 4],
}

impl SlopeCurve {
    /// The curve through the slope at the natural frequency. `og` is G's height above the waterline.
    pub fn new(breadth: f64, og: f64, natural_frequency: f64, slope: f64) -> Self {
        let (height, number) = (og / breadth, wave_number(natural_frequency) * breadth);
        let denominator = [
            horner(height, &[0.6709, -0.4127, 0.08857]),
            0.0,
            horner(height, &[3.6, -1.27, 0.5438]),
            1.0,
        ];
        Self {
            breadth,
            numerator: (slope * horner(number, &denominator) - 1.0) / number,
            denominator,
        }
    }

    pub fn at(&self, frequency: f64) -> f64 {
        let number = wave_number(frequency) * self.breadth;
        ((1.0 + self.numerator * number) / horner(number, &self.denominator)).abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::roots::bracketed;
    use crate::ship::period::frequency;
    use crate::testing::{assert_near, assert_relative};

    /// The thesis does not print the waterplane coefficients, so each vessel's follows from its first row.
    #[test]
    fn table_9_1() {
        let vessels = [
            (
                9.6,
                3.35,
                0.8762,
                [
                    (2.15, 1.188, 0.5020),
                    (1.15, 0.8688, 0.5635),
                    (0.15, 0.3138, 0.6249),
                ],
            ),
            (
                11.45,
                3.21,
                0.8998,
                [
                    (3.15, 1.179, 0.4516),
                    (1.65, 0.8530, 0.5233),
                    (0.15, 0.2572, 0.5950),
                ],
            ),
        ];
        for (breadth, draught, block, rows) in vessels {
            let natural = |gm: f64, waterplane: f64| {
                frequency(
                    gm,
                    breadth * added_radius(breadth / draught, block, waterplane)[0].hypot(0.35),
                )
            };
            let waterplane =
                bracketed(|c| natural(rows[0].0, c) - rows[0].1, 0.935, 1.0, 1e-9).unwrap();
            for (gm, published_frequency, published_slope) in rows {
                assert_relative(natural(gm, waterplane), published_frequency, 6e-4);
                assert_near(
                    slope_at_resonance(0.35, breadth / draught, block, gm / breadth)[0],
                    published_slope,
                    3e-4,
                );
            }
        }
    }
}
