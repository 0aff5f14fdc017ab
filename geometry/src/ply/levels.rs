//! Which parts of a shell are on which side of a contour.
//!
//! Crossing the contour from right to left raises a level by one. Within a face that the contour
//! touches, a [`Cover`] gives the level up to a constant; elsewhere it is constant. Faces agree on
//! it along their borders, which fixes the constants. No step asks whether a point near the contour
//! is inside it, so a contour may run along edges and through vertices.

use std::collections::BTreeMap;

use super::atlas::{Atlas, RimEdge, Spot};
use super::cover::{Cover, DIVIDES_NOTHING, Piece};
use super::{CROSSES_ITSELF, PROBES};
use crate::error::ensure;
use crate::{Bounds, ErrorKind, Measure, Point, Result};

/// If the rims on both sides of a contour are this alike in size, neither is the outer one.
const ALIKE: f64 = 0.9;

/// The pieces of a contour in each face that it touches.
pub(super) type Pieces = BTreeMap<usize, Vec<Piece>>;

/// The level at every point of the faces that are connected to the contour.
pub(super) struct Levels<'a> {
    atlas: &'a Atlas,
    covers: BTreeMap<usize, Cover>,
    /// What is added to each face's cover.
    constants: Vec<Option<i32>>,
    /// The lowest and the highest level.
    pub(super) seen: [i32; 2],
    pub(super) outside: i32,
    pub(super) round: bool,
}

impl<'a> Levels<'a> {
    pub(super) fn new(atlas: &'a Atlas, pieces: &Pieces, reach: f64) -> Result<Self> {
        let covers = (pieces.iter())
            .map(|(face, pieces)| Ok((*face, Cover::new(&atlas.charts[*face], pieces)?)));
        let mut levels = Self {
            atlas,
            covers: covers.collect::<Result<_>>()?,
            constants: vec![None; atlas.charts.len()],
            seen: [i32::MAX, i32::MIN],
            outside: 0,
            round: false,
        };
        levels.spread(pieces, reach)?;
        // Where a contour crosses many borders, those have shown the levels beside it.
        let count = PROBES / pieces.len().pow(2).max(1);
        for (face, pieces) in pieces {
            let constant = levels.constants[*face].ok_or(DIVIDES_NOTHING)?;
            if count == 0 {
                continue;
            }
            let domain = &atlas.charts[*face].outline()?.domain;
            let patch = domain.surface.patch();
            let least = 10.0 * reach / domain.surface.place().scale();
            let probes = pieces
                .iter()
                .flat_map(|piece| piece.path.probes(count, least, patch));
            for uv in probes.filter(|uv| domain.contains(*uv)) {
                levels.note(constant + levels.covers[face].cycles.count(uv, patch));
            }
        }
        levels.find_outside();
        ensure(
            levels.seen[1] <= levels.seen[0].saturating_add(1),
            CROSSES_ITSELF,
        )?;
        Ok(levels)
    }

    fn note(&mut self, level: i32) {
        self.seen = [self.seen[0].min(level), self.seen[1].max(level)];
    }

    fn count_at(&self, face: usize, spot: Spot) -> i32 {
        self.covers
            .get(&face)
            .map_or(0, |cover| cover.count_at(spot))
    }

    fn at(&self, face: usize, spot: Spot) -> Option<i32> {
        Some(self.constants[face]? + self.count_at(face, spot))
    }

    /// Carries the level from face to face, at points well clear of where the contour does so.
    fn spread(&mut self, pieces: &Pieces, reach: f64) -> Result<()> {
        let mut pending = Vec::from_iter(pieces.keys().next().map(|face| (*face, 0)));
        pending
            .iter()
            .for_each(|(face, _)| self.constants[*face] = Some(0));
        let gates = |face: usize| {
            (pieces.get(&face).into_iter().flatten()).flat_map(|piece| piece.gates.iter().flatten())
        };
        let mut touched = vec![false; self.constants.len()];
        pieces.keys().for_each(|face| touched[*face] = true);
        while let Some((face, constant)) = pending.pop() {
            for border in &self.atlas.charts[face].borders {
                let clear = |(point, _): &&(Point, [Spot; 2])| {
                    let mut gates = gates(face).chain(gates(border.neighbour));
                    gates.all(|gate| (gate.point - point).norm() > 2.0 * reach)
                };
                let (mut level, mut wanted) = (constant, constant);
                if touched[face] || touched[border.neighbour] {
                    let Some((_, [here, there])) = border.contacts.iter().find(clear) else {
                        continue;
                    };
                    level += self.count_at(face, *here);
                    wanted = level - self.count_at(border.neighbour, *there);
                }
                self.note(level);
                match self.constants[border.neighbour].replace(wanted) {
                    None => pending.push((border.neighbour, wanted)),
                    Some(known) => ensure(known == wanted, DIVIDES_NOTHING)?,
                }
            }
        }
        Ok(())
    }

    /// The outside is the level with the widest rim.
    fn find_outside(&mut self) {
        let mut rims: Vec<(i32, Bounds)> = Vec::new();
        let atlas = self.atlas;
        let has_outer_rim = atlas.rim.iter().any(|edge| atlas.opening(edge).is_none());
        for edge in &atlas.rim {
            let Some(level) = self.at(edge.face, edge.spot) else {
                continue;
            };
            self.note(level);
            match rims.iter_mut().find(|rim| rim.0 == level) {
                _ if has_outer_rim && atlas.opening(edge).is_some() => {}
                Some(rim) => rim.1 = rim.1.union(&edge.bounds),
                None => rims.push((level, edge.bounds)),
            }
        }
        let sizes = Vec::from_iter(
            rims.iter()
                .map(|(level, bounds)| (*level, bounds.diagonal())),
        );
        (self.outside, self.round) = match sizes[..] {
            [(first, a), (_, b)] if a.min(b) > ALIKE * a.max(b) => (first, true),
            [(first, a), (second, b)] => (if a > b { first } else { second }, false),
            [(level, _), ..] => (level, false),
            [] => (self.seen[0].min(self.seen[1].max(0)), false),
        };
    }

    pub(super) fn area(&self) -> Result<Measure> {
        let mut area = Measure::default();
        for (chart, constant) in self.atlas.charts.iter().zip(&self.constants) {
            if let Some(constant) = constant.filter(|constant| *constant != self.outside) {
                area += chart.area.times(f64::from(constant - self.outside));
            }
        }
        for (face, cover) in &self.covers {
            let surface = &self.atlas.charts[*face].outline()?.domain.surface;
            area += cover.cycles.area(surface, cover.doubt)?;
        }
        Ok(area)
    }

    /// The area of the holes inside, if each has a surface.
    pub(super) fn openings(&self) -> Option<Measure> {
        let rings =
            (self.atlas.rim).chunk_by(|a, b| (a.face, a.spot.ring) == (b.face, b.spot.ring));
        let inside = |edge: &RimEdge| {
            self.at(edge.face, edge.spot)
                .is_some_and(|level| level != self.outside)
        };
        let enclosed = rings.filter(|edges| edges.iter().any(inside));
        enclosed.map(|edges| self.atlas.opening(&edges[0])).sum()
    }

    pub(super) fn holds(&self, point: &Point) -> Result<bool> {
        let nearest = self.atlas.shell.nearest_face(point, f64::INFINITY)?;
        let (face, _) = nearest.ok_or(ErrorKind::NoConvergence)?;
        let Some(mut level) = self.constants[face] else {
            return Ok(false);
        };
        if let Some(cover) = self.covers.get(&face) {
            let outline = self.atlas.charts[face].outline()?;
            let (domain, surface) = (&outline.domain, &outline.domain.surface);
            let uv = surface.locate(point);
            level += match domain.contains(uv) {
                true => cover.cycles.count(uv, surface.patch()),
                false => (outline.nearest_edge(point, f64::INFINITY)?).map_or(0, |edge| {
                    cover.count_at(Spot {
                        ring: edge.ring,
                        mark: edge.mark,
                    })
                }),
            };
        }
        Ok(level != self.outside)
    }
}
