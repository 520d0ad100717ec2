//! The monomials of the expansion, and their names.

use crate::numerics::sort_by_number;

/// The equation of motion that a term belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Equation {
    Heave,
    Roll,
    Pitch,
}

impl Equation {
    pub const ALL: [Self; 3] = [Self::Heave, Self::Roll, Self::Pitch];

    /// The usual letter of its force or moment.
    pub fn letter(self) -> char {
        match self {
            Self::Heave => 'Z',
            Self::Roll => 'K',
            Self::Pitch => 'M',
        }
    }
}

/// The exponents of a monomial.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Powers {
    pub heave: usize,
    pub roll: usize,
    pub pitch: usize,
}

/// One monomial of one equation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Term {
    pub equation: Equation,
    pub powers: Powers,
}

/// The highest order for which the coefficients are known.
const HIGHEST_ORDER: usize = 3;

pub(super) fn factorial(n: usize) -> f64 {
    (1..=n).product::<usize>() as f64
}

impl Term {
    /// Z_z.
    pub const HEAVE_STIFFNESS: Self = Self::new(Equation::Heave, 1, 0, 0);
    /// K_p, which is GM.
    pub const ROLL_STIFFNESS: Self = Self::new(Equation::Roll, 0, 1, 0);
    /// K_ppp.
    pub const CUBIC_ROLL_STIFFNESS: Self = Self::new(Equation::Roll, 0, 3, 0);
    /// M_t.
    pub const PITCH_STIFFNESS: Self = Self::new(Equation::Pitch, 0, 0, 1);

    const fn new(equation: Equation, heave: usize, roll: usize, pitch: usize) -> Self {
        let powers = Powers { heave, roll, pitch };
        Self { equation, powers }
    }

    /// The terms that a symmetric hull has up to this order, the lowest first.
    pub fn all(order: usize) -> Vec<Self> {
        let mut terms = Vec::new();
        for equation in Equation::ALL {
            for roll in 0..=HIGHEST_ORDER {
                for pitch in 0..=HIGHEST_ORDER {
                    for heave in 0..=HIGHEST_ORDER {
                        terms.push(Self::new(equation, heave, roll, pitch));
                    }
                }
            }
        }
        terms.retain(|term| term.order() <= order && term.is_symmetric());
        sort_by_number(&mut terms, |term| term.order() as f64);
        terms
    }

    /// On a symmetric hull, K is odd in roll, and Z and M are even.
    fn is_symmetric(&self) -> bool {
        let is_odd = self.powers.roll % 2 == 1;
        is_odd == (self.equation == Equation::Roll)
    }

    pub fn order(&self) -> usize {
        self.powers.heave + self.powers.roll + self.powers.pitch
    }

    /// A name such as K_zp, with p for roll and t for pitch. With `wave` it is K_wzp, the name of
    /// the term's wave-passage coefficient.
    pub fn name(&self, wave: bool) -> String {
        format!(
            "{}_{}{}{}{}",
            self.equation.letter(),
            if wave { "w" } else { "" },
            "z".repeat(self.powers.heave),
            "p".repeat(self.powers.roll),
            "t".repeat(self.powers.pitch),
        )
    }

    /// What the derivative is divided by to give the monomial's coefficient.
    pub fn taylor_divisor(&self) -> f64 {
        factorial(self.powers.heave) * factorial(self.powers.roll) * factorial(self.powers.pitch)
    }

    /// The monomial of the potential energy from which this term derives.
    pub(super) fn energy_powers(&self) -> Powers {
        let mut powers = self.powers;
        match self.equation {
            Equation::Heave => powers.heave += 1,
            Equation::Roll => powers.roll += 1,
            Equation::Pitch => powers.pitch += 1,
        }
        powers
    }
}
