//! The analytical formulae of principal parametric resonance: equations (2) to (5) of Spyrou,
//! Tigkas, Scanferla and Gavriilidis, for
//!
//! φ'' + 2ζω0·φ' + ω0²·[(1 − h·cos ωe·t)·φ − c3·φ³ − c5·φ⁵] = 0.

/// The equation's coefficients.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mathieu {
    /// a = 4ω0²/ωe².
    pub frequency_ratio: f64,
    /// h, half the range of GM as a share of GM.
    pub variation: f64,
    /// ζ, the damping as a share of the critical.
    pub damping: f64,
    /// The cubic term of the restoring, positive where it softens.
    pub c3: f64,
    /// The quintic term, with the same sign convention.
    pub c5: f64,
}

impl Mathieu {
    /// The ABS form, which has no quintic term and refers everything to the `mean` of the least and
    /// the greatest GM, given as a share of the calm-water GM. There is none if that mean is not
    /// positive.
    pub fn about_mean(self, mean: f64) -> Option<Self> {
        (mean > 0.0).then(|| Self {
            frequency_ratio: self.frequency_ratio * mean,
            variation: self.variation / mean,
            damping: self.damping / mean.sqrt(),
            c3: self.c3 / mean,
            c5: 0.0,
        })
    }

    /// 1 − 1/a, which is zero at exact principal resonance.
    fn detuning(&self) -> f64 {
        1.0 - 1.0 / self.frequency_ratio
    }

    /// Equation (2): the h above which upright is unstable.
    pub fn onset(&self) -> f64 {
        (2.0 * self.detuning()).hypot(self.least_variation())
    }

    /// The h below which damping prevents parametric roll at any amplitude.
    fn least_variation(&self) -> f64 {
        4.0 * self.damping / self.frequency_ratio.sqrt()
    }

    /// Equation (5): the h of the fold, where the restoring can tune a finite amplitude to
    /// resonance.
    pub fn fold(&self) -> Option<f64> {
        let tuned = self.amplitudes_that_soften_by(self.detuning());
        let can_be_tuned = tuned.iter().any(Option::is_some);
        can_be_tuned.then(|| self.least_variation())
    }

    /// The amplitudes A at which ¾·c3·A² + ⅝·c5·A⁴ equals `softening`.
    fn amplitudes_that_soften_by(&self, softening: f64) -> [Option<f64>; 2] {
        // The roots of a·x² + b·x = softening, in the form that still gives one when a is zero.
        let a = 0.625 * self.c5;
        let b = 0.75 * self.c3;
        let half_sum = 0.5 * (b + (b * b + 4.0 * a * softening).sqrt().copysign(b));
        let amplitude = |square: f64| (square > 0.0 && square.is_finite()).then(|| square.sqrt());
        [amplitude(softening / half_sum), amplitude(-half_sum / a)]
    }

    /// Equations (3) and (4): the steady amplitudes in radians, one for each choice of their two
    /// signs. Each keeps its place in the list as the coefficients change.
    pub fn amplitudes(&self) -> [Option<f64>; 4] {
        let root = 0.5 * (self.variation.powi(2) - self.least_variation().powi(2)).sqrt();
        let with_plus = self.amplitudes_that_soften_by(self.detuning() + root);
        let with_minus = self.amplitudes_that_soften_by(self.detuning() - root);
        [with_plus[0], with_plus[1], with_minus[0], with_minus[1]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    const SHIP: Mathieu = Mathieu {
        frequency_ratio: 0.8,
        variation: 0.4,
        damping: 0.06,
        c3: -1.0,
        c5: 0.0,
    };

    #[test]
    fn the_formulae_are_the_printed_ones() {
        let onset = ((2.0f64 - 2.5).powi(2) + 4.0 * 0.0036 * 5.0).sqrt();
        assert_near(SHIP.onset(), onset, 1e-12);

        let root = (0.04 - 4.0 * 0.0036 / 0.8f64).sqrt();
        let found: Vec<f64> = SHIP.amplitudes().into_iter().flatten().collect();
        assert_near(found[0].powi(2), -4.0 / 3.0 * (-0.25 + root), 1e-12);
        assert_near(found[1].powi(2), -4.0 / 3.0 * (-0.25 - root), 1e-12);

        let c3 = 0.484;
        let c5 = -12.988;
        let quintic = Mathieu { c3, c5, ..SHIP };
        let shift: f64 = 3.0 * c3 / (5.0 * c5);
        let printed = -shift + (shift * shift - 8.0 / (5.0 * c5) * (0.25 + root)).sqrt();
        assert_near(quintic.amplitudes()[3].unwrap().powi(2), printed, 1e-12);
    }

    #[test]
    fn the_fold_lies_on_the_side_to_which_the_restoring_bends() {
        assert_near(SHIP.fold().unwrap(), 0.24 / 0.8f64.sqrt(), 1e-12);
        let softening = Mathieu { c3: 1.0, ..SHIP };
        assert_eq!(softening.fold(), None);
        let in_slower_waves = Mathieu {
            frequency_ratio: 1.2,
            ..softening
        };
        assert!(in_slower_waves.fold().is_some());
    }
}
