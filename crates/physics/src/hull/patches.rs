//! Splits a mesh into connected patches, and winds the faces of each the same way.

use super::mesh::{Edge, Face, Mesh, centroid, place, turned};
use crate::error::{Result, refuse};
use std::collections::HashSet;

/// Connected faces that all look to the same side, which may be the inside.
pub struct Patch {
    pub faces: Vec<Face>,
    /// How many of them were turned to agree with the first.
    pub turned_count: usize,
    /// Whether every face has a neighbour across each edge, so that there is no rim to look for.
    pub closed: bool,
}

/// A whole mesh in patches.
pub struct Patches {
    pub patches: Vec<Patch>,
    /// The edges at which more than two faces meet. No patch reaches across them.
    pub junctions: HashSet<Edge>,
}

/// The face on the other side of an edge.
#[derive(Debug, Clone, Copy)]
struct Neighbour {
    face: usize,
    /// Whether it is wound the other way, so that both run along the edge in the same direction.
    opposed: bool,
}

/// The neighbours of one face, in no particular order.
type Neighbours = [Option<Neighbour>; 3];

impl Patches {
    /// Refuses a surface that has only one side, as a Möbius strip does.
    pub fn of(mesh: &Mesh) -> Result<Self> {
        let mut neighbours: Vec<Neighbours> = vec![[None; 3]; mesh.faces.len()];
        let mut junctions = HashSet::new();
        for uses in mesh.edge_uses().chunk_by(|a, b| a.edge == b.edge) {
            if let [a, b] = uses {
                let opposed = a.forward == b.forward;
                add_neighbour(&mut neighbours[a.face], b.face, opposed);
                add_neighbour(&mut neighbours[b.face], a.face, opposed);
            } else if uses.len() > 2 {
                junctions.insert(uses[0].edge);
            }
        }

        let mut turns = vec![None; mesh.faces.len()];
        let mut patches = Vec::new();
        for seed in 0..mesh.faces.len() {
            if turns[seed].is_none() {
                patches.push(grow(mesh, &neighbours, seed, &mut turns)?);
            }
        }
        Ok(Self { patches, junctions })
    }
}

fn add_neighbour(neighbours: &mut Neighbours, face: usize, opposed: bool) {
    if let Some(free) = neighbours.iter_mut().find(|slot| slot.is_none()) {
        *free = Some(Neighbour { face, opposed });
    }
}

/// The patch around the face `seed`. For each face that has been reached, `turns` says whether it
/// must be turned.
fn grow(
    mesh: &Mesh,
    neighbours: &[Neighbours],
    seed: usize,
    turns: &mut [Option<bool>],
) -> Result<Patch> {
    let mut patch = Patch {
        faces: Vec::new(),
        turned_count: 0,
        closed: true,
    };
    turns[seed] = Some(false);
    let mut pending = vec![seed];
    while let Some(face) = pending.pop() {
        let is_turned = turns[face] == Some(true);
        if is_turned {
            patch.faces.push(turned(mesh.faces[face]));
            patch.turned_count += 1;
        } else {
            patch.faces.push(mesh.faces[face]);
        }
        for slot in neighbours[face] {
            let Some(neighbour) = slot else {
                patch.closed = false;
                continue;
            };
            let must_turn = is_turned != neighbour.opposed;
            match turns[neighbour.face].replace(must_turn) {
                None => pending.push(neighbour.face),
                Some(earlier) if earlier == must_turn => {}
                Some(_) => refuse!(
                    "the surface twists through itself near {}, so it has no outside. Mend the \
                     mesh there",
                    place(centroid(&mesh.triangle(mesh.faces[face])))
                ),
            }
        }
    }
    Ok(patch)
}
