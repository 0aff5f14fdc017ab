//! Which part of its surface a face takes.
//!
//! Exporters get the directions of loops wrong, so those decide only where nothing else can: on a
//! surface without a rim.

use super::{Cycles, Fit, Path, Ring};
use crate::error::{ensure, require};
use crate::surface::Patch;
use crate::{ErrorKind, Measure, Point, Result, Surface, Uv};

#[derive(Debug)]
pub(crate) struct Domain {
    pub(crate) surface: Surface,
    /// Each has the face on its left, in the parameters.
    pub(crate) rings: Vec<Ring>,
    pub(crate) cycles: Cycles,
    pub(crate) fit: Fit,
}

impl Domain {
    /// From rings that are said to have the face on their left, and the points of vertex loops.
    pub(crate) fn new(surface: Surface, mut rings: Vec<Ring>, apexes: &[Point]) -> Result<Self> {
        let patch = surface.patch();
        let (mut round, mut plain): (Vec<_>, Vec<_>) =
            (rings.iter_mut()).partition(|ring| ring.path.round_axis(patch).is_some());
        let mut lid = None;
        match &mut round[..] {
            [] => orient_plain(&mut plain, patch)?,
            [ring] => lid = Some(find_lid(ring, &surface, apexes)?),
            [first, second] => orient_band(first, second, patch),
            _ => require(false, "more than two of its loops go round the surface")?,
        }
        if !round.is_empty() {
            plain.iter_mut().for_each(|ring| turn(ring, false));
        }
        let paths = rings.iter().map(|ring| ring.path.clone());
        let mut cycles = Cycles::new(paths.chain(lid), patch)?;
        if rings.is_empty() {
            cycles.push(Path::around(surface.extent()?));
        } else if patch.is_closed() && is_rest_of_surface(&cycles, &rings, patch) {
            cycles.add_whole(patch, 1);
        }
        let mut fit = Fit::default();
        rings.iter().for_each(|ring| fit.add(&ring.fit));
        Ok(Self {
            surface,
            rings,
            cycles,
            fit,
        })
    }

    /// Of a face that has shrunk to a line or a point.
    pub(crate) fn empty(surface: Surface) -> Self {
        Self {
            surface,
            rings: Vec::new(),
            cycles: Cycles::default(),
            fit: Fit::default(),
        }
    }

    pub(crate) fn contains(&self, uv: Uv) -> bool {
        let patch = self.surface.patch();
        // The apex of a cone has surface on both sides.
        let below = || patch.confine(uv - Uv::new(0.0, 1e-7 * (1.0 + uv.y.abs())));
        self.cycles.count(uv, patch) > 0
            || (patch.ranges[1].is_pole(uv.y) && self.cycles.count(below(), patch) > 0)
    }

    pub(crate) fn area(&self) -> Result<Measure> {
        let area = self.cycles.area(&self.surface, self.fit.area_error())?;
        check_area(&area).map(|()| area)
    }
}

pub(super) fn check_area(area: &Measure) -> Result<()> {
    let fault = ErrorKind::Invalid("its holes are larger than its outer boundary");
    ensure(area.amount() >= -area.error() - 1e-9, fault)
}

/// Makes a ring that does not go round anticlockwise, or clockwise.
fn turn(ring: &mut Ring, anticlockwise: bool) {
    if (ring.path.area() > 0.0) != anticlockwise {
        ring.reverse();
    }
}

/// The largest ring is the outer one, and those inside it are holes.
fn orient_plain(rings: &mut [&mut Ring], patch: &Patch) -> Result<()> {
    let areas: Vec<f64> = rings.iter().map(|ring| ring.path.area()).collect();
    let largest = (0..rings.len()).max_by(|a, b| areas[*a].abs().total_cmp(&areas[*b].abs()));
    let Some(largest) = largest else {
        return Ok(());
    };
    let clockwise = areas[largest] < 0.0;
    if clockwise && patch.is_closed() && may_be_a_hole(rings[largest], areas[largest], patch) {
        rings.iter_mut().for_each(|ring| turn(ring, false));
        return Ok(());
    }
    let mut outer = None;
    for index in (0..rings.len()).filter(|index| *index != largest) {
        // One that runs like the outer ring may be a separate piece of the face.
        let separate = (areas[index] < 0.0) == clockwise && {
            let outer = match &mut outer {
                Some(outer) => outer,
                empty => empty.insert(Cycles::new([rings[largest].path.clone()], patch)?),
            };
            let strokes = &rings[index].path.strokes;
            let probes = strokes.iter().map(|stroke| stroke.at(0.1).0);
            2 * probes.filter(|uv| outer.count(*uv, patch) == 0).count() > strokes.len()
        };
        if (areas[index] > 0.0) != separate {
            rings[index].reverse();
        }
    }
    if clockwise {
        rings[largest].reverse();
    }
    Ok(())
}

/// Whether a clockwise ring on a closed surface is to be believed. A sliver's direction is noise,
/// and a torus has an outside.
fn may_be_a_hole(ring: &Ring, area: f64, patch: &Patch) -> bool {
    let [low, high] = ring.path.extent();
    let [u, v] = &patch.ranges;
    let size = (high - low).component_div(&Uv::new(u.width(), v.width()));
    let sliver = area.abs() < 1e-4 * size.norm_squared() * u.width() * v.width();
    !(sliver || (ring.outer && u.periodic && v.periodic))
}

/// Whether the cycles on a closed surface count the face zero times and the rest minus once.
fn is_rest_of_surface(cycles: &Cycles, rings: &[Ring], patch: &Patch) -> bool {
    let [u, v] = &patch.ranges;
    let share = cycles.parameter_area() / (u.width() * v.width());
    // A seam that is written as two edges runs from pole to pole and encloses nothing.
    let is_seam = |ring: &Ring| {
        let [low, high] = ring.path.extent();
        let spans = |axis: usize| {
            let range = &patch.ranges[axis];
            !range.periodic && high[axis] - low[axis] > 0.999 * range.width()
        };
        spans(0) || spans(1)
    };
    share < 0.0 || (share < 1e-6 && rings.iter().all(is_seam))
}

/// Two rings that go round look at each other. On a torus they do so either way.
fn orient_band(first: &mut Ring, second: &mut Ring, patch: &Patch) {
    let Some(axis) = first.path.round_axis(patch) else {
        return;
    };
    let across = &patch.ranges[1 - axis];
    if across.periodic && across.poles.is_empty() {
        return;
    }
    let [low, high] = [&*first, &*second].map(|ring| across.reduce(ring.path.level(axis)));
    for (ring, lower) in [(first, low < high), (second, low >= high)] {
        if ring.path.looks_up(axis) != lower {
            ring.reverse();
        }
    }
}

/// The way back for a lone ring that goes round: along a pole, a vertex loop or the surface's end.
fn find_lid(ring: &mut Ring, surface: &Surface, apexes: &[Point]) -> Result<Path> {
    let patch = surface.patch();
    let axis = ring.path.round_axis(patch).unwrap_or(0);
    let across = &patch.ranges[1 - axis];
    let apexes = || Vec::from_iter(apexes.iter().map(|apex| surface.locate(apex)[1 - axis]));
    let ends = if across.periodic {
        &[][..]
    } else {
        &[across.min, across.max]
    };
    let (level, on_left) = (ring.path.nearest_level(axis, &across.poles))
        .or_else(|| ring.path.nearest_level(axis, &apexes()))
        .or_else(|| ring.path.nearest_level(axis, ends))
        .ok_or(ErrorKind::Invalid(
            "a loop goes round the surface and bounds nothing",
        ))?;
    if !on_left {
        ring.reverse();
    }
    Ok(ring.path.return_at(axis, level, patch))
}
