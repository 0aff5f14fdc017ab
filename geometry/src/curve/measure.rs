//! Length and polygon of a bounded curve.

use nalgebra::Vector4;

use super::Curve;
use crate::error::{Blame, ensure, require_positive};
use crate::numeric::quadrature::{Goal, integrate};
use crate::numeric::{lerp, spaced};
use crate::{Bounds, ErrorKind, Measure, Point, Result};

const LENGTH_GOAL: Goal = Goal {
    relative: 1e-8,
    absolute: 0.0,
    splits: 60,
};

/// How often a step may be halved for a polygon.
const CHORD_DEPTH: u32 = 12;

/// A straight line between two points of one smooth piece of a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chord {
    pub(crate) parameters: [f64; 2],
    pub(crate) ends: [Point; 2],
    /// How far the curve strays from it.
    pub(crate) sag: f64,
}

impl Chord {
    pub(crate) fn length(&self) -> f64 {
        (self.ends[1] - self.ends[0]).norm()
    }

    /// A box that holds the curve.
    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of_points(self.ends).widened(1.5 * self.sag)
    }
}

impl Curve {
    /// The length and its centroid.
    pub fn length(&self) -> Result<Measure> {
        let limits = self.limits()?;
        let (origin, size) = (self.point(limits[0]), self.rough_size());
        let reach = if size > 0.0 { size } else { 1.0 };
        let (mut total, mut error) = (Vector4::zeros(), 0.0);
        for piece in self.cuts(limits).windows(2) {
            let within = piece[0].midpoint(piece[1]);
            let mut density = |t| {
                let (point, tangent) = self.at(t, within);
                ((point - origin) / reach).push(1.0) * tangent.norm()
            };
            let (sum, doubt) = integrate(&mut density, piece[0], piece[1], LENGTH_GOAL);
            total += sum;
            error += doubt;
        }
        let length = Measure::about(&origin, 1, total.w, total.xyz() * reach);
        length.doubting(error, reach).finite().blame(self.label)
    }

    /// Points along the curve, so close that it strays at most `deflection` from their polyline.
    pub fn to_polyline(&self, deflection: f64) -> Result<Vec<Point>> {
        require_positive(deflection, "the deflection is not positive")?;
        let chords = self.chords(|chord| chord.sag <= deflection)?;
        let start = chords.first().map(|chord| chord.ends[0]);
        let rest = chords.iter().map(|chord| chord.ends[1]);
        Ok(start.into_iter().chain(rest).collect())
    }

    /// Chords from end to end, halved until each is `fine`.
    pub(crate) fn chords(&self, fine: impl Fn(&Chord) -> bool) -> Result<Vec<Chord>> {
        let mut chords = Vec::new();
        let mut pending = Vec::new();
        for piece in self.cuts(self.limits()?).windows(2) {
            pending.push(([piece[0], piece[1]], 0));
            while let Some(([from, to], depth)) = pending.pop() {
                let chord = self.chord(from, to);
                ensure(chord.sag.is_finite(), ErrorKind::NoConvergence).blame(self.label)?;
                if depth == CHORD_DEPTH || fine(&chord) {
                    chords.push(chord);
                } else {
                    let middle = from.midpoint(to);
                    pending.extend([([middle, to], depth + 1), ([from, middle], depth + 1)]);
                }
            }
        }
        Ok(chords)
    }

    fn chord(&self, from: f64, to: f64) -> Chord {
        let at = |fraction| self.at(lerp(from, to, fraction), from.midpoint(to)).0;
        let ends = [at(0.0), at(1.0)];
        let line = Self::segment(ends[0], ends[1]);
        let stray = |fraction| {
            let point = at(fraction);
            (line.point(line.nearest_parameter(&point)) - point).norm()
        };
        let [early, middle, late] = [0.25, 0.5, 0.75].map(stray);
        Chord {
            parameters: [from, to],
            ends,
            sag: if middle.is_nan() {
                middle
            } else {
                middle.max(early.max(late) / 0.75)
            },
        }
    }

    /// The points at `steps + 1` evenly spaced parameters of a bounded curve.
    pub(crate) fn samples(&self, steps: usize) -> impl Iterator<Item = Point> {
        let [min, max] = self.range();
        let steps = if self.is_straight() { 1 } else { steps };
        spaced(min, max, steps).map(|t| self.point(t))
    }

    /// The diagonal of the box of a few points.
    pub(crate) fn rough_size(&self) -> f64 {
        Bounds::of_points(self.samples(3)).diagonal()
    }
}
