//! The outer integral of Green's theorem: round the cycles.
//!
//! The integral of f over a region is that of `F dv` round its boundary, where F is the integral of
//! f along u from any fixed value.

use nalgebra::SVector;

use super::cycles::Cycle;
use super::density::{AREA, Base, Density, FLUX};
use super::domain::check_area;
use super::{Cycles, Domain, Stroke};
use crate::numeric::quadrature::{Goal, integrate};
use crate::numeric::{root, spaced};
use crate::surface::{Form, Patch};
use crate::{Measure, Point, Result, Surface, Uv, Vector, sign};

/// An error above this part of the area is worth a second, finer try.
const TOLERABLE: f64 = 3e-5;

/// What a face adds to the volume of a closed shell, about some origin.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Flux {
    /// The volume of the cone from the origin to the face, signed by the face's normal.
    pub(crate) volume: Measure,
    /// The integral of the normal.
    pub(crate) vector_area: Vector,
}

impl Flux {
    pub(crate) fn add(&mut self, other: &Self, factor: f64) {
        self.volume += other.volume.times(factor);
        self.vector_area += other.vector_area * factor;
    }
}

/// The integrals of a [`Density`], in the patch's coordinates.
struct Sums<const N: usize> {
    values: SVector<f64, N>,
    error: f64,
    origin: Point,
    reach: f64,
}

impl<const N: usize> Sums<N> {
    fn vector(&self, first: usize) -> Vector {
        Vector::new(
            self.values[first],
            self.values[first + 1],
            self.values[first + 2],
        )
    }

    fn area(&self, surface: &Surface, doubt: f64) -> Result<Measure> {
        let error = self.error + doubt / surface.place().scale().powi(2);
        Measure::about(&self.origin, 2, self.values[0], self.vector(1) * self.reach)
            .doubting_near(&self.origin, error, self.reach)
            .transformed(surface.place())
            .finite()
    }
}

impl Cycles {
    /// The area, each point as often as it is counted. `doubt` is an area that may be amiss.
    pub(crate) fn area(&self, surface: &Surface, doubt: f64) -> Result<Measure> {
        let patch = surface.patch();
        let start = |cycle: &Cycle| patch.jet(cycle.path.start()).point;
        let origin = self.cycles.first().map_or_else(Point::origin, start);
        self.sums::<AREA>(patch, origin).area(surface, doubt)
    }

    fn sums<const N: usize>(&self, patch: &Patch, origin: Point) -> Sums<N> {
        let precision = if patch.is_elementary() { 1e-8 } else { 1e-6 };
        let reach = self.reach(patch, &origin);
        let first = self.sums_within(&Density {
            patch,
            origin,
            reach,
            precision,
        });
        // A sliver is the small difference of large strips, and needs them more exactly.
        let shortfall = first.error / (TOLERABLE * first.values[0].abs());
        if shortfall > 1.0 {
            let precision = precision * (0.01 / shortfall).max(1e-6);
            let second = self.sums_within(&Density {
                patch,
                origin,
                reach,
                precision,
            });
            if second.error < first.error {
                return second;
            }
        }
        first
    }

    fn sums_within<const N: usize>(&self, density: &Density<N>) -> Sums<N> {
        let mut sums = Sums {
            values: SVector::zeros(),
            error: 0.0,
            origin: density.origin,
            reach: density.reach,
        };
        for cycle in &self.cycles {
            add_cycle(&mut sums, density, cycle);
        }
        sums
    }

    /// Roughly how far the cycles get from `origin`.
    fn reach(&self, patch: &Patch, origin: &Point) -> f64 {
        let mut reach = f64::MIN_POSITIVE;
        for Cycle { path, .. } in &self.cycles {
            for stroke in path.strokes.iter().step_by(path.strokes.len().div_ceil(4)) {
                let uv = stroke.at(stroke.span[0].midpoint(stroke.span[1])).0;
                reach = reach.max((patch.jet(uv).point - origin).norm_squared());
            }
        }
        reach.sqrt()
    }
}

impl Domain {
    /// The area, and the flux about `origin` for the normal `du × dv`.
    ///
    /// The flux takes in the ribbons between the edges and the surface, so that the faces of a
    /// shell leave no cracks, however loosely the edges fit.
    pub(crate) fn area_and_flux(&self, origin: &Point) -> Result<(Measure, Flux)> {
        let place = self.surface.place();
        let sums = self
            .cycles
            .sums::<FLUX>(self.surface.patch(), place.source_of(origin));
        let area = sums.area(&self.surface, self.fit.area_error())?;
        check_area(&area)?;
        let reach = sums.reach;
        let (volume, moment) = (
            sums.values[4] * reach / 3.0,
            sums.vector(5) * (reach * reach / 4.0),
        );
        let mut flux = Flux {
            volume: Measure::about(&sums.origin, 3, volume, moment)
                .doubting_near(&sums.origin, sums.error * reach / 3.0, reach)
                .transformed(place),
            vector_area: place.vector(&sums.vector(8)) * place.scale(),
        };
        let (mut volume, mut moment) = (0.0, Vector::zeros());
        for (point, area) in self.rings.iter().flat_map(|ring| &ring.ribbon) {
            let (position, area) = (point - origin, area * sign(!place.is_mirror()));
            volume += position.dot(&area) / 3.0;
            moment += position * (position.dot(&area) / 4.0);
            flux.vector_area += area;
        }
        // To leave the cracks open would be another reading of the same file.
        let doubt = volume.abs() + self.fit.gap * self.fit.area_error();
        flux.volume += Measure::about(origin, 3, volume, moment).doubting_near(
            origin,
            doubt,
            reach * place.scale(),
        );
        Ok((area, flux))
    }
}

fn add_cycle<const N: usize>(sums: &mut Sums<N>, density: &Density<N>, cycle: &Cycle) {
    let patch = density.patch;
    let [low, high] = cycle.extent;
    let size = high - low;
    let jet = patch.jet(patch.confine(low.lerp(&high, 0.45)));
    let box_area = jet.du.cross(&jet.dv).norm() * size.product();
    let goal = Goal {
        relative: density.precision,
        absolute: 0.01 * density.precision * box_area,
        splits: 24,
    };
    sums.error += 1e-14 * box_area;
    let along = strip_axis(patch, cycle);
    let across = 1 - along;
    let (base, mut cuts, mut total) = (
        Base::at(along, low[along]),
        Vec::new(),
        SVector::<f64, N>::zeros(),
    );
    for stroke in &cycle.path.strokes {
        let [near, far] = stroke.extent();
        let rise = (far - near)[across] / size[across];
        // Such a stroke lies along the strips, or along the line at which they start.
        let share = rise * (far - low)[along] / size[along];
        if share.is_nan() || share < 1e-13 {
            continue;
        }
        // The knots that strips cross bend F less than the others.
        find_cuts(
            stroke,
            patch,
            &[across, along][..1 + usize::from(rise > 1e-4)],
            &mut cuts,
        );
        let mut inner_error: f64 = 0.0;
        let mut integrand = |s: f64| {
            let (uv, rate) = stroke.at(s);
            let (strip, error) = density.strip(&base, uv);
            inner_error = inner_error.max(error);
            strip * rate[across]
        };
        let mut start = stroke.span[0];
        for end in cuts.iter().copied().chain([stroke.span[1]]) {
            let (sum, error) = integrate(&mut integrand, start, end, goal);
            total += sum;
            sums.error += error;
            start = end;
        }
        sums.error += inner_error * (far - near)[across];
    }
    if along == 1 {
        // Exchanging the parameters reverses both the cycle and the normal, and the flux has both.
        total.rows_mut(0, AREA).neg_mut();
    }
    sums.values += total;
}

/// The parameter along which strips cross fewer knots. Along the other, a long fillet would cost
/// the square of its spans.
fn strip_axis(
    patch: &Patch,
    Cycle {
        extent: [low, high],
        ..
    }: &Cycle,
) -> usize {
    let knots = |axis: usize| {
        patch.ranges[axis]
            .knots_between(low[axis], high[axis])
            .count()
    };
    usize::from(matches!(patch.form, Form::Spline(_)) && knots(1) < knots(0))
}

/// Where a stroke crosses the knot lines of some parameters, in its own order.
fn find_cuts(stroke: &Stroke, patch: &Patch, axes: &[usize], cuts: &mut Vec<f64>) {
    cuts.clear();
    if patch.is_elementary() {
        return;
    }
    let [from, to] = stroke.span;
    let stations = spaced(from, to, stroke.degree).map(|s| (s, stroke.at(s).0));
    for ((before, start), (after, end)) in stations.clone().zip(stations.skip(1)) {
        for &axis in axes {
            let range = &patch.ranges[axis];
            let along = |uv: Uv| uv[axis];
            if (along(end) - along(start)).abs() < 1e-9 * range.width() {
                continue;
            }
            // A knot that a station hits exactly belongs to the step that starts there.
            let lead = along(start) - 1e-9 * (along(end) - along(start));
            for knot in range.knots_between(lead, along(end)) {
                let beyond = |s: f64| along(stroke.at(s).0) - knot;
                cuts.push(root(
                    beyond,
                    (before, along(start) - knot),
                    (after, along(end) - knot),
                ));
            }
        }
    }
    let direction = sign(from < to);
    cuts.sort_by(|a, b| (a * direction).total_cmp(&(b * direction)));
    cuts.dedup_by(|a, b| (*a - *b).abs() < 1e-7);
    cuts.retain(|s| (s - from) * direction > 1e-7 && (to - s) * direction > 1e-7);
}
