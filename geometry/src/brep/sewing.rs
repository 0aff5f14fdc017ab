//! Which faces meet at which edges, and whether they agree on their outer side.

use rustc_hash::FxHashMap;

use super::nearest::{edge_tree, nearest_in};
use crate::{Edge, ErrorKind, Result};

/// The fractions of an edge at which it is compared with others. They avoid the middle, where
/// another edge is likeliest to end.
const PROBES: [f64; 2] = [0.382, 0.854];

/// One use of an edge: a face, and a place in that face's boundary.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) struct Side {
    pub(crate) face: usize,
    pub(crate) edge: usize,
}

/// Two sides that lie on each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    pub(crate) sides: [Side; 2],
    /// They run the same way, so the faces' normals point to different sides of the shell.
    pub(crate) parallel: bool,
    /// For different edges: the fraction of each at which they were found to touch.
    pub(crate) contact: Option<[f64; 2]>,
}

#[derive(Debug, Default)]
pub(crate) struct Sewing {
    pub(crate) joints: Vec<Joint>,
    /// The sides that meet no other.
    pub(crate) rim: Vec<Side>,
    /// The area of the cracks between different edges that were taken to meet.
    pub(crate) cracks: f64,
}

impl Sewing {
    /// From the boundary of each face. Different edges meet if they are within `tolerance`.
    pub(crate) fn new(boundaries: &[&[Edge]], tolerance: f64) -> Result<Self> {
        let mut sewing = Self::default();
        let sides = boundaries.iter().map(|edges| edges.len()).sum::<usize>();
        let mut waiting = FxHashMap::with_capacity_and_hasher(sides / 2, Default::default());
        let mut loose = Vec::new();
        for (face, edges) in boundaries.iter().enumerate() {
            for (index, edge) in edges.iter().enumerate() {
                let (side, key) = (Side { face, edge: index }, edge.key());
                match waiting.remove(&(key, !edge.is_forward())) {
                    Some(twin) => sewing.joints.push(Joint {
                        sides: [twin, side],
                        parallel: false,
                        contact: None,
                    }),
                    None => loose.extend(waiting.insert((key, edge.is_forward()), side)),
                }
            }
        }
        loose.extend(waiting.into_values());
        loose.sort_unstable();
        let edges = Vec::from_iter(loose.iter().map(|side| &boundaries[side.face][side.edge]));
        sewing.match_by_geometry(&loose, &edges, tolerance)?;
        Ok(sewing)
    }

    fn match_by_geometry(&mut self, sides: &[Side], edges: &[&Edge], tolerance: f64) -> Result<()> {
        let tree = edge_tree(edges.iter().copied())?;
        for (index, edge) in edges.iter().enumerate() {
            let size = edge.undirected()?.rough_size();
            // On an edge this short every neighbour is within reach, and no direction is sure.
            if size <= 4.0 * tolerance {
                self.cracks += size * size;
                continue;
            }
            for fraction in PROBES {
                let (point, direction) = edge.at(fraction)?;
                let partner = nearest_in(&tree, &point, tolerance, |other, _| {
                    if other == index {
                        return Ok(None);
                    }
                    let (there, foot) = edges[other].locate(&point)?;
                    let distance = (foot - point).norm();
                    Ok(Some((distance, (other, there, distance))))
                })?;
                let Some((other, there, distance)) = partner else {
                    self.rim.push(sides[index]);
                    break;
                };
                self.cracks += distance * size / 2.0;
                self.joints.push(Joint {
                    sides: [sides[index], sides[other]],
                    parallel: edges[other].at(there)?.1.dot(&direction) > 0.0,
                    contact: Some([fraction, there]),
                });
            }
        }
        Ok(())
    }

    /// For each face, whether it must be turned over to agree with most of those it is joined to.
    pub(crate) fn flips(&self, faces: usize) -> Result<Vec<bool>> {
        if !self.joints.iter().any(|joint| joint.parallel) {
            return Ok(vec![false; faces]);
        }
        let mut neighbours = vec![Vec::new(); faces];
        for Joint {
            sides: [a, b],
            parallel,
            ..
        } in &self.joints
        {
            neighbours[a.face].push((b.face, *parallel));
            neighbours[b.face].push((a.face, *parallel));
        }
        let mut flips: Vec<Option<bool>> = vec![None; faces];
        for seed in 0..faces {
            if flips[seed].is_some() {
                continue;
            }
            flips[seed] = Some(false);
            let (mut group, mut next) = (vec![(seed, false)], 0);
            while let Some(&(face, flip)) = group.get(next) {
                next += 1;
                for &(other, parallel) in &neighbours[face] {
                    match flips[other].replace(flip != parallel) {
                        None => group.push((other, flip != parallel)),
                        Some(known) if known == (flip != parallel) => {}
                        Some(_) => {
                            return Err(
                                ErrorKind::Invalid("its faces have no common outer side").into()
                            );
                        }
                    }
                }
            }
            if 2 * group.iter().filter(|(_, flip)| *flip).count() > group.len() {
                group
                    .iter()
                    .for_each(|(face, flip)| flips[*face] = Some(!flip));
            }
        }
        Ok(flips.into_iter().flatten().collect())
    }
}
