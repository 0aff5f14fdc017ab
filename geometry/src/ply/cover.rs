//! What the pieces of a contour cut from one face.
//!
//! From where a piece leaves the face, the boundary is walked forwards to where one enters. That
//! makes cycles, which count the points of the face rightly up to one constant.

use super::atlas::{Chart, Spot};
use crate::brep::BoundaryPoint;
use crate::region::{Cycles, Domain, Fit, Path, Ring};
use crate::surface::Patch;
use crate::{ErrorKind, Result, Uv};

pub(super) const DIVIDES_NOTHING: ErrorKind =
    ErrorKind::Invalid("it does not divide its shell into an inside and an outside");

/// A stretch of a contour within one face.
pub(super) struct Piece {
    pub(super) path: Path,
    pub(super) fit: Fit,
    /// Where it enters and leaves, unless it is the whole contour.
    pub(super) gates: Option<[BoundaryPoint; 2]>,
}

impl Piece {
    pub(super) fn reverse(&mut self) {
        self.path.reverse();
        self.gates.iter_mut().for_each(|gates| gates.reverse());
    }
}

/// Cycles that count nothing outside their face.
pub(super) struct Cover {
    pub(super) cycles: Cycles,
    /// The area that may be amiss.
    pub(super) doubt: f64,
    /// The stretches of boundary that the cycles take in.
    walks: Vec<Walk>,
    /// For each ring, how often they take in all of it besides.
    laps: Vec<i32>,
}

#[derive(Clone, Copy)]
struct Walk {
    ring: usize,
    /// If the second is less, the walk passes the ring's start.
    marks: [f64; 2],
    /// The piece that enters at its end.
    next: usize,
}

impl Cover {
    pub(super) fn new(chart: &Chart, pieces: &[Piece]) -> Result<Self> {
        let domain = &chart.outline()?.domain;
        let patch = domain.surface.patch();
        let walks = plan_walks(pieces)?;
        let mut cover = Self {
            cycles: Cycles::default(),
            doubt: pieces.iter().map(|piece| piece.fit.area_error()).sum(),
            walks: walks.iter().flatten().copied().collect(),
            laps: vec![0; domain.rings.len()],
        };
        let mut paths = cover.join(domain, pieces, &walks);
        cover.balance(&mut paths, domain)?;
        cover.cycles = Cycles::new(paths, patch)?;
        let count = |cycles: &Cycles, uv: Option<Uv>| uv.map_or(0, |uv| cycles.count(uv, patch));
        if patch.is_closed() {
            let main = chart.rings.iter().find(|ring| !ring.is_hole);
            let outside = count(&cover.cycles, main.and_then(|ring| ring.beyond));
            cover.cycles.add_whole(patch, -outside);
        }
        for (index, facts) in chart
            .rings
            .iter()
            .enumerate()
            .filter(|(_, ring)| ring.is_hole)
        {
            let laps = count(&cover.cycles, facts.beyond);
            for path in cover.lap(domain, index, laps) {
                cover.cycles.push(path);
            }
        }
        Ok(cover)
    }

    /// How often the cycles count the face at a point of its boundary. The contour is taken to be
    /// inside the face even where it runs along the boundary.
    pub(super) fn count_at(&self, spot: Spot) -> i32 {
        let passes = |&&Walk {
                          ring,
                          marks: [from, to],
                          ..
                      }: &&Walk| {
            let (after, before) = (from <= spot.mark, spot.mark < to);
            ring == spot.ring
                && if from <= to {
                    after && before
                } else {
                    after || before
                }
        };
        self.walks.iter().filter(passes).count() as i32 + self.laps[spot.ring]
    }

    /// The closed paths that pieces and walks make by turns.
    fn join(&mut self, domain: &Domain, pieces: &[Piece], walks: &[Option<Walk>]) -> Vec<Path> {
        let patch = domain.surface.patch();
        let mut used = vec![false; pieces.len()];
        let mut paths = Vec::new();
        for mut index in 0..pieces.len() {
            let mut path = Path::default();
            while !std::mem::replace(&mut used[index], true) {
                for stroke in &pieces[index].path.strokes {
                    path.append(*stroke, patch);
                }
                if let Some(walk) = walks[index] {
                    let ring = &domain.rings[walk.ring];
                    self.doubt += ring.fit.area_error() * walk.follow(ring, &mut path, patch);
                    index = walk.next;
                }
            }
            path.close(patch);
            paths.push(path);
        }
        paths
    }

    /// Adds a way back for paths that go round the surface: a ring of the face, or a pole.
    fn balance(&mut self, paths: &mut Vec<Path>, domain: &Domain) -> Result<()> {
        let patch = domain.surface.patch();
        let wrap: Uv = paths.iter().map(|path| path.wrap(patch)).sum();
        let wrap = patch.turns_in(wrap);
        let Some(axis) = wrap.iter().position(|turns| *turns != 0.0) else {
            return Ok(());
        };
        let goes_round = |path: &Path| path.wrap(patch)[axis] != 0.0;
        if let Some(ring) = domain.rings.iter().position(|ring| goes_round(&ring.path)) {
            let laps = -wrap[axis] / domain.rings[ring].path.wrap(patch)[axis];
            paths.extend(self.lap(domain, ring, laps.round() as i32));
            return Ok(());
        }
        let excess = paths
            .iter()
            .find(|path| path.wrap(patch)[axis] * wrap[axis] > 0.0);
        let lid = excess.and_then(|path| {
            let (level, _) = path.nearest_level(axis, &patch.ranges[1 - axis].poles)?;
            Some(path.return_at(axis, level, patch))
        });
        paths.push(lid.ok_or(DIVIDES_NOTHING)?);
        Ok(())
    }

    /// The paths that take in a whole ring a signed number of times.
    fn lap(&mut self, domain: &Domain, index: usize, laps: i32) -> Vec<Path> {
        let ring = &domain.rings[index];
        self.laps[index] += laps;
        self.doubt += ring.fit.area_error() * f64::from(laps.abs());
        let mut paths = Vec::from_iter((0..laps.abs()).map(|_| ring.path.clone()));
        if laps < 0 {
            paths.iter_mut().for_each(Path::reverse);
        }
        paths
    }
}

impl Walk {
    /// Extends `path` by the walk. Returns what part of the ring that is.
    fn follow(&self, ring: &Ring, path: &mut Path, patch: &Patch) -> f64 {
        let ([from, to], end) = (self.marks, ring.edges.len() as f64);
        let legs = if from <= to {
            [[from, to], [end, end]]
        } else {
            [[from, end], [0.0, to]]
        };
        for [from, to] in legs {
            for stroke in &ring.path.strokes {
                if from.max(stroke.marks[0]) < to.min(stroke.marks[1]) {
                    path.append(stroke.clipped(from, to), patch);
                }
            }
        }
        legs.iter().map(|[from, to]| (to - from) / end).sum()
    }
}

/// The walk from the exit of each piece. Round each ring, exits and entries pair up like brackets.
fn plan_walks(pieces: &[Piece]) -> Result<Vec<Option<Walk>>> {
    let mut gates = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        if let Some([entry, exit]) = piece.gates {
            gates.extend([(exit, true, index), (entry, false, index)]);
        }
    }
    gates.sort_by(|(a, a_exits, _), (b, b_exits, _)| {
        (a.ring.cmp(&b.ring))
            .then(a.mark.total_cmp(&b.mark))
            .then(b_exits.cmp(a_exits))
    });
    let mut walks = vec![None; pieces.len()];
    for gates in gates.chunk_by(|a, b| a.0.ring == b.0.ring) {
        let (mut exits, mut early, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
        for gate in gates {
            match gate.1 {
                true => exits.push(gate),
                false => match exits.pop() {
                    Some(exit) => pairs.push((exit, gate)),
                    None => early.push(gate),
                },
            }
        }
        crate::error::ensure(exits.len() == early.len(), DIVIDES_NOTHING)?;
        pairs.extend(exits.into_iter().rev().zip(early));
        for (&(exit, _, piece), &(entry, _, next)) in pairs {
            let (ring, marks) = (exit.ring, [exit.mark, entry.mark]);
            walks[piece] = Some(Walk { ring, marks, next });
        }
    }
    Ok(walks)
}
