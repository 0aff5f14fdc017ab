//! The interval of one surface parameter.

use std::borrow::Cow;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::Curve;
use crate::numeric::clamp;

/// No path on a surface is followed through more knots than this in one step.
const MOST_KNOTS: i64 = 1 << 16;

#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub(crate) min: f64,
    pub(crate) max: f64,
    /// The surface closes up, and the parameter may run on into the next turn.
    pub(crate) periodic: bool,
    /// Where smooth pieces start, ascending from `min`. None if there are no ends.
    pub(crate) knots: Cow<'static, [f64]>,
    /// The values at which the other parameter does not move the point.
    pub(crate) poles: Vec<f64>,
}

impl Range {
    pub(crate) const ENDLESS: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);

    pub(crate) const TURN: Self = Self {
        min: 0.0,
        max: TAU,
        periodic: true,
        knots: Cow::Borrowed(&[0.0, FRAC_PI_2, PI, 3.0 * FRAC_PI_2]),
        poles: Vec::new(),
    };

    pub(crate) const fn between(min: f64, max: f64) -> Self {
        Self {
            min,
            max,
            periodic: false,
            knots: Cow::Borrowed(&[]),
            poles: Vec::new(),
        }
    }

    pub(crate) fn of_pieces([min, max]: [f64; 2], inner: impl Iterator<Item = f64>) -> Self {
        Self {
            knots: std::iter::once(min).chain(inner).collect(),
            ..Self::between(min, max)
        }
    }

    pub(crate) fn of_curve(curve: &Curve) -> Self {
        let Ok(limits) = curve.limits() else {
            return Self::ENDLESS;
        };
        let cuts = curve.cuts(limits);
        Self {
            periodic: curve.period().is_some(),
            ..Self::of_pieces(limits, cuts[1..cuts.len() - 1].iter().copied())
        }
    }

    pub(crate) fn width(&self) -> f64 {
        self.max - self.min
    }

    /// The whole number of turns that is nearest to `difference`, as a difference.
    #[inline]
    pub(crate) fn turns_in(&self, difference: f64) -> f64 {
        match self.periodic && difference.abs() > 0.5 * self.width() {
            true => (difference / self.width()).round() * self.width(),
            false => 0.0,
        }
    }

    /// The same place, in the first turn.
    #[inline]
    pub(crate) fn reduce(&self, value: f64) -> f64 {
        value - self.turns_in(value - self.min.midpoint(self.max))
    }

    /// The nearest value at which there is surface.
    #[inline]
    pub(crate) fn confine(&self, value: f64) -> f64 {
        match self.periodic {
            true => value,
            false => clamp(value, self.min, self.max),
        }
    }

    /// The knots of every turn that lie strictly between two values, ascending.
    pub(crate) fn knots_between(&self, a: f64, b: f64) -> impl Iterator<Item = f64> {
        let (low, high) = (a.min(b), a.max(b));
        let count = self.knots.len() as i64;
        // Knots are numbered through all turns; this counts those before `value`.
        let before = |value: f64| {
            let turns = match self.periodic {
                true => clamp(((value - self.min) / self.width()).floor(), -1e9, 1e9),
                false => 0.0,
            };
            let shift = if self.periodic {
                turns * self.width()
            } else {
                0.0
            };
            turns as i64 * count + self.knots.partition_point(|k| *k + shift < value) as i64
        };
        let (first, last) = (before(low), before(high));
        let knot = move |index: i64| {
            self.knots[index.rem_euclid(count) as usize]
                + index.div_euclid(count) as f64 * self.width()
        };
        (first..last.min(first + MOST_KNOTS))
            .map(knot)
            .filter(move |knot| low < *knot && *knot < high)
    }

    pub(crate) fn is_pole(&self, value: f64) -> bool {
        let near = |pole: &f64| (pole - value).abs() <= 1e-9 * pole.abs().max(1.0);
        self.poles.iter().any(near)
    }
}
