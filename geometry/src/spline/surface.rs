//! B-spline surfaces.
//!
//! A surface is evaluated far more often than it has spans, so its basis functions are expanded
//! into powers once. A line of one parameter is then a plain polynomial in each span.

use super::knots::KnotVector;
use super::{Knots, Weighted, divide, sized, weighted};
use crate::error::require;
use crate::surface::Jet;
use crate::{Point, Result};

#[derive(Debug)]
pub(crate) struct SplineSurface {
    pub(crate) knots: [KnotVector; 2],
    /// From [`KnotVector::powers`].
    powers: [Vec<f64>; 2],
    /// Row after row; a row runs along v.
    points: Vec<Weighted>,
    row_length: usize,
}

/// One span in one parameter, over which a local variable runs from -1 to 1.
struct Span<'a> {
    first: usize,
    order: usize,
    centre: f64,
    /// The derivative of the local variable.
    rate: f64,
    /// For each basis function, the coefficient of each power.
    powers: &'a [f64],
}

/// One polynomial piece of a surface at a fixed v: a curve in u, and its derivative by v. Or the
/// same with the parameters exchanged, in its jets too.
pub(crate) struct Section<const N: usize> {
    order: usize,
    centre: f64,
    rate: f64,
    /// For each power of the local variable, the coefficients of the two.
    coefficients: [[Weighted; 2]; N],
}

/// How far loops over an order run. The smallest buffers are run through whole, zeros and all,
/// which lets the compiler unroll.
const fn padded<const N: usize>(order: usize) -> usize {
    if N == 4 { N } else { order }
}

impl Span<'_> {
    /// The values and the derivatives of the basis functions.
    #[inline(always)]
    fn basis<const N: usize>(&self, t: f64) -> [[f64; 2]; N] {
        let x = (t - self.centre) * self.rate;
        let mut basis = [[0.0; 2]; N];
        let order = padded::<N>(self.order);
        for (function, powers) in basis.iter_mut().zip(self.powers.chunks_exact(order)) {
            let (mut value, mut slope) = (0.0, 0.0);
            for coefficient in powers.iter().rev() {
                slope = slope * x + value;
                value = value * x + coefficient;
            }
            *function = [value, slope * self.rate];
        }
        basis
    }
}

impl SplineSurface {
    pub(crate) fn new(
        degrees: [usize; 2],
        rows: &[Vec<Point>],
        weights: Option<&[Vec<f64>]>,
        knots: &[Knots; 2],
    ) -> Result<Self> {
        let row_length = rows.first().map_or(0, Vec::len);
        let even = rows.iter().all(|row| row.len() == row_length)
            && (weights.into_iter().flatten()).all(|row| row.len() == row_length);
        require(even, "the rows of the control net differ in length")?;
        let knots = [
            KnotVector::new(degrees[0], rows.len(), &knots[0])?,
            KnotVector::new(degrees[1], row_length, &knots[1])?,
        ];
        let stride = |degree: usize| {
            if degrees[0].max(degrees[1]) < 4 {
                4
            } else {
                degree + 1
            }
        };
        Ok(Self {
            powers: knots
                .each_ref()
                .map(|knots| knots.powers(stride(knots.degree))),
            knots,
            points: weighted(&rows.concat(), weights.map(<[_]>::concat).as_deref())?,
            row_length,
        })
    }

    pub(crate) fn degree(&self) -> usize {
        self.knots[0].degree.max(self.knots[1].degree)
    }

    pub(crate) fn jet(&self, u: f64, v: f64) -> Jet {
        sized!(self.degree(), self.evaluate(u, v))
    }

    #[inline(always)]
    fn span<const N: usize>(&self, axis: usize, t: f64) -> Span<'_> {
        let knots = &self.knots[axis];
        let (first, order) = (knots.first_point(t), knots.degree + 1);
        let [start, end] = knots.span_of(first);
        let size = padded::<N>(order).pow(2);
        Span {
            first,
            order,
            centre: 0.5 * (start + end),
            rate: 2.0 / (end - start),
            powers: &self.powers[axis][first * size..][..size],
        }
    }

    /// The line of the net that has `index` along `axis`, combined by the basis across, and its
    /// derivative.
    #[inline(always)]
    fn line<const N: usize>(
        &self,
        axis: usize,
        index: usize,
        across: &Span,
        basis: &[[f64; 2]; N],
    ) -> [Weighted; 2] {
        let (pitch, stride) = if axis == 0 {
            (self.row_length, 1)
        } else {
            (1, self.row_length)
        };
        let mut sums = [Weighted::zeros(); 2];
        for (number, [value, slope]) in basis.iter().enumerate().take(across.order) {
            let point = &self.points[index * pitch + (across.first + number) * stride];
            sums = [sums[0] + point * *value, sums[1] + point * *slope];
        }
        sums
    }

    fn evaluate<const N: usize>(&self, u: f64, v: f64) -> Jet {
        let (along, across) = (self.span::<N>(0, u), self.span::<N>(1, v));
        let in_v = across.basis::<N>(v);
        let [mut value, mut by_u, mut by_v] = [Weighted::zeros(); 3];
        for (row, [weight, slope]) in along.basis::<N>(u).iter().take(along.order).enumerate() {
            let [point, rate] = self.line(0, along.first + row, &across, &in_v);
            value += point * *weight;
            by_u += point * *slope;
            by_v += rate * *weight;
        }
        jet(value, by_u, by_v)
    }

    /// The piece along `axis` that holds `t`, with the other parameter at `level`.
    #[inline]
    pub(crate) fn section<const N: usize>(&self, axis: usize, t: f64, level: f64) -> Section<N> {
        let (along, across) = (self.span::<N>(axis, t), self.span::<N>(1 - axis, level));
        let (basis, order) = (across.basis::<N>(level), padded::<N>(along.order));
        let mut coefficients = [[Weighted::zeros(); 2]; N];
        for row in 0..along.order {
            let [point, rate] = self.line(axis, along.first + row, &across, &basis);
            for (sums, share) in coefficients
                .iter_mut()
                .zip(&along.powers[row * order..][..order])
            {
                *sums = [sums[0] + point * *share, sums[1] + rate * *share];
            }
        }
        Section {
            order,
            centre: along.centre,
            rate: along.rate,
            coefficients,
        }
    }
}

impl<const N: usize> Section<N> {
    #[inline(always)]
    pub(crate) fn jet(&self, u: f64) -> Jet {
        let x = (u - self.centre) * self.rate;
        let last = padded::<N>(self.order) - 1;
        let ([mut value, mut by_v], mut by_x) = (self.coefficients[last], Weighted::zeros());
        for [point, rate] in self.coefficients[..last].iter().rev() {
            by_x = by_x * x + value;
            value = value * x + point;
            by_v = by_v * x + rate;
        }
        jet(value, by_x * self.rate, by_v)
    }
}

#[inline(always)]
fn jet(value: Weighted, by_u: Weighted, by_v: Weighted) -> Jet {
    let (point, quotient) = divide(value);
    Jet {
        point,
        du: quotient(by_u),
        dv: quotient(by_v),
    }
}
