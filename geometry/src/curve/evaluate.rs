//! Points and derivatives, and the smooth pieces between which they may jump.

use std::f64::consts::FRAC_PI_2;

use super::{Conic, Curve, Shape};
use crate::numeric::{clamp, root, spaced};
use crate::surface::Patch;
use crate::{Point, Uv, Vector};

/// A cut nearer to an end than this part of the interval would only make a sliver.
const SLIVER: f64 = 1e-10;

impl Curve {
    /// The point and derivative at `t` of the smooth piece that holds `within`.
    #[inline]
    pub(crate) fn at(&self, t: f64, within: f64) -> (Point, Vector) {
        let [min, max] = self.data.range;
        let turns = match self.data.closed && !(min..=max).contains(&within) {
            true => ((within - min) / (max - min)).floor() * (max - min),
            false => 0.0,
        };
        self.data.shape.at(t - turns, within - turns)
    }

    pub(crate) fn point(&self, t: f64) -> Point {
        self.at(t, t).0
    }

    /// The ascending parameters, both ends among them, that divide an interval into smooth pieces.
    /// No piece of a conic turns by much more than a right angle.
    pub(crate) fn cuts(&self, [from, to]: [f64; 2]) -> Vec<f64> {
        let mut cuts = Vec::with_capacity(8);
        cuts.push(from);
        self.push_cuts(from, to, &mut cuts);
        let margin = SLIVER * (to - from);
        cuts.dedup_by(|next, kept| *next <= *kept + margin || *next >= to - margin);
        cuts.push(to);
        cuts
    }

    /// Appends the cuts between two parameters, ascending.
    fn push_cuts(&self, from: f64, to: f64, cuts: &mut Vec<f64>) {
        let shape = &self.data.shape;
        let [min, max] = self.data.range;
        let period = match (self.period(), shape) {
            (None, _) | (_, Shape::Conic { .. }) => return shape.push_cuts(from, to, cuts),
            (Some(period), _) => period,
        };
        // A part is at most one turn long, so it lies in two turns at most.
        let first = ((from - min) / period).floor() * period;
        shape.push_cuts_from(from - first, max.min(to - first), first, cuts);
        if to > max + first {
            cuts.push(max + first);
            let next = first + period;
            shape.push_cuts_from(min, max.min(to - next), next, cuts);
        }
    }

    /// Into how many steps to divide a smooth piece so that each bends one way.
    pub(crate) fn steps(&self) -> usize {
        match &self.data.shape {
            Shape::Line(..) => 1,
            Shape::Conic { .. } => 2,
            Shape::Spline(spline) => 2 * spline.knots.degree - 1,
            Shape::Part { basis, .. } | Shape::Offset { basis, .. } => basis.steps(),
            Shape::Composite(parts) => parts.iter().fold(1, |most, p| most.max(p.1.steps())),
            Shape::OnSurface { path, .. } => path.steps().max(8),
        }
    }
}

impl Shape {
    pub(super) fn at(&self, t: f64, within: f64) -> (Point, Vector) {
        match self {
            Self::Line(point, step) => (point + step * t, *step),
            Self::Conic { kind, centre, x, y } => {
                let [f, g, df, dg] = kind.at(t);
                (centre + x * f + y * g, x * df + y * dg)
            }
            Self::Spline(spline) => spline.at(t, within),
            Self::Part { basis, start, sign } => {
                let (point, tangent) = basis.at(start + sign * t, start + sign * within);
                (point, tangent * *sign)
            }
            Self::Composite(segments) => {
                let after = segments.partition_point(|(start, _)| *start <= within);
                let (start, segment) = &segments[after.saturating_sub(1)];
                let [min, max] = segment.range();
                segment.at(t - start + min, clamp(within - start + min, min, max))
            }
            Self::Offset {
                basis,
                distance,
                reference,
            } => offset(basis, reference, *distance, t, within),
            Self::OnSurface {
                surface,
                path,
                origin,
                scale,
            } => {
                let (point, tangent) = path.at(t, within);
                let jet = surface.jet(origin + point.coords.xy().component_mul(scale));
                let rates = tangent.xy().component_mul(scale);
                (jet.point, jet.du * rates.x + jet.dv * rates.y)
            }
        }
    }

    /// Appends the cuts between two parameters, each increased by `shift`.
    fn push_cuts_from(&self, from: f64, to: f64, shift: f64, cuts: &mut Vec<f64>) {
        let known = cuts.len();
        self.push_cuts(from, to, cuts);
        cuts[known..].iter_mut().for_each(|cut| *cut += shift);
    }

    fn push_cuts(&self, from: f64, to: f64, cuts: &mut Vec<f64>) {
        match self {
            Self::Line(..) => {}
            Self::Conic { kind, .. } => kind.push_cuts(from, to, cuts),
            Self::Spline(spline) => cuts.extend(spline.knots.between(from, to)),
            Self::Offset { basis, .. } => basis.push_cuts(from, to, cuts),
            Self::Part { basis, start, sign } => {
                let known = cuts.len();
                let [a, b] = [from, to].map(|t| start + sign * t);
                basis.push_cuts(a.min(b), a.max(b), cuts);
                let added = &mut cuts[known..];
                added.iter_mut().for_each(|t| *t = (*t - start) * sign);
                if *sign < 0.0 {
                    added.reverse();
                }
            }
            Self::Composite(segments) => {
                let after = segments.partition_point(|(start, _)| *start <= from);
                let rest = segments[after.saturating_sub(1)..].iter();
                for (start, segment) in rest.take_while(|(start, _)| *start < to) {
                    cuts.extend((*start > from).then_some(*start));
                    let [min, max] = segment.range();
                    let [a, b] = [from, to].map(|t| clamp(t - start + min, min, max));
                    segment.data.shape.push_cuts_from(a, b, start - min, cuts);
                }
            }
            Self::OnSurface {
                surface,
                path,
                origin,
                scale,
            } => {
                for piece in path.cuts([from, to]).windows(2) {
                    let within = piece[0].midpoint(piece[1]);
                    let uv = |t| origin + path.at(t, within).0.coords.xy().component_mul(scale);
                    let known = cuts.len();
                    let stations = spaced(piece[0], piece[1], path.steps());
                    push_knot_crossings(surface.patch(), uv, stations, cuts);
                    cuts[known..].sort_by(f64::total_cmp);
                    cuts.push(piece[1]);
                }
            }
        }
    }
}

/// Appends the parameters at which a path crosses the surface's knot lines.
fn push_knot_crossings(
    patch: &Patch,
    path: impl Fn(f64) -> Uv,
    stations: impl Iterator<Item = f64> + Clone,
    cuts: &mut Vec<f64>,
) {
    for (from, to) in stations.clone().zip(stations.skip(1)) {
        let (start, end) = (path(from), path(to));
        for (axis, range) in patch.ranges.iter().enumerate() {
            for knot in range.knots_between(start[axis], end[axis]) {
                let [before, after] = [(from, start[axis] - knot), (to, end[axis] - knot)];
                cuts.push(root(|t| path(t)[axis] - knot, before, after));
            }
        }
        cuts.push(to);
    }
}

/// The sideways direction is differentiated numerically, which spares every curve a second
/// derivative and is good to ten digits.
fn offset(
    basis: &Curve,
    reference: &Vector,
    distance: f64,
    t: f64,
    within: f64,
) -> (Point, Vector) {
    let sideways = |tangent: Vector| reference.cross(&tangent).normalize() * distance;
    let [min, max] = basis.range();
    let step = 2e-6 * if basis.is_bounded() { max - min } else { 1.0 };
    let [before, after] = [t - step, t + step].map(|t| sideways(basis.at(t, within).1));
    let (point, tangent) = basis.at(t, within);
    (
        point + sideways(tangent),
        tangent + (after - before) / (2.0 * step),
    )
}

impl Conic {
    /// The two coordinates and their derivatives.
    #[inline]
    fn at(self, t: f64) -> [f64; 4] {
        match self {
            Self::Circle | Self::Ellipse => {
                let (sin, cos) = t.sin_cos();
                [cos, sin, -sin, cos]
            }
            Self::Parabola => [t * t, t, 2.0 * t, 1.0],
            Self::Hyperbola => [t.cosh(), t.sinh(), t.sinh(), t.cosh()],
        }
    }

    fn push_cuts(self, from: f64, to: f64, cuts: &mut Vec<f64>) {
        if matches!(self, Self::Circle | Self::Ellipse) {
            let pieces = clamp(((to - from) / FRAC_PI_2 - 0.01).ceil(), 1.0, 64.0) as usize;
            cuts.extend(spaced(from, to, pieces).take(pieces).skip(1));
        } else {
            let stations = (-40..=40).map(|index: i32| f64::from(index).sinh());
            cuts.extend(stations.filter(|t| from < *t && *t < to));
        }
    }
}
