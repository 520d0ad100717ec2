//! The effective wave slope from the pressure of the undisturbed beam wave.

use crate::constants::GRAVITY;
use crate::hull::mesh::area_vector;
use crate::hull::{Triangle, sections::Offset, wetted::WettedSection};
use crate::numerics::interpolation::ComplexSpline;
use crate::numerics::{Complex, extent, quadrature::gauss_nodes, sinc, spaced};
use crate::sea::wave_number;

/// A length of hull whose section is a rectangle.
#[derive(Debug, Clone, Copy)]
pub struct Rectangle {
    pub length: f64,
    pub breadth: f64,
    pub draught: f64,
}

impl Rectangle {
    /// IMO's substitute for a section: the same area, and the same breadth unless that would make it deeper.
    pub fn of(section: &WettedSection) -> Option<Self> {
        let draught = (section.area / section.breadth).min(section.draught);
        (section.breadth > 0.0).then_some(Self {
            length: section.weight,
            breadth: section.area / draught,
            draught,
        })
    }

    fn volume(&self) -> f64 {
        self.length * self.breadth * self.draught
    }

    /// The metacentre's height above the waterline.
    pub fn metacentre(&self) -> f64 {
        self.breadth.powi(2) / (12.0 * self.draught) - 0.5 * self.draught
    }

    /// K1 + K2 + F1·OG: the lever of the wave's moment about a point `og` above the waterline, per unit of slope.
    pub fn lever(&self, number: f64, og: f64) -> f64 {
        let (depth, half) = (number * self.draught, 0.5 * number * self.breadth);
        if half.max(depth) < 1e-5 {
            return self.metacentre() - og;
        }
        let (mean, decay) = (sinc(half), (-depth).exp());
        let sides = mean * ((-depth).exp_m1() + depth * decay);
        (sides + decay * (mean - half.cos())) / (number * depth)
            + og * mean * (-depth).exp_m1() / depth
    }
}

/// r at 400 frequencies, up to waves a tenth as long as the ship is broad, or to the end of the Level 2 integrals.
fn tabulated(breadth: f64, slope: impl Fn(f64) -> Complex) -> ComplexSpline {
    let frequencies: Vec<f64> =
        spaced(0.0, (60.0 * GRAVITY / breadth).sqrt().max(3.43), 400).collect();
    let values: Vec<Complex> = frequencies
        .iter()
        .map(|&w| slope(wave_number(w).max(1e-6 / breadth)))
        .collect();
    ComplexSpline::new(&frequencies, &values)
}

/// The IMO method. G is placed so that the rectangles have the ship's GM.
pub fn of_rectangles(rectangles: &[Rectangle], gm: f64) -> ComplexSpline {
    let volume: f64 = rectangles.iter().map(Rectangle::volume).sum();
    let mean = |value: &dyn Fn(&Rectangle) -> f64| {
        rectangles
            .iter()
            .map(|r| r.volume() * value(r))
            .sum::<f64>()
            / volume
    };
    let og = mean(&Rectangle::metacentre) - gm;
    tabulated(extent(rectangles.iter().map(|r| r.breadth))[1], |number| {
        (mean(&|r| r.lever(number, og)) / gm).into()
    })
}

/// The roll levers of the wetted surface, gathered on a square grid across the ship.
///
/// The pressure does not vary along the ship and is a product of a function of y and one of z. So each frequency costs
/// one pass over the grid, however fine the mesh.
struct Levers {
    breadth: f64,
    og: f64,
    /// By depth, and then across.
    rows: Vec<Vec<f64>>,
}

/// Cells across the ship's breadth.
const CELLS: f64 = 256.0;

impl Levers {
    /// Adds a piece of surface at `point`, with its outward normal as long as its area.
    fn add(&mut self, point: Offset, normal: Offset) {
        let lever = point.x * normal.y - (point.y - self.og) * normal.x;
        let [across, down] = [point.x / self.breadth + 2.0, -point.y / self.breadth]
            .map(|share| (share * CELLS).clamp(0.0, 1e5));
        self.rows
            .resize(self.rows.len().max(down as usize + 2), Vec::new());
        for (row, share) in self.rows[down as usize..]
            .iter_mut()
            .zip([1.0 - down.fract(), down.fract()])
        {
            row.resize(row.len().max(across as usize + 2), 0.0);
            row[across as usize] += lever * share * (1.0 - across.fract());
            row[across as usize + 1] += lever * share * across.fract();
        }
    }

    /// The midpoint rule on the sides of small triangles, which is exact in the limit of long waves.
    fn add_triangle(&mut self, [a, b, c]: Triangle, normal: Offset) {
        let middles = [0.5 * (a + b), 0.5 * (b + c), 0.5 * (c + a)];
        if [a - b, b - c, c - a]
            .iter()
            .all(|side| side.yz().norm() < self.breadth / 40.0)
        {
            return middles
                .iter()
                .for_each(|middle| self.add(middle.yz(), normal / 3.0));
        }
        let [ab, bc, ca] = middles;
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], middles]
            .into_iter()
            .for_each(|part| self.add_triangle(part, normal / 4.0));
    }

    fn slope(&self, volume: f64, gm: f64) -> ComplexSpline {
        let (cell, width) = (
            self.breadth / CELLS,
            self.rows.iter().map(Vec::len).max().unwrap_or(0),
        );
        tabulated(self.breadth, |number| {
            let across: Vec<f64> = (0..width)
                .map(|i| (number * (i as f64 * cell - 2.0 * self.breadth)).sin())
                .collect();
            let row = |(depth, row): (usize, &Vec<f64>)| {
                (-number * cell * depth as f64).exp()
                    * row.iter().zip(&across).map(|(a, b)| a * b).sum::<f64>()
            };
            (-self.rows.iter().enumerate().map(row).sum::<f64>() / (number * volume * gm)).into()
        })
    }
}

/// By the true sections. G is placed so that they have the ship's GM, which cancels the error of their spacing.
pub fn of_strips(sections: &[WettedSection], breadth: f64, gm: f64) -> ComplexSpline {
    let pieces = |section: &WettedSection| {
        let along = |&[from, to]: &[Offset; 2]| {
            let (side, length) = (to - from, section.weight);
            let nodes = gauss_nodes(0.0, 1.0, (side.norm() * 64.0 / breadth) as usize + 1);
            nodes.map(move |(share, weight)| {
                (
                    from + share * side,
                    length * weight * Offset::new(side.y, -side.x),
                )
            })
        };
        section.sides.iter().flat_map(along).collect::<Vec<_>>()
    };
    let pieces: Vec<(Offset, Offset)> = sections.iter().flat_map(pieces).collect();
    let volume: f64 = sections
        .iter()
        .map(|section| section.weight * section.area)
        .sum();
    let metacentre = pieces
        .iter()
        .map(|(p, n)| p.x * (p.y * n.x - p.x * n.y))
        .sum::<f64>()
        / volume;
    let mut levers = Levers {
        breadth,
        og: metacentre - gm,
        rows: Vec::new(),
    };
    pieces
        .into_iter()
        .for_each(|(point, normal)| levers.add(point, normal));
    levers.slope(volume, gm)
}

/// By the wetted surface itself. `og` is G's height above the waterline.
pub fn of_mesh(triangles: &[Triangle], [breadth, volume, og, gm]: [f64; 4]) -> ComplexSpline {
    let mut levers = Levers {
        breadth,
        og,
        rows: Vec::new(),
    };
    triangles
        .iter()
        .for_each(|triangle| levers.add_triangle(*triangle, area_vector(triangle).yz()));
    levers.slope(volume, gm)
}
