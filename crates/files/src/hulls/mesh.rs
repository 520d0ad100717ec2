//! STL and OBJ meshes.

use super::triangles::check_count;
use crate::error::{Result, refuse};
use crate::hull::{Point, Triangle};
use crate::{at_line, text};

/// Binary STL starts with a title of this many bytes, and then the number of facets in four.
const TITLE_BYTES: usize = 80;
const HEADER_BYTES: usize = TITLE_BYTES + 4;
/// A facet is a normal, three corners, and two bytes for any use.
const FACET_BYTES: usize = 50;
/// The three coordinates of a point, in single precision.
const POINT_BYTES: usize = 12;
/// A line of text STL that starts or ends a solid holds only its name besides, unless it is this
/// long. Some programs write the whole file on one line.
const LONGEST_NAME_LINE: usize = 200;
/// A coordinate of this size is damage to the file, in any unit of length.
const ABSURD_COORDINATE: f64 = 1e12;

fn is_sound(point: &Point) -> bool {
    point.iter().all(|value| value.abs() < ABSURD_COORDINATE)
}

/// A number with a decimal point, or with the comma that some exporters take from the locale.
fn coordinate(word: &str) -> Option<f64> {
    let with_comma = || word.replace(',', ".").parse().ok();
    word.parse().ok().or_else(with_comma)
}

/// The point in the next three words.
fn point<'a>(line: usize, words: &mut impl Iterator<Item = &'a str>) -> Result<Point> {
    let mut next = || words.next().and_then(coordinate).unwrap_or(f64::NAN);
    let point = Point::new(next(), next(), next());
    if !is_sound(&point) {
        return Err(at_line(line, "a vertex needs three finite numbers"));
    }
    Ok(point)
}

/// A fan is right for any flat polygon, since where it strays outside, its triangles cancel.
fn add_polygon(corners: &[Point], line: usize, triangles: &mut Vec<Triangle>) -> Result<()> {
    if corners.len() < 3 {
        return Err(at_line(line, "a face needs at least three corners"));
    }
    for pair in corners[1..].windows(2) {
        triangles.push([corners[0], pair[0], pair[1]]);
    }
    check_count(triangles.len())
}

/// Reads STL. Its length tells binary from text, since a binary header may also start with "solid".
pub fn stl(bytes: &[u8]) -> Result<Vec<Triangle>> {
    let announced = match bytes.get(TITLE_BYTES..).and_then(<[u8]>::first_chunk) {
        Some(&count) => u32::from_le_bytes(count) as usize,
        None => 0,
    };
    let body = bytes.get(HEADER_BYTES..).unwrap_or_default();
    let (facets, rest) = body.as_chunks::<FACET_BYTES>();
    if announced > 0 && facets.len() == announced {
        return binary_stl(facets);
    }
    if let Ok(decoded) = text::decode_any_size(bytes)
        && let Some(start) = decoded.text.trim_start().get(.."solid".len())
        && start.eq_ignore_ascii_case("solid")
        && !decoded.text.contains('\0')
    {
        return text_stl(&decoded.text);
    }
    // Some programs leave the count at zero, and some pad the file to a round length.
    let padding = body
        .get(announced.saturating_mul(FACET_BYTES)..)
        .unwrap_or(&[1]);
    if announced > 0
        && padding
            .iter()
            .all(|&byte| byte == 0 || byte.is_ascii_whitespace())
    {
        return binary_stl(&facets[..announced]);
    }
    if announced == 0 && !facets.is_empty() && rest.is_empty() {
        return binary_stl(facets);
    }
    refuse!(
        "is not text STL, and as binary STL it announces {announced} facets but holds {}. Export \
         it again",
        facets.len()
    )
}

fn binary_stl(facets: &[[u8; FACET_BYTES]]) -> Result<Vec<Triangle>> {
    check_count(facets.len())?;
    let mut triangles = Vec::with_capacity(facets.len());
    for (index, facet) in facets.iter().enumerate() {
        // The normal is skipped, since the order of the corners gives it.
        let (values, _) = facet[POINT_BYTES..].as_chunks::<4>();
        let value = |place: usize| f64::from(f32::from_le_bytes(values[place]));
        let corner = |first: usize| Point::new(value(first), value(first + 1), value(first + 2));
        let triangle = [corner(0), corner(3), corner(6)];
        if !triangle.iter().all(is_sound) {
            refuse!(
                "facet {} has a corner that is not a finite number. Export the mesh again",
                index + 1
            );
        }
        triangles.push(triangle);
    }
    Ok(triangles)
}

fn text_stl(content: &str) -> Result<Vec<Triangle>> {
    let mut triangles = Vec::new();
    let mut corners = Vec::new();
    let mut has_ended = false;
    for line in text::lines(content) {
        let mut words = line.text.split_ascii_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("vertex") {
                corners.push(point(line.number, &mut words)?);
                has_ended = false;
            } else if is("endloop") {
                add_polygon(&corners, line.number, &mut triangles)?;
                corners.clear();
            } else if is("solid") || is("endsolid") {
                has_ended = is("endsolid");
                // The solid's name may hold keywords.
                if line.text.len() < LONGEST_NAME_LINE {
                    break;
                }
            }
        }
    }
    if !has_ended {
        refuse!("ends without \"endsolid\", so it may be cut short. Copy or export it again");
    }
    Ok(triangles)
}

/// Reads the vertices and faces of Wavefront OBJ.
pub fn obj(bytes: &[u8]) -> Result<Vec<Triangle>> {
    // A backslash continues a line.
    let content = text::decode_any_size(bytes)?.text.replace("\\\n", " ");
    let mut vertices = Vec::new();
    let mut triangles = Vec::new();
    for line in text::lines(&content) {
        let before_comment = line.text.split('#').next().unwrap_or_default();
        let mut words = before_comment.split_whitespace();
        match words.next() {
            Some("v") => vertices.push(point(line.number, &mut words)?),
            Some("f") => {
                let mut corners = Vec::new();
                for word in words {
                    let Some(corner) = named_vertex(word, &vertices) else {
                        let count = vertices.len();
                        let problem = format!("the face names vertex {word}, of {count} so far");
                        return Err(at_line(line.number, problem));
                    };
                    corners.push(corner);
                }
                add_polygon(&corners, line.number, &mut triangles)?;
            }
            Some("surf") => {
                let problem = "free-form surfaces are not read. Export the hull as a polygon mesh";
                return Err(at_line(line.number, problem));
            }
            _ => {}
        }
    }
    Ok(triangles)
}

/// The vertex that a face names as "vertex/texture/normal". Numbers count from 1, and negative ones
/// back from the last vertex so far.
fn named_vertex(word: &str, vertices: &[Point]) -> Option<Point> {
    let number: i32 = word.split('/').next()?.parse().ok()?;
    let distance = number.unsigned_abs() as usize;
    let index = if number < 0 {
        vertices.len().checked_sub(distance)?
    } else {
        distance.checked_sub(1)?
    };
    vertices.get(index).copied()
}
