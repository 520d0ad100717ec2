//! STL and OBJ meshes.

use super::check_count;
use crate::error::{Result, refuse};
use crate::hull::{Point, Triangle};
use crate::input::files::{at_line, text};

fn is_sound(point: &Point) -> bool {
    point.iter().all(|value| value.abs() < 1e12)
}

fn point<'a>(line: usize, words: &mut impl Iterator<Item = &'a str>) -> Result<Point> {
    let mut next = || {
        words
            .next()
            .and_then(|word| {
                word.parse()
                    .or_else(|_| word.replace(',', ".").parse())
                    .ok()
            })
            .unwrap_or(f64::NAN)
    };
    Some(Point::new(next(), next(), next()))
        .filter(is_sound)
        .ok_or_else(|| at_line(line, "a vertex needs three finite numbers"))
}

/// Reads STL. Its length tells binary from text, since a binary header may also start with "solid".
pub fn stl(bytes: &[u8]) -> Result<Vec<Triangle>> {
    let count = bytes
        .get(80..84)
        .and_then(|b| b.try_into().ok())
        .map_or(0, |b| u32::from_le_bytes(b) as usize);
    let body = bytes.get(84..).unwrap_or_default();
    if count > 0 && body.len() / 50 == count {
        check_count(count)?;
        let facet = |(index, record): (usize, &[u8])| {
            let values = record[12..48].as_chunks::<4>().0;
            let triangle: Triangle = std::array::from_fn(|i| {
                Point::from_fn(|k, _| f32::from_le_bytes(values[3 * i + k]).into())
            });
            if !triangle.iter().all(is_sound) {
                refuse!(
                    "facet {} has a corner that is not a finite number. Export the mesh again",
                    index + 1
                );
            }
            Ok(triangle)
        };
        return body.chunks_exact(50).enumerate().map(facet).collect();
    }
    let text = text::decode_any_size(bytes)
        .map(|decoded| decoded.text)
        .unwrap_or_default();
    if !text
        .trim_start()
        .get(..5)
        .is_some_and(|start| start.eq_ignore_ascii_case("solid"))
    {
        refuse!(
            "is not text STL, and as binary STL it announces {count} facets but holds {}. Export it again",
            body.len() / 50
        );
    }
    let (mut triangles, mut corners, mut closed) = (Vec::new(), Vec::new(), false);
    for (line, text) in (1..).zip(text.lines()) {
        let mut words = text.split_ascii_whitespace();
        while let Some(word) = words.next() {
            if word.eq_ignore_ascii_case("vertex") {
                corners.push(point(line, &mut words)?);
                closed = false;
            } else if word.eq_ignore_ascii_case("endloop") {
                add_polygon(&std::mem::take(&mut corners), line, &mut triangles)?;
            } else if word.eq_ignore_ascii_case("endsolid") || word.eq_ignore_ascii_case("solid") {
                closed = word.len() > 5;
                if text.len() < 200 {
                    break;
                }
            }
        }
    }
    if !closed {
        refuse!("ends without \"endsolid\", so it may be cut short. Copy or export it again");
    }
    Ok(triangles)
}

/// A fan is right for any flat polygon, since where it strays outside, its triangles cancel.
fn add_polygon(corners: &[Point], line: usize, triangles: &mut Vec<Triangle>) -> Result<()> {
    if corners.len() < 3 {
        return Err(at_line(line, "a face needs at least three corners"));
    }
    triangles.extend(
        corners[1..]
            .windows(2)
            .map(|pair| [corners[0], pair[0], pair[1]]),
    );
    check_count(triangles.len())
}

/// Reads the vertices and faces of Wavefront OBJ.
pub fn obj(bytes: &[u8]) -> Result<Vec<Triangle>> {
    let text = text::decode_any_size(bytes)?.text.replace("\\\n", " ");
    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    for (line, text) in (1..).zip(text.lines()) {
        let mut words = text
            .split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace();
        match words.next() {
            Some("v") => vertices.push(point(line, &mut words)?),
            Some("f") => {
                let corner = |word: &str| {
                    let number = word
                        .split('/')
                        .next()
                        .and_then(|index| index.parse::<i32>().ok())
                        .map_or(0, i64::from);
                    let index = if number < 0 {
                        vertices.len() as i64 + number
                    } else {
                        number - 1
                    };
                    let vertex = usize::try_from(index)
                        .ok()
                        .and_then(|index| vertices.get(index).copied());
                    vertex.ok_or_else(|| {
                        at_line(
                            line,
                            format!("the face names vertex {word}, of {} so far", vertices.len()),
                        )
                    })
                };
                add_polygon(
                    &words.map(corner).collect::<Result<Vec<_>>>()?,
                    line,
                    &mut triangles,
                )?;
            }
            Some("surf") => {
                return Err(at_line(
                    line,
                    "free-form surfaces are not read. Export the hull as a polygon mesh",
                ));
            }
            _ => {}
        }
    }
    Ok(triangles)
}
