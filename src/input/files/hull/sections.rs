//! The section files of PDSTRIP, ShipX and GHS.

use super::{Surface, lofted};
use crate::error::{Result, refuse};
use crate::hull::{sections::Offset, stations::Station};
use crate::input::files::{at_line, text};

/// Numbers one after another, however they are spread over lines.
struct Numbers<'a> {
    words: std::iter::Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    line: usize,
}

impl<'a> Numbers<'a> {
    /// Starts after so many lines.
    fn new(content: &'a str, skipped: usize) -> Self {
        let words =
            |(line, content): (usize, &'a str)| text::words(content).map(move |word| (line, word));
        let all: Box<dyn Iterator<Item = _>> =
            Box::new((1..).zip(content.lines()).skip(skipped).flat_map(words));
        Self {
            words: all.peekable(),
            line: skipped.max(1),
        }
    }

    fn number(&mut self, what: &str) -> Result<f64> {
        let Some((line, word)) = self.words.next() else {
            return Err(at_line(
                self.line,
                format!(
                    "the file ends before {what}, so it may be cut short. Copy or export it again"
                ),
            ));
        };
        self.line = line;
        text::numbers(word)
            .map(|found| found[0])
            .ok_or_else(|| at_line(line, format!("\"{word}\" stands for {what}. Give a number")))
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let count = self.number(what)?;
        if count.fract() != 0.0 || !(0.0..1e6).contains(&count) {
            return Err(at_line(
                self.line,
                format!("{count} stands for {what}. Check the counts before it"),
            ));
        }
        Ok(count as usize)
    }

    /// A section as its x, the number of its points, and their y and z in pairs.
    fn station(&mut self) -> Result<Station> {
        let (x, count) = (
            self.number("a section's x")?,
            self.count("the number of its points")?,
        );
        Ok((
            x,
            (0..count)
                .map(|_| Ok(Offset::new(self.number("a y")?, self.number("a z")?)))
                .collect::<Result<_>>()?,
        ))
    }
}

/// The header is the number of sections, T or F for their symmetry, and a draught.
pub fn is_pdstrip(content: &str) -> bool {
    let mut numbers = Numbers::new(content, 0);
    let is_flag = |word: &str| {
        ["t", "f", "true", "false"].contains(&word.trim_matches('.').to_lowercase().as_str())
    };
    numbers.count("").is_ok() && numbers.words.next().is_some_and(|word| is_flag(word.1))
}

pub fn pdstrip(content: &str) -> Result<Surface> {
    let mut numbers = Numbers::new(content, 0);
    let count = numbers.count("the number of sections")?;
    numbers.words.next();
    numbers.number("the draught")?;
    let station = |_| {
        let (x, points) = (
            numbers.number("a section's x")?,
            numbers.count("the number of its points")?,
        );
        if numbers.count("the number of its gaps")? > 0 {
            return Err(at_line(
                numbers.line,
                "sections with gaps are not read. Export the hull as a mesh",
            ));
        }
        let values = (0..2 * points)
            .map(|_| numbers.number("an offset"))
            .collect::<Result<Vec<f64>>>()?;
        Ok((
            x,
            (0..points)
                .map(|i| Offset::new(values[i], values[points + i]))
                .collect(),
        ))
    };
    lofted((0..count).map(station).collect::<Result<_>>()?)
}

/// Four lines of text and the length come before the numbered sections.
pub fn shipx(content: &str) -> Result<Surface> {
    let (mut numbers, mut stations) = (Numbers::new(content, 4), Vec::new());
    let length = numbers.number("the length")?;
    while numbers.words.peek().is_some() {
        numbers.number("a section's number")?;
        stations.push(numbers.station()?);
    }
    let [aft, fore] = crate::numerics::extent(stations.iter().map(|station| station.0));
    if fore - aft < 0.9 * length {
        refuse!(
            "has a length of {length}, but its sections span less than 90 % of that, so it may be cut short. Copy or export it again"
        );
    }
    Ok(Surface {
        bow_first: true,
        ..lofted(stations)?
    })
}

/// Blocks begin with one star for a shape, two for a component and three for a part. Lengths are always in feet.
pub fn ghs(content: &str) -> Result<Surface> {
    let lines: Vec<&str> = content.lines().map(str::trim).collect();
    let (line, blocks) = (
        |at: usize| lines.get(at).copied().unwrap_or_default(),
        |stars: &'static str| {
            (0..lines.len())
                .filter(|&at| lines[at] == stars)
                .collect::<Vec<_>>()
        },
    );
    let displacers: Vec<usize> = blocks("***")
        .into_iter()
        .filter(|&at| line(at + 3) == "1")
        .collect();
    let part = displacers
        .iter()
        .find(|&&at| line(at + 1).eq_ignore_ascii_case("hull"))
        .or(displacers.first());
    let component = blocks("**")
        .into_iter()
        .find(|&at| part.is_none_or(|part| line(at + 1) == line(part + 7)));
    let Some(shape) = blocks("*")
        .into_iter()
        .find(|&at| component.is_none_or(|component| line(at + 1) == line(component + 5)))
    else {
        refuse!("has no shape for its hull. Export the geometry file again");
    };
    let mut numbers = Numbers::new(content, shape + 2);
    let mut stations = (0..numbers.count("the number of sections")?)
        .map(|_| numbers.station())
        .collect::<Result<Vec<_>>>()?;
    if let Some([along, _, up]) =
        component.and_then(|at| <[f64; 3]>::try_from(text::numbers(line(at + 4))?).ok())
    {
        stations.iter_mut().for_each(|(x, points)| {
            (*x, *points) = (
                *x + along,
                points.iter().map(|p| p + Offset::new(0.0, up)).collect(),
            )
        });
    }
    let mut surface = Surface {
        unit: 0.3048,
        bow_first: true,
        ..lofted(stations)?
    };
    if displacers.len() > 1 || part.is_some_and(|part| line(part + 6) != "1") {
        surface.doubts.push(format!(
            "Only the shape {} of the geometry file is used. Its other buoyant parts and deductions are left out.",
            line(shape + 1)
        ));
    }
    Ok(surface)
}
