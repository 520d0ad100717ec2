//! The Level 1 regression for the dead ship condition of river-sea ships: section 11.3 of Rudaković
//! (2020).

use crate::ship::validity::Validity;

/// The coefficients of the two limits of GM, in the order of the terms in [`gm_range`].
struct Regression {
    /// The greatest significant wave height, in metres.
    height: f64,
    least: [f64; 10],
    greatest: [f64; 10],
}

#[rustfmt::skip]
const REGRESSIONS: [Regression; 4] = [
    Regression {
        height: 1.0,
        least: [2.075, 0.045, -0.0050, -0.414, 0.0467, -0.0215, 0.00046, -0.0078, 0.0, -0.00219],
        greatest: [12.964, -0.602, -0.0575, -4.833, 0.4457, -0.1172, 0.00076, 0.1052, 0.03315, 0.04259],
    },
    Regression {
        height: 2.0,
        least: [2.308, 0.063, -0.0058, -0.473, 0.0538, -0.0196, 0.00045, -0.0096, -0.00027, -0.00244],
        greatest: [10.677, -0.821, -0.0339, -4.018, 0.3714, -0.0578, 0.00036, 0.1157, 0.03651, 0.02068],
    },
    Regression {
        height: 3.0,
        least: [2.273, 0.049, -0.0046, -0.478, 0.0548, -0.0184, 0.00045, -0.0065, -0.00042, -0.00263],
        greatest: [8.412, -0.694, -0.0182, -3.267, 0.3055, -0.0044, -0.00063, 0.1159, 0.02045, 0.01496],
    },
    Regression {
        height: 3.6,
        least: [2.245, 0.058, -0.0055, -0.471, 0.0544, -0.0181, 0.00044, -0.0074, -0.00051, -0.00268],
        greatest: [8.000, -0.672, -0.0122, -3.175, 0.2995, 0.0199, -0.00104, 0.1113, 0.01992, 0.01256],
    },
];

/// The acceptable values of GM, in metres.
#[derive(Debug, Clone, Copy)]
pub struct GmRange {
    /// The significant wave height of the regression that was used.
    pub tabulated_height: f64,
    pub least: f64,
    pub greatest: f64,
}

/// The range by the first regression that covers the significant wave `height`, or else the last.
///
/// `keels` is the area of both bilge keels in per cent of length times breadth, and `flooding` is
/// in degrees.
pub fn gm_range(height: f64, keels: f64, km: f64, flooding: f64) -> GmRange {
    let [.., highest] = &REGRESSIONS;
    let regression = REGRESSIONS
        .iter()
        .find(|regression| regression.height >= height - 1e-9)
        .unwrap_or(highest);
    let terms = [
        1.0,
        keels,
        keels * keels,
        km,
        km * km,
        flooding,
        flooding * flooding,
        keels * km,
        keels * flooding,
        km * flooding,
    ];
    let evaluate = |coefficients: &[f64; 10]| -> f64 {
        let pairs = coefficients.iter().zip(terms);
        pairs.map(|(coefficient, term)| coefficient * term).sum()
    };
    GmRange {
        tabulated_height: regression.height,
        least: evaluate(&regression.least),
        greatest: evaluate(&regression.greatest),
    }
}

/// The range of ships and seas to which the regression was fitted: equation (11.3).
pub fn validity(height: f64, keels: f64, km: f64, flooding: f64, length: f64) -> Validity {
    Validity::of("river-sea ships off the Belgian coast")
        .with("the significant wave height (m)", height, [0.0, 3.6])
        .with("KM (m)", km, [4.0, 7.7])
        .with("the keels' area in % of L·B", keels, [0.0, 1.77])
        .with("the flooding angle (°)", flooding, [5.0, 50.0])
        .with("L (m)", length, [95.0, 140.0])
}
