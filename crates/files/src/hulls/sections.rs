//! The section files of PDSTRIP, ShipX and GHS.

use super::triangles::lofted;
use crate::error::{Result, refuse};
use crate::hull::{sections::Offset, stations::Station, surface::Surface};
use crate::numerics::extent;
use crate::{FOOT, at_line, text};
use std::iter::Peekable;

/// A count of this size shows that the numbers before it were misread.
const ABSURD_COUNT: f64 = 1e6;
/// The lines of text with which a ShipX file starts.
const SHIPX_TITLE_LINES: usize = 4;
/// The sections of a whole ShipX file span at least this share of the length that it states.
const LEAST_SPAN: f64 = 0.9;

struct Word<'a> {
    line: usize,
    text: &'a str,
}

/// Numbers one after another, however they are spread over lines.
struct Numbers<'a> {
    words: Peekable<Box<dyn Iterator<Item = Word<'a>> + 'a>>,
    /// The line of the last number that was read.
    line: usize,
}

impl<'a> Numbers<'a> {
    fn new(content: &'a str, skipped_lines: usize) -> Self {
        let words = text::lines(content).skip(skipped_lines).flat_map(|line| {
            text::words(line.text).map(move |text| Word {
                line: line.number,
                text,
            })
        });
        let words: Box<dyn Iterator<Item = Word<'a>>> = Box::new(words);
        Self {
            words: words.peekable(),
            line: skipped_lines.max(1),
        }
    }

    /// The next number. `what` names it in a message.
    fn number(&mut self, what: &str) -> Result<f64> {
        let Some(word) = self.words.next() else {
            let problem = format!(
                "the file ends before {what}, so it may be cut short. Copy or export it again"
            );
            return Err(at_line(self.line, problem));
        };
        self.line = word.line;
        text::number(word.text).ok_or_else(|| {
            let problem = format!("\"{}\" stands for {what}. Give a number", word.text);
            at_line(word.line, problem)
        })
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let count = self.number(what)?;
        if count.fract() != 0.0 || !(0.0..ABSURD_COUNT).contains(&count) {
            let problem = format!("{count} stands for {what}. Check the counts before it");
            return Err(at_line(self.line, problem));
        }
        Ok(count as usize)
    }

    /// A section as its x, the number of its points, and their y and z in pairs.
    fn station(&mut self) -> Result<Station> {
        let x = self.number("a section's x")?;
        let mut points = Vec::new();
        for _ in 0..self.count("the number of its points")? {
            points.push(Offset::new(self.number("a y")?, self.number("a z")?));
        }
        Ok(Station { x, points })
    }

    /// The same with one point on each line. A surface code, a radius and a line code may follow it.
    fn ghs_station(&mut self) -> Result<Station> {
        let x = self.number("a section's x")?;
        let mut points = Vec::new();
        for _ in 0..self.count("the number of its points")? {
            points.push(Offset::new(self.number("a y")?, self.number("a z")?));
            let line = self.line;
            let on_line = std::iter::from_fn(|| self.words.next_if(|word| word.line == line));
            let further: Vec<Option<f64>> = on_line.map(|word| text::number(word.text)).collect();
            if let [_surface_code, Some(radius), ..] = further[..]
                && radius != 0.0
            {
                let problem = "arcs are not read. Export the geometry with its radii as points";
                return Err(at_line(line, problem));
            }
        }
        Ok(Station { x, points })
    }

    /// A section as its x, the numbers of its points and gaps, every y, and then every z.
    fn pdstrip_station(&mut self) -> Result<Station> {
        let x = self.number("a section's x")?;
        let count = self.count("the number of its points")?;
        if self.count("the number of its gaps")? > 0 {
            let problem = "sections with gaps are not read. Export the hull as a mesh";
            return Err(at_line(self.line, problem));
        }
        let mut values = Vec::new();
        for _ in 0..2 * count {
            values.push(self.number("an offset")?);
        }
        let (ys, zs) = values.split_at(count);
        let points = ys
            .iter()
            .zip(zs)
            .map(|(&y, &z)| Offset::new(y, z))
            .collect();
        Ok(Station { x, points })
    }
}

/// Whether the text starts as PDSTRIP's does: with the number of sections, and then T or F for
/// their symmetry.
pub fn is_pdstrip(content: &str) -> bool {
    let is_logical = |word: Word| {
        let bare = word.text.trim_matches('.').to_lowercase();
        matches!(bare.as_str(), "t" | "f" | "true" | "false")
    };
    let mut numbers = Numbers::new(content, 0);
    numbers.count("the number of sections").is_ok() && numbers.words.next().is_some_and(is_logical)
}

/// Reads PDSTRIP's sections.
pub fn pdstrip(content: &str) -> Result<Surface> {
    let mut numbers = Numbers::new(content, 0);
    let count = numbers.count("the number of sections")?;
    // The flag of symmetry is skipped, since each section shows whether it is half or whole.
    numbers.words.next();
    numbers.number("the draught")?;
    let mut stations = Vec::new();
    for _ in 0..count {
        stations.push(numbers.pdstrip_station()?);
    }
    lofted(stations)
}

/// Reads ShipX's .mgf, in which a title and the length come before the numbered sections.
pub fn shipx(content: &str) -> Result<Surface> {
    let mut numbers = Numbers::new(content, SHIPX_TITLE_LINES);
    let length = numbers.number("the length")?;
    let mut stations = Vec::new();
    while numbers.words.peek().is_some() {
        numbers.number("a section's number")?;
        stations.push(numbers.station()?);
    }
    let [aft, fore] = extent(stations.iter().map(|station| station.x));
    if fore - aft < LEAST_SPAN * length {
        refuse!(
            "has a length of {length}, but its sections span less than 90 % of that, so it may be \
             cut short. Copy or export it again"
        );
    }
    Ok(Surface {
        bow_first: true,
        ..lofted(stations)?
    })
}

/// A block of a GHS geometry file. A part is made of components, each of which places a shape.
#[derive(Clone, Copy)]
struct Block<'a> {
    /// The index of its first line, which holds only stars.
    start: usize,
    /// All lines of the file, trimmed.
    lines: &'a [&'a str],
}

impl<'a> Block<'a> {
    const SHAPE: &'static str = "*";
    const COMPONENT: &'static str = "**";
    const PART: &'static str = "***";

    /// The blocks that begin with these stars.
    fn all(lines: &'a [&'a str], stars: &'a str) -> impl Iterator<Item = Self> {
        (0..lines.len())
            .filter(move |&start| lines[start] == stars)
            .map(move |start| Self { start, lines })
    }

    fn line(&self, after_stars: usize) -> &'a str {
        let line = self.lines.get(self.start + after_stars);
        line.copied().unwrap_or_default()
    }

    /// Without the description that may follow a backslash.
    fn name(&self) -> &'a str {
        self.line(1).split('\\').next().unwrap_or_default().trim()
    }

    /// Whether a part gives buoyancy, as a tank or a sail does not.
    fn is_displacer(&self) -> bool {
        self.line(3) == "1"
    }

    fn has_one_component(&self) -> bool {
        self.line(6) == "1"
    }

    /// The name of a part's first component.
    fn first_component(&self) -> &'a str {
        self.line(7)
    }

    /// The share of a component's volume that gives buoyancy.
    fn effectiveness(&self) -> Option<f64> {
        text::number(self.line(3))
    }

    /// How far a component moves its shape in x, y and z.
    fn shift(&self) -> Option<[f64; 3]> {
        text::numbers(self.line(4))?.try_into().ok()
    }

    /// The name of a component's shape.
    fn shape(&self) -> &'a str {
        self.line(5)
    }
}

/// Reads the hull's first shape from a GHS geometry file. Its lengths are always in feet.
pub fn ghs(content: &str) -> Result<Surface> {
    let lines: Vec<&str> = content.lines().map(str::trim).collect();
    let displacers: Vec<Block> = Block::all(&lines, Block::PART)
        .filter(Block::is_displacer)
        .collect();
    let part = displacers
        .iter()
        .find(|part| part.name().eq_ignore_ascii_case("hull"))
        .or(displacers.first());
    // Where no part or component names the next block, the first of its kind stands in.
    let component = Block::all(&lines, Block::COMPONENT)
        .find(|component| part.is_none_or(|part| component.name() == part.first_component()));
    let shape = Block::all(&lines, Block::SHAPE)
        .find(|shape| component.is_none_or(|component| shape.name() == component.shape()));
    let Some(shape) = shape else {
        refuse!("has no shape for its hull. Export the geometry file again");
    };

    // The numbers follow the star and the name.
    let mut numbers = Numbers::new(content, shape.start + 2);
    let mut stations = Vec::new();
    for _ in 0..numbers.count("the number of sections")? {
        stations.push(numbers.ghs_station()?);
    }
    if let Some(effectiveness) = component.and_then(|component| component.effectiveness())
        && effectiveness != 1.0
    {
        refuse!(
            "its hull has an effectiveness of {effectiveness}, and only a wholly buoyant one is \
             read. Export it with 1"
        );
    }
    if let Some([_, across, _]) = component.and_then(|component| component.shift())
        && across != 0.0
    {
        refuse!("its hull is shifted off the centreline. Export it as a mesh");
    }
    if let Some([along, _, up]) = component.and_then(|component| component.shift()) {
        for station in &mut stations {
            station.x += along;
            for point in &mut station.points {
                *point += Offset::new(0.0, up);
            }
        }
    }

    let mut surface = Surface {
        unit: FOOT,
        bow_first: true,
        ..lofted(stations)?
    };
    if displacers.len() > 1 || part.is_some_and(|part| !part.has_one_component()) {
        surface.doubts.push(format!(
            "Only the shape {} of the geometry file is used. Its other buoyant parts and \
             deductions are left out.",
            shape.name()
        ));
    }
    Ok(surface)
}
