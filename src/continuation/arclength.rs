//! Pseudo-arclength steps along the solutions of m equations in m + 1 unknowns.

use super::{Matrix, Vector};
use crate::error::{Error, Result};

/// Newton's method ends when its correction is shorter than this.
const TOLERANCE: f64 = 1e-9;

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
    /// The determinant of the Jacobian bordered by the tangent. It changes sign where another curve crosses.
    pub crossing_test: f64,
    pub point: P,
}

/// The solution near `guess` in the plane through it across `normal`. Newton's method must contract from the start.
pub fn correct<E: Equations>(
    equations: &E,
    guess: Vector,
    normal: &Vector,
) -> Result<Node<E::Point>> {
    let (mut unknowns, mut last, size) = (guess, 0.5, normal.len());
    for _ in 0..10 {
        let Evaluation {
            residual,
            jacobian,
            point,
        } = equations.evaluate(&unknowns)?;
        let mut bordered = jacobian.insert_row(size - 1, 0.0);
        bordered.row_mut(size - 1).tr_copy_from(normal);
        let (factors, mut sides) = (bordered.lu(), Matrix::zeros(size, 2));
        sides.view_mut((0, 0), (size - 1, 1)).copy_from(&residual);
        sides[(size - 1, 1)] = 1.0;
        if !factors.solve_mut(&mut sides) {
            break;
        }
        let length = sides.column(0).norm();
        if length < TOLERANCE || residual.norm() < 1e-14 {
            let crossing_test = factors.determinant() * sides.column(1).norm();
            return Ok(Node {
                unknowns,
                tangent: sides.column(1).normalize(),
                crossing_test,
                point,
            });
        }
        if length.is_nan() || length > 0.7 * last {
            break;
        }
        unknowns -= sides.column(0);
        last = length;
    }
    Err(Error::solver("Newton's method does not converge"))
}

/// The cubic through two neighbouring nodes, and its derivative, a share `t` of the way between them.
pub fn between<P>(from: &Node<P>, to: &Node<P>, t: f64) -> (Vector, Vector) {
    let chord = &to.unknowns - &from.unknowns;
    let (first, second) = (
        &from.tangent * chord.norm() - &chord,
        &chord - &to.tangent * chord.norm(),
    );
    let position =
        &from.unknowns + &chord * t + (&first * (1.0 - t) + &second * t) * (t * (1.0 - t));
    (
        position,
        chord + first * ((1.0 - t) * (1.0 - 3.0 * t)) + second * (t * (2.0 - 3.0 * t)),
    )
}

/// The point of the curve nearest to that cubic.
pub fn inside<E: Equations>(
    equations: &E,
    from: &Node<E::Point>,
    to: &Node<E::Point>,
    t: f64,
) -> Result<Node<E::Point>> {
    let (guess, direction) = between(from, to, t);
    correct(equations, guess, &direction.normalize())
}

/// One step of `length` from `from`, bent as the curve was since `before`.
///
/// Also returns how far the curve strayed, in radians: the turn of its tangent, or twice that of its chord.
pub fn step<E: Equations>(
    equations: &E,
    before: Option<&Node<E::Point>>,
    from: &Node<E::Point>,
    length: f64,
) -> Result<(Node<E::Point>, f64)> {
    let mut guess = &from.unknowns + &from.tangent * length;
    if let Some(before) = before {
        let distance = (&from.unknowns - &before.unknowns).norm().max(0.3 * length);
        guess += (&from.tangent - &before.tangent) * (0.5 * length * length / distance);
    }
    let node = correct(equations, guess, &from.tangent)?;
    let chord = (&node.unknowns - &from.unknowns).normalize();
    let stray = (&node.tangent - &from.tangent)
        .norm()
        .max(2.0 * (chord - &from.tangent).norm());
    Ok((node, stray))
}
