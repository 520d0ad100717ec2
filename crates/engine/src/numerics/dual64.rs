//! `num_dual`'s dual number as a [`Real`].

use super::real::{Bivariate, Real, Rows, Scalar};
use num_dual::{Dual64, DualNum};

impl Scalar for Dual64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        Self::from(value)
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self.re
    }
}

impl Real for Dual64 {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::from(value)
    }

    #[inline(always)]
    fn if_less(self, other: Self, yes: Self, no: Self) -> Self {
        if self.re < other.re { yes } else { no }
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        DualNum::sqrt(&self)
    }

    #[inline(always)]
    fn sin(self) -> Self {
        DualNum::sin(&self)
    }

    #[inline(always)]
    fn cos(self) -> Self {
        DualNum::cos(&self)
    }

    #[inline(always)]
    fn exp(self) -> Self {
        DualNum::exp(&self)
    }

    #[inline(always)]
    fn ln(self) -> Self {
        DualNum::ln(&self)
    }

    #[inline(always)]
    fn tanh(self) -> Self {
        DualNum::tanh(&self)
    }

    #[inline(always)]
    fn powi(self, exponent: i32) -> Self {
        DualNum::powi(&self, exponent)
    }

    #[inline(always)]
    fn powf(self, exponent: Self) -> Self {
        if exponent.eps == 0.0 {
            DualNum::powf(&self, exponent.re)
        } else {
            DualNum::powd(&self, exponent)
        }
    }

    #[inline(always)]
    fn cell_index(self, last: usize) -> Self {
        Self::from(self.re.cell_index(last))
    }

    #[inline(always)]
    fn gather<const K: usize>(self, rows: &Rows<K>) -> [Self; K] {
        self.re.gather(rows).map(Self::from)
    }

    #[inline(always)]
    fn evaluate(function: &impl Bivariate, x: Self, y: Self) -> [Self; 2] {
        function.by_chain_rule::<2, _>(x, y)
    }
}
