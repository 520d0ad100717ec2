//! The effective wave slope r from the pressure of the undisturbed beam wave.
//!
//! Here OG is G's height above the waterline.

use crate::constants::GRAVITY;
use crate::hull::mesh::area_vector;
use crate::hull::{Triangle, sections::Offset, wetted::WettedSection};
use crate::numerics::interpolation::ComplexSpline;
use crate::numerics::{Complex, extent, quadrature::gauss_nodes, sinc, spaced};
use crate::sea::wave_number;

/// Intervals of frequency in the table of r.
const FREQUENCIES: usize = 400;
/// The table reaches this wave number times breadth: waves a tenth as long as the ship is broad.
const SHORTEST_WAVE: f64 = 60.0;
/// It also reaches this frequency in rad/s, where the integrals of the Level 2 criteria end.
const LEVEL_2_FREQUENCY: f64 = 3.43;
/// This wave number times breadth stands in for zero, where r would be 0/0.
const LONGEST_WAVE: f64 = 1e-6;
/// Below this wave number times size, a rectangle's formula loses its digits and its limit is used.
const LONG_WAVE_LIMIT: f64 = 1e-5;

/// Cells of the grid of levers across the ship's breadth.
const CELLS: f64 = 256.0;
/// The grid starts this many breadths to one side, which leaves room for a hull that is broader
/// under water.
const GRID_START: f64 = 2.0;
/// The grid is held to this many cells each way, whatever the geometry.
const MOST_CELLS: f64 = 1e5;
/// A triangle is divided until its sides, seen from ahead, fit this many times into the breadth.
const TRIANGLES_PER_BREADTH: f64 = 40.0;
/// A section's side is divided into panels that fit this many times into the breadth.
const PANELS_PER_BREADTH: f64 = 64.0;

/// A length of hull whose section is a rectangle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rectangle {
    pub length: f64,
    pub breadth: f64,
    pub draught: f64,
}

impl Rectangle {
    /// IMO's substitute for a section. It has the same area, and the same breadth unless that would
    /// make it deeper.
    pub fn of(section: &WettedSection) -> Option<Self> {
        let draught = (section.area / section.breadth).min(section.draught);
        (section.breadth > 0.0).then_some(Self {
            length: section.weight,
            breadth: section.area / draught,
            draught,
        })
    }

    /// The rectangle as a section at `x`.
    pub fn section(&self, x: f64) -> WettedSection {
        let side = 0.5 * self.breadth;
        let corners = [
            Offset::new(-side, 0.0),
            Offset::new(-side, -self.draught),
            Offset::new(side, -self.draught),
            Offset::new(side, 0.0),
        ];
        WettedSection {
            x,
            weight: self.length,
            breadth: self.breadth,
            draught: self.draught,
            area: self.breadth * self.draught,
            sides: corners.windows(2).map(|ends| [ends[0], ends[1]]).collect(),
        }
    }

    fn volume(&self) -> f64 {
        self.length * self.breadth * self.draught
    }

    /// The metacentre's height above the waterline.
    pub fn metacentre(&self) -> f64 {
        self.breadth.powi(2) / (12.0 * self.draught) - 0.5 * self.draught
    }

    /// K1 + K2 + F1·OG: the lever of the wave's moment about G, per unit of slope, at this wave
    /// number.
    pub fn lever(&self, number: f64, og: f64) -> f64 {
        let depth = number * self.draught;
        let half_breadth = 0.5 * number * self.breadth;
        if half_breadth.max(depth) < LONG_WAVE_LIMIT {
            return self.metacentre() - og;
        }
        let mean = sinc(half_breadth);
        let decay = (-depth).exp();
        let sides = mean * ((-depth).exp_m1() + depth * decay);
        let bottom = decay * (mean - half_breadth.cos());
        let sway = og * mean * (-depth).exp_m1() / depth;
        (sides + bottom) / (number * depth) + sway
    }
}

/// The table over frequency of an r that is given as a function of the wave number.
fn tabulated(breadth: f64, slope: &dyn Fn(f64) -> f64) -> ComplexSpline {
    let highest = (SHORTEST_WAVE * GRAVITY / breadth)
        .sqrt()
        .max(LEVEL_2_FREQUENCY);
    let frequencies: Vec<f64> = spaced(0.0, highest, FREQUENCIES).collect();
    let mut values = Vec::new();
    for &frequency in &frequencies {
        let number = wave_number(frequency).max(LONGEST_WAVE / breadth);
        values.push(Complex::from(slope(number)));
    }
    ComplexSpline::new(&frequencies, &values)
}

/// The IMO method. G is placed so that the rectangles have the ship's GM.
pub fn of_rectangles(rectangles: &[Rectangle], gm: f64) -> ComplexSpline {
    let volume: f64 = rectangles.iter().map(Rectangle::volume).sum();
    let mean_by_volume = |value: &dyn Fn(&Rectangle) -> f64| {
        let part = |rectangle: &Rectangle| rectangle.volume() * value(rectangle);
        rectangles.iter().map(part).sum::<f64>() / volume
    };
    let og = mean_by_volume(&Rectangle::metacentre) - gm;
    let [_, breadth] = extent(rectangles.iter().map(|rectangle| rectangle.breadth));
    tabulated(breadth, &|number| {
        mean_by_volume(&|rectangle| rectangle.lever(number, og)) / gm
    })
}

/// A small piece of the wetted surface, seen from ahead.
#[derive(Clone, Copy)]
struct Piece {
    point: Offset,
    /// It points outward, and is as long as the piece's area.
    normal: Offset,
}

/// The roll levers of the wetted surface, gathered on a square grid across the ship.
///
/// The pressure does not vary along the ship and is a product of a function of y and one of z. So
/// each frequency costs one pass over the grid, however fine the mesh.
struct Levers {
    breadth: f64,
    og: f64,
    /// By depth, and then across.
    rows: Vec<Vec<f64>>,
}

impl Levers {
    fn new(breadth: f64, og: f64) -> Self {
        let rows = Vec::new();
        Self { breadth, og, rows }
    }

    /// Shares a piece's lever out bilinearly among the four nearest points of the grid.
    fn add(&mut self, piece: Piece) {
        let Piece { point, normal } = piece;
        let lever = point.x * normal.y - (point.y - self.og) * normal.x;
        let in_cells = |breadths: f64| (breadths * CELLS).clamp(0.0, MOST_CELLS);
        let across = in_cells(point.x / self.breadth + GRID_START);
        let down = in_cells(-point.y / self.breadth);
        let column = across as usize;
        let upper_row = down as usize;
        if self.rows.len() < upper_row + 2 {
            self.rows.resize(upper_row + 2, Vec::new());
        }
        let shares = [1.0 - down.fract(), down.fract()];
        for (row, share) in self.rows[upper_row..].iter_mut().zip(shares) {
            if row.len() < column + 2 {
                row.resize(column + 2, 0.0);
            }
            row[column] += lever * share * (1.0 - across.fract());
            row[column + 1] += lever * share * across.fract();
        }
    }

    /// The midpoint rule on the sides of small triangles, which is exact for long waves.
    fn add_triangle(&mut self, triangle: Triangle, normal: Offset) {
        let [a, b, c] = triangle;
        let ab = 0.5 * (a + b);
        let bc = 0.5 * (b + c);
        let ca = 0.5 * (c + a);
        let longest = self.breadth / TRIANGLES_PER_BREADTH;
        let sides = [a - b, b - c, c - a];
        if sides.iter().all(|side| side.yz().norm() < longest) {
            for middle in [ab, bc, ca] {
                self.add(Piece {
                    point: middle.yz(),
                    normal: normal / 3.0,
                });
            }
        } else {
            for quarter in [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]] {
                self.add_triangle(quarter, normal / 4.0);
            }
        }
    }

    /// The moment of the pressure exp(k·z)·sin(k·y) at the wave number k.
    fn moment(&self, number: f64) -> f64 {
        let cell = self.breadth / CELLS;
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let sines: Vec<f64> = (0..width)
            .map(|column| (number * (column as f64 * cell - GRID_START * self.breadth)).sin())
            .collect();
        let mut moment = 0.0;
        for (depth, row) in self.rows.iter().enumerate() {
            let parts = row.iter().zip(&sines).map(|(lever, sine)| lever * sine);
            moment += (-number * cell * depth as f64).exp() * parts.sum::<f64>();
        }
        moment
    }

    fn slope(&self, volume: f64, gm: f64) -> ComplexSpline {
        tabulated(self.breadth, &|number| {
            -self.moment(number) / (number * volume * gm)
        })
    }
}

/// The sections' sides, as pieces at Gauss points.
fn pieces(sections: &[WettedSection], breadth: f64) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for section in sections {
        for &[from, to] in &section.sides {
            let side = to - from;
            let panels = (side.norm() * PANELS_PER_BREADTH / breadth) as usize + 1;
            for (share, weight) in gauss_nodes(0.0, 1.0, panels) {
                pieces.push(Piece {
                    point: from + share * side,
                    normal: section.weight * weight * Offset::new(side.y, -side.x),
                });
            }
        }
    }
    pieces
}

/// By the true sections. G is placed so that they have the ship's GM, which cancels the error of
/// their spacing.
pub fn of_strips(sections: &[WettedSection], breadth: f64, gm: f64) -> ComplexSpline {
    let pieces = pieces(sections, breadth);
    let volume: f64 = sections
        .iter()
        .map(|section| section.weight * section.area)
        .sum();
    // A long wave's moment about the waterline gives the metacentre's height above it.
    let mut long_wave_moment = 0.0;
    for Piece { point, normal } in &pieces {
        long_wave_moment += point.x * (point.y * normal.x - point.x * normal.y);
    }
    let mut levers = Levers::new(breadth, long_wave_moment / volume - gm);
    for piece in pieces {
        levers.add(piece);
    }
    levers.slope(volume, gm)
}

/// By the wetted surface itself.
pub fn of_mesh(
    triangles: &[Triangle],
    breadth: f64,
    volume: f64,
    og: f64,
    gm: f64,
) -> ComplexSpline {
    let mut levers = Levers::new(breadth, og);
    for triangle in triangles {
        levers.add_triangle(*triangle, area_vector(triangle).yz());
    }
    levers.slope(volume, gm)
}
