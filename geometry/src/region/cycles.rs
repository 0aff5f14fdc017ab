//! Closed paths in the parameters, which count each point of a surface some number of times.

use super::Path;
use crate::error::ensure;
use crate::surface::Patch;
use crate::{ErrorKind, Result, Uv};

#[derive(Debug, Default)]
pub(crate) struct Cycles {
    pub(super) cycles: Vec<Cycle>,
}

#[derive(Debug)]
pub(super) struct Cycle {
    pub(super) path: Path,
    pub(super) extent: [Uv; 2],
}

impl Cycles {
    /// From paths that are closed on the surface. Those that go round it must cancel each other.
    pub(crate) fn new(paths: impl IntoIterator<Item = Path>, patch: &Patch) -> Result<Self> {
        let mut cycles = Self::default();
        let mut band = Path::default();
        for path in paths {
            let wrap = path.wrap(patch);
            if wrap == Uv::zeros() {
                cycles.push(path);
            } else if band.strokes.is_empty() {
                band = path;
            } else {
                splice(&mut band, path, wrap, patch);
            }
        }
        let unpaired = ErrorKind::Invalid("a loop goes round the surface and bounds nothing");
        ensure(band.wrap(patch) == Uv::zeros(), unpaired)?;
        cycles.push(band);
        Ok(cycles)
    }

    pub(crate) fn push(&mut self, path: Path) {
        if !path.strokes.is_empty() {
            let extent = path.extent();
            self.cycles.push(Cycle { path, extent });
        }
    }

    /// Counts each point of a bounded patch `times` more.
    pub(crate) fn add_whole(&mut self, patch: &Patch, times: i32) {
        let [u, v] = &patch.ranges;
        let mut whole = Path::around([Uv::new(u.min, v.min), Uv::new(u.max, v.max)]);
        if times < 0 {
            whole.reverse();
        }
        (0..times.abs()).for_each(|_| self.push(whole.clone()));
    }

    /// The signed area in the parameters.
    pub(crate) fn parameter_area(&self) -> f64 {
        self.cycles.iter().map(|cycle| cycle.path.area()).sum()
    }

    /// How often the point of the surface at `uv` is counted.
    pub(crate) fn count(&self, uv: Uv, patch: &Patch) -> i32 {
        // Points of interest tend to lie exactly on a seam or a pole, where the links run.
        let point = Uv::from_fn(|axis, _| {
            let range = &patch.ranges[axis];
            let nudge = [7.3e-10, 6.1e-10][axis] * range.width().min(1.0 + uv[axis].abs());
            let room = range.confine(uv[axis] + nudge) == uv[axis] + nudge;
            uv[axis] + if room { nudge } else { -nudge }
        });
        let mut count = 0;
        for Cycle { path, extent } in &self.cycles {
            let margin = (extent[1] - extent[0]) * 0.1;
            let (low, high) = (extent[0] - margin, extent[1] + margin);
            let copies = |axis: usize| {
                let range = &patch.ranges[axis];
                let period = if range.periodic { range.width() } else { 0.0 };
                let first = point[axis] + range.turns_in(low[axis] - point[axis]);
                (0..if range.periodic { 64 } else { 1 })
                    .map(move |turn| first + f64::from(turn) * period)
                    .skip_while(move |value| *value < low[axis])
                    .take_while(move |value| *value <= high[axis])
            };
            for u in copies(0) {
                count += copies(1).map(|v| path.winding(Uv::new(u, v))).sum::<i32>();
            }
        }
        count
    }
}

/// Goes from the end of `band` to `path`, along it, and back the same way a period on. On the
/// surface the way there and the way back cancel.
fn splice(band: &mut Path, mut path: Path, wrap: Uv, patch: &Patch) {
    let from = band.end();
    let turns = patch.turns_in(from - path.start());
    path.strokes
        .iter_mut()
        .for_each(|stroke| stroke.shift(turns));
    let corner = Uv::new(from.x, path.start().y);
    band.line_to(corner);
    band.line_to(path.start());
    band.strokes.append(&mut path.strokes);
    band.line_to(corner + wrap);
    band.line_to(from + wrap);
}

impl Path {
    /// The parameter along which the path goes round the surface, if it does.
    pub(crate) fn round_axis(&self, patch: &Patch) -> Option<usize> {
        self.wrap(patch).iter().position(|turns| *turns != 0.0)
    }

    /// For a path that goes round along `axis`: whether greater values of the other parameter are
    /// on its left.
    pub(crate) fn looks_up(&self, axis: usize) -> bool {
        (self.end()[axis] > self.start()[axis]) == (axis == 0)
    }

    /// The way back round, with the other parameter held at `level`.
    pub(crate) fn return_at(&self, axis: usize, level: f64, patch: &Patch) -> Self {
        let mut ends = [self.start() + self.wrap(patch), self.start()];
        ends.iter_mut().for_each(|end| end[1 - axis] = level);
        Self::through(&ends)
    }

    /// For a path that goes round along `axis`: the nearest of `levels` on its left, or else on its
    /// right.
    pub(crate) fn nearest_level(&self, axis: usize, levels: &[f64]) -> Option<(f64, bool)> {
        let (own, up) = (self.level(axis), self.looks_up(axis));
        let on_left = |level: f64| (level > own) == up;
        let rank = |level: f64| (!on_left(level), (level - own).abs());
        let finite = levels.iter().copied().filter(|level| level.is_finite());
        let nearest = finite.reduce(|a, b| if rank(b) < rank(a) { b } else { a })?;
        Some((nearest, on_left(nearest)))
    }
}
