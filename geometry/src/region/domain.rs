//! Which part of its surface a face takes.
//!
//! Exporters get the directions of loops wrong, so those decide only where nothing else can: on a
//! surface without a rim.

use super::{Cycles, Fit, Path, Ring, Role};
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
    /// Only the direction of its rings says that the face is not the rest of the surface.
    pub(crate) two_sided: bool,
}

impl Domain {
    /// From rings that are said to have the face on their left. `witnesses` are points known to be
    /// in the face: those of vertex loops, and one of each seam.
    pub(crate) fn new(surface: Surface, mut rings: Vec<Ring>, witnesses: &[Point]) -> Result<Self> {
        let mut cycles = arrange(&surface, &mut rings, witnesses)?;
        let outside = |point: &Point| cycles.count(surface.locate(point), surface.patch()) <= 0;
        if surface.is_closed() && !witnesses.is_empty() && witnesses.iter().all(outside) {
            for ring in &mut rings {
                ring.reverse();
                ring.role = Role::Unknown;
            }
            cycles = arrange(&surface, &mut rings, witnesses)?;
        }
        let mut fit = Fit::default();
        rings.iter().for_each(|ring| fit.add(&ring.fit));
        Ok(Self {
            two_sided: surface.is_closed() && witnesses.is_empty() && !rings.is_empty(),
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
            two_sided: false,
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

/// Turns the rings so that the face is on their left, and closes them into cycles.
fn arrange(surface: &Surface, rings: &mut [Ring], witnesses: &[Point]) -> Result<Cycles> {
    let patch = surface.patch();
    let (mut round, mut plain): (Vec<_>, Vec<_>) =
        (rings.iter_mut()).partition(|ring| ring.path.round_axis(patch).is_some());
    let mut lid = None;
    match &mut round[..] {
        [] => orient_plain(&mut plain, surface)?,
        [ring] => lid = Some(find_lid(ring, surface, witnesses)?),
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
    } else if patch.is_closed() && is_rest_of_surface(&cycles, rings, patch) {
        cycles.add_whole(patch, 1);
    }
    Ok(cycles)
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
fn orient_plain(rings: &mut [&mut Ring], surface: &Surface) -> Result<()> {
    let patch = surface.patch();
    let areas: Vec<f64> = rings.iter().map(|ring| ring.path.area()).collect();
    let largest = (0..rings.len()).max_by(|a, b| areas[*a].abs().total_cmp(&areas[*b].abs()));
    let Some(largest) = largest else {
        return Ok(());
    };
    let clockwise = areas[largest] < 0.0;
    if clockwise && surface.is_closed() && may_be_a_hole(rings[largest], areas[largest], patch) {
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
    match ring.role {
        Role::Enclosing => false,
        Role::Outer if u.periodic && v.periodic => false,
        _ => !sliver,
    }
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

/// The way back for a lone ring that goes round: along a pole, or the surface's end.
fn find_lid(ring: &mut Ring, surface: &Surface, witnesses: &[Point]) -> Result<Path> {
    let patch = surface.patch();
    let axis = ring.path.round_axis(patch).unwrap_or(0);
    let across = &patch.ranges[1 - axis];
    let level_of = |point| surface.locate(point)[1 - axis];
    let ends = match surface.extent() {
        Ok([low, high]) if !across.periodic || high[1 - axis] - low[1 - axis] < across.width() => {
            vec![low[1 - axis], high[1 - axis]]
        }
        _ => Vec::new(),
    };
    let mut lids = surface.poles(1 - axis);
    if lids.is_empty() {
        lids = ends;
    }
    // A pole may be too blunt to have been recognised, so a witness has the last word.
    let own = ring.path.level(axis);
    if let Some(witness) = witnesses.first().map(level_of).filter(|_| !across.periodic) {
        let on_its_side = |lid: &f64| (*lid > own) == (witness > own);
        if !lids.iter().any(on_its_side) {
            lids.extend([across.min, across.max]);
        }
        lids.retain(on_its_side);
    }
    let unbounded = ErrorKind::Invalid("a loop goes round the surface and bounds nothing");
    let (level, on_left) = ring.path.nearest_level(axis, &lids).ok_or(unbounded)?;
    if !on_left {
        ring.reverse();
    }
    Ok(ring.path.return_at(axis, level, patch))
}
