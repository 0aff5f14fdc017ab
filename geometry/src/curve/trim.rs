//! Parts of curves.

use super::{Curve, Nesting, Shape};
use crate::error::require_finite;
use crate::numeric::clamp;
use crate::{ErrorKind, Point, Result, sign};

/// Where a curve is cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trim {
    /// At a parameter.
    Parameter(f64),
    /// Where it is nearest to a point.
    Point(Point),
}

/// Cuts nearer to each other than this many millimetres leave the whole of a closed curve.
const SAME_CUT: f64 = 1e-6;

/// The part of its range by which a parameter may overshoot through rounding.
const OVERSHOOT: f64 = 1e-4;

impl Curve {
    /// The part from one cut to the other, with a parameter that starts at zero.
    ///
    /// On a closed curve `sense` says which way round to go, and equal cuts leave a full turn. On
    /// an open curve there is only one way.
    pub fn trimmed(&self, from: Trim, to: Trim, sense: bool) -> Result<Self> {
        let nesting = Nesting::over([self.nesting()], 1)?;
        let [from, to] = match (from, to) {
            (Trim::Parameter(a), Trim::Parameter(b)) => {
                self.own_parameters([a, b]).map(Trim::Parameter)
            }
            _ => [from, to],
        };
        let [start, end] = [self.parameter_of(from)?, self.parameter_of(to)?];
        let Some(period) = self.period() else {
            return Ok(self.part(start, end - start, nesting));
        };
        let sweep = ((end - start) * sign(sense)).rem_euclid(period);
        let whole = match (from, to) {
            _ if sweep < 1e-9 * period => true,
            (Trim::Point(from), Trim::Point(to)) => (to - from).norm() < SAME_CUT,
            _ => sweep < OVERSHOOT * period && (end - start).abs() > 0.5 * period,
        };
        let sweep = if whole { period } else { sweep };
        let min = self.range()[0];
        let start = min + (start - min).rem_euclid(period);
        Ok(self.part(start, sweep * sign(sense), nesting))
    }

    /// The same curve, run the other way. If bounded, its parameter starts at zero.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let [min, max] = self.range();
        if self.is_bounded() {
            return self.part(max, min - max, self.nesting());
        }
        let shape = Shape::Part {
            basis: self.clone(),
            start: 0.0,
            sign: -1.0,
        };
        Self {
            label: self.label,
            ..Self::assemble(shape, [min, max], false, self.nesting())
        }
    }

    /// The point at a parameter.
    pub fn point_at(&self, t: f64) -> Result<Point> {
        let point = self.point(self.parameter_of(Trim::Parameter(t))?);
        require_finite(point.iter()).map(|()| point)
    }

    /// The part between two vertices, as an edge takes it.
    pub(crate) fn between(&self, from: Point, to: Point, sense: bool) -> Result<Self> {
        if self.is_bounded() && self.period().is_none() {
            // Most edges take all of their curve, and then nothing need be searched.
            let [start, end] = self.ends()?;
            let [first, last] = if sense { [from, to] } else { [to, from] };
            let miss = (first - start).norm().max((last - end).norm());
            // One vertex at both ends: the curve nearly closes, or is so short that they were merged.
            let from_end = (from - start).norm().min((from - end).norm());
            let one_vertex = from == to && from_end <= 0.5 * (end - start).norm() + SAME_CUT;
            if miss <= 1e-9 * (end - start).norm() || one_vertex {
                return Ok(if sense { self.clone() } else { self.reversed() });
            }
        }
        self.trimmed(Trim::Point(from), Trim::Point(to), sense)
    }

    fn parameter_of(&self, trim: Trim) -> Result<f64> {
        let [min, max] = self.range();
        let t = match trim {
            Trim::Parameter(t) => t,
            Trim::Point(point) => {
                require_finite(point.iter())?;
                self.nearest_parameter(&point)
            }
        };
        require_finite([&t])?;
        if self.period().is_some() {
            return Ok(t);
        }
        let fit = |t: f64| {
            Some(clamp(t, min, max)).filter(|inside| (t - inside).abs() <= OVERSHOOT * (max - min))
        };
        fit(t).ok_or(ErrorKind::Invalid("a parameter is outside the curve's range").into())
    }

    /// Two parameters of this curve. Some exporters give those of the curve it was trimmed from,
    /// which shows when they do not fit otherwise.
    pub(crate) fn own_parameters(&self, given: [f64; 2]) -> [f64; 2] {
        let [min, max] = self.range();
        let fits = |t: &f64| (t - clamp(*t, min, max)).abs() <= OVERSHOOT * (max - min);
        match &self.data.shape {
            Shape::Part { start, sign, .. } if !given.iter().all(fits) => {
                let shifted = given.map(|t| (t - start) * sign);
                if shifted.iter().all(fits) {
                    shifted
                } else {
                    given
                }
            }
            _ => given,
        }
    }

    /// The part from `start` over the signed `sweep`.
    fn part(&self, start: f64, sweep: f64, nesting: Nesting) -> Self {
        let [min, max] = self.range();
        let direction = sign(sweep >= 0.0);
        let inside = |t: f64| (min..=max).contains(&t);
        let shape = match &self.data.shape {
            Shape::Part {
                basis,
                start: origin,
                sign,
            } if inside(start) && inside(start + sweep) => Shape::Part {
                basis: basis.clone(),
                start: origin + sign * start,
                sign: sign * direction,
            },
            _ => Shape::Part {
                basis: self.clone(),
                start,
                sign: direction,
            },
        };
        let closed = (self.period()).is_some_and(|period| sweep.abs() > period * (1.0 - 1e-7));
        Self {
            label: self.label,
            ..Self::assemble(shape, [0.0, sweep.abs()], closed, nesting)
        }
    }
}
