//! Pseudo-arclength steps along the solutions of m equations in m + 1 unknowns.

use super::{Matrix, Vector};
use crate::error::{Error, Result};

/// Newton's method ends when its correction is shorter than this.
const TOLERANCE: f64 = 1e-9;
/// It also ends when the residual is mere rounding, since near a singular point the correction then
/// gets no shorter.
const ROUNDING: f64 = 1e-14;
/// A shorter step along the curve is cheaper than more iterations than this.
const MOST_ITERATIONS: usize = 10;
/// Each correction must be shorter than this share of the one before. An iteration that contracts
/// more slowly may be on its way to another curve.
const CONTRACTION: f64 = 0.7;
/// The first correction is measured against this length, which is half a parameter's range.
const FIRST_CORRECTION: f64 = 0.5;
/// The curvature is taken over at least this share of the next step, so that a very short last step
/// does not exaggerate it.
const LEAST_BASE: f64 = 0.3;

/// Equations whose solutions form a curve.
pub trait Equations {
    /// What is known at a point besides its unknowns.
    type Point: Clone;
    fn evaluate(&self, unknowns: &Vector) -> Result<Evaluation<Self::Point>>;
}

pub struct Evaluation<P> {
    pub residual: Vector,
    pub jacobian: Matrix,
    pub point: P,
}

/// A point of the curve.
#[derive(Debug, Clone)]
pub struct Node<P> {
    pub unknowns: Vector,
    /// Of unit length, in the direction of travel.
    pub tangent: Vector,
    /// The determinant of the Jacobian bordered by the tangent. It changes sign where another curve
    /// crosses. It is NaN for a node that is placed on such a crossing without being solved for.
    pub crossing_test: f64,
    pub point: P,
}

impl<P> Node<P> {
    /// A node on a crossing of two curves, where the equations do not determine a tangent.
    pub fn singular(unknowns: Vector, tangent: Vector, point: P) -> Self {
        Self {
            unknowns,
            tangent,
            crossing_test: f64::NAN,
            point,
        }
    }

    pub fn is_singular(&self) -> bool {
        self.crossing_test.is_nan()
    }

    /// The same point, for travel the other way.
    pub fn reversed(self) -> Self {
        Self {
            tangent: -self.tangent,
            crossing_test: -self.crossing_test,
            ..self
        }
    }

    pub fn distance_to(&self, other: &Self) -> f64 {
        (&other.unknowns - &self.unknowns).norm()
    }
}

/// The solution in the plane through `guess` that is perpendicular to `normal`, by Newton's method.
pub fn correct<E: Equations>(
    equations: &E,
    guess: Vector,
    normal: &Vector,
) -> Result<Node<E::Point>> {
    let size = normal.len();
    let mut unknowns = guess;
    let mut last_length = FIRST_CORRECTION;
    for _ in 0..MOST_ITERATIONS {
        let Evaluation {
            residual,
            jacobian,
            point,
        } = equations.evaluate(&unknowns)?;
        let mut bordered = jacobian.insert_row(size - 1, 0.0);
        bordered.row_mut(size - 1).tr_copy_from(normal);
        let factors = bordered.lu();
        // One factorisation gives both the correction and the direction of the curve.
        let mut sides = Matrix::zeros(size, 2);
        sides.view_mut((0, 0), (size - 1, 1)).copy_from(&residual);
        sides[(size - 1, 1)] = 1.0;
        if !factors.solve_mut(&mut sides) {
            break;
        }
        let correction = sides.column(0);
        let direction = sides.column(1);
        let length = correction.norm();
        if length < TOLERANCE || residual.norm() < ROUNDING {
            return Ok(Node {
                unknowns,
                tangent: direction.normalize(),
                crossing_test: factors.determinant() * direction.norm(),
                point,
            });
        }
        if length.is_nan() || length > CONTRACTION * last_length {
            break;
        }
        unknowns -= correction;
        last_length = length;
    }
    Err(Error::solver("Newton's method does not converge"))
}

/// A point of the cubic through two neighbouring nodes.
pub struct OnCubic {
    pub unknowns: Vector,
    pub derivative: Vector,
}

/// Hermite's cubic, a share `t` of the way from one node to the next.
pub fn between<P>(from: &Node<P>, to: &Node<P>, t: f64) -> OnCubic {
    let chord = &to.unknowns - &from.unknowns;
    let first_bend = &from.tangent * chord.norm() - &chord;
    let last_bend = &chord - &to.tangent * chord.norm();
    let bend = &first_bend * (1.0 - t) + &last_bend * t;
    OnCubic {
        unknowns: &from.unknowns + &chord * t + bend * (t * (1.0 - t)),
        derivative: chord
            + first_bend * ((1.0 - t) * (1.0 - 3.0 * t))
            + last_bend * (t * (2.0 - 3.0 * t)),
    }
}

/// The point of the curve that is nearest to [`between`].
pub fn inside<E: Equations>(
    equations: &E,
    from: &Node<E::Point>,
    to: &Node<E::Point>,
    t: f64,
) -> Result<Node<E::Point>> {
    let guess = between(from, to, t);
    correct(equations, guess.unknowns, &guess.derivative.normalize())
}

/// One step of `length` from `from`, bent as the curve was since `before`.
pub fn step<E: Equations>(
    equations: &E,
    before: Option<&Node<E::Point>>,
    from: &Node<E::Point>,
    length: f64,
) -> Result<Node<E::Point>> {
    let mut guess = &from.unknowns + &from.tangent * length;
    if let Some(before) = before {
        let base = before.distance_to(from).max(LEAST_BASE * length);
        guess += (&from.tangent - &before.tangent) * (0.5 * length * length / base);
    }
    correct(equations, guess, &from.tangent)
}

/// How far the curve turns in a step, in radians.
///
/// On an arc the chord turns half as far as the tangent. It turns further if the step has jumped to
/// a parallel curve, so the greater of the two measures counts.
pub fn turn<P>(from: &Node<P>, to: &Node<P>) -> f64 {
    let chord = (&to.unknowns - &from.unknowns).normalize();
    let by_tangent = (&to.tangent - &from.tangent).norm();
    let by_chord = 2.0 * (chord - &from.tangent).norm();
    by_tangent.max(by_chord)
}
