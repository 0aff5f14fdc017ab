//! Knot vectors and their basis functions.

use std::iter::repeat_n;

use crate::error::{ensure, require, require_finite};
use crate::{ErrorKind, Result};

/// One more than the highest degree.
pub(crate) const MAX_ORDER: usize = 32;

/// The knots of a B-spline in one parameter, in the forms of ISO 10303-42.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Knots {
    /// Knots as listed. The ends need not be clamped.
    Explicit {
        /// The distinct values, ascending.
        values: Vec<f64>,
        /// How often each value counts.
        multiplicities: Vec<usize>,
    },
    /// Single knots one apart, starting at minus the degree.
    Uniform,
    /// Knots one apart from zero, clamped at both ends.
    QuasiUniform,
    /// Bézier pieces, each one long, from zero.
    Bezier,
}

impl Knots {
    fn expand(&self, degree: usize, points: usize) -> Result<Vec<f64>> {
        let count = points + degree + 1;
        let generate = |knot: &dyn Fn(usize) -> f64| Ok((0..count).map(knot).collect());
        match self {
            Self::Uniform => generate(&|index| index as f64 - degree as f64),
            Self::QuasiUniform => generate(&|i| (i.clamp(degree, points) - degree) as f64),
            Self::Bezier => {
                let whole = (points - 1).is_multiple_of(degree);
                require(whole, "the control points do not make whole Bézier pieces")?;
                generate(&|index| ((index.clamp(1, points) - 1) / degree) as f64)
            }
            Self::Explicit {
                values,
                multiplicities,
            } => {
                let paired = values.len() == multiplicities.len();
                require(paired, "knots and multiplicities differ in number")?;
                require_finite(values)?;
                require(values.is_sorted(), "the knots do not ascend")?;
                let total = (multiplicities.iter()).try_fold(0usize, |sum, m| sum.checked_add(*m));
                require(
                    total == Some(count),
                    "the number of knots does not suit the degree and the control points",
                )?;
                let mut knots = Vec::with_capacity(count);
                for (value, multiplicity) in values.iter().zip(multiplicities) {
                    knots.extend(repeat_n(value, *multiplicity));
                }
                Ok(knots)
            }
        }
    }
}

/// A checked knot vector, with each knot as often as it counts.
#[derive(Clone, Debug)]
pub(crate) struct KnotVector {
    pub(crate) degree: usize,
    knots: Vec<f64>,
    /// The indices of the knots that start the first and the last span of some length.
    spans: [usize; 2],
}

/// The basis functions that are not zero on one span, and their derivatives.
pub(crate) struct Basis<const N: usize> {
    pub(crate) values: [f64; N],
    pub(crate) slopes: [f64; N],
}

impl KnotVector {
    pub(crate) fn new(degree: usize, points: usize, knots: &Knots) -> Result<Self> {
        require(degree > 0, "the degree is zero")?;
        let too_high = ErrorKind::Unsupported("the degree is above 31");
        ensure(degree < MAX_ORDER, too_high)?;
        require(points > degree, "too few control points for the degree")?;
        let knots = knots.expand(degree, points)?;
        let mut spans = (degree..points).filter(|&span| knots[span] < knots[span + 1]);
        let first = (spans.next()).ok_or(ErrorKind::Invalid("the knots span no interval"))?;
        let spans = [first, spans.next_back().unwrap_or(first)];
        require_finite([&(knots[points + degree] - knots[0])])?;
        Ok(Self {
            degree,
            knots,
            spans,
        })
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        [self.knots[self.spans[0]], self.knots[self.spans[1] + 1]]
    }

    /// The distinct knots strictly between two parameters and strictly inside the range.
    pub(crate) fn between(&self, from: f64, to: f64) -> impl Iterator<Item = f64> {
        let inner = &self.knots[self.spans[0] + 1..=self.spans[1]];
        let rest = &inner[inner.partition_point(|knot| *knot <= from)..];
        let distinct = rest.chunk_by(|a, b| a == b).map(|run| run[0]);
        distinct.take_while(move |knot| *knot < to)
    }

    /// The index of the first control point that acts at `t`.
    #[inline]
    pub(crate) fn first_point(&self, t: f64) -> usize {
        let inner = &self.knots[self.spans[0] + 1..=self.spans[1]];
        self.spans[0] + inner.partition_point(|knot| *knot <= t) - self.degree
    }

    /// The ends of the span in which the control points from `first` on act.
    #[inline]
    pub(crate) fn span_of(&self, first: usize) -> [f64; 2] {
        [
            self.knots[first + self.degree],
            self.knots[first + self.degree + 1],
        ]
    }

    /// For each first control point, a square of side `stride`: for each basis function, its
    /// coefficients in a variable that runs from -1 to 1 over the span.
    pub(crate) fn powers(&self, stride: usize) -> Vec<f64> {
        let degree = self.degree;
        let mut all = vec![0.0; (self.spans[1] - degree + 1) * stride * stride];
        let mut carried = vec![0.0; stride];
        for (first, table) in all.chunks_exact_mut(stride * stride).enumerate() {
            let [start, end] = self.span_of(first);
            if start == end {
                continue;
            }
            let local =
                |index: usize| (2.0 * self.knots[first + 1 + index] - start - end) / (end - start);
            // The recurrence of Cox and de Boor, on polynomials.
            table[0] = 1.0;
            for level in 1..=degree {
                carried.fill(0.0);
                for (index, function) in table.chunks_exact_mut(stride).take(level).enumerate() {
                    let (low, high) = (local(degree + index - level), local(degree + index));
                    let mut below = 0.0;
                    for (coefficient, carry) in
                        function.iter_mut().zip(&mut carried).take(level + 1)
                    {
                        let share = *coefficient / (high - low);
                        *coefficient = *carry + high * share - below;
                        *carry = below - low * share;
                        below = share;
                    }
                }
                table[level * stride..][..stride].copy_from_slice(&carried);
            }
        }
        all
    }

    /// The basis at `t` for the control points from `first` on. `N` must exceed the degree.
    #[inline]
    pub(crate) fn basis<const N: usize>(&self, first: usize, t: f64) -> Basis<N> {
        let knots = &self.knots[first + 1..];
        // A constant degree lets the compiler unroll the recurrence.
        match (N, self.degree) {
            (4, 1) => recur(knots, 1, t),
            (4, 2) => recur(knots, 2, t),
            (4, _) => recur(knots, 3, t),
            (8, 5) => recur(knots, 5, t),
            (_, degree) => recur(knots, degree, t),
        }
    }
}

/// The recurrence of Cox and de Boor. The span is from `knots[degree - 1]` to `knots[degree]`.
#[inline(always)]
fn recur<const N: usize>(knots: &[f64], degree: usize, t: f64) -> Basis<N> {
    let knots = &knots[..2 * degree];
    let (mut values, mut slopes) = ([0.0; N], [0.0; N]);
    values[0] = 1.0;
    for level in 1..degree + 1 {
        let (mut carried, mut previous) = (0.0, 0.0);
        for index in 0..level {
            let (low, high) = (knots[degree + index - level], knots[degree + index]);
            let share = values[index] / (high - low);
            values[index] = carried + (high - t) * share;
            carried = (t - low) * share;
            if level == degree {
                slopes[index] = degree as f64 * (previous - share);
                previous = share;
            }
        }
        values[level] = carried;
        slopes[level] = degree as f64 * previous;
    }
    Basis { values, slopes }
}
