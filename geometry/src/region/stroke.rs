//! A polynomial curve in a surface's parameters.

use nalgebra::Vector1;

use crate::Uv;
use crate::numeric::lerp;
use crate::numeric::quadrature::{Goal, integrate};

pub(crate) const MAX_NODES: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    /// Of the powers of s, which lies between -1 and 1.
    coefficients: [Uv; MAX_NODES],
    pub(crate) degree: usize,
    /// The values of s at the start and the end.
    pub(crate) span: [f64; 2],
    /// How far along its path's curves the start and the end are.
    pub(crate) marks: [f64; 2],
}

impl Stroke {
    pub(crate) fn line(from: Uv, to: Uv, marks: [f64; 2]) -> Self {
        Self::through(&[-1.0, 1.0], [from, to], marks)
    }

    /// The polynomial that takes `values` at `nodes`.
    #[inline]
    pub(crate) fn through<const N: usize>(
        nodes: &[f64; N],
        mut values: [Uv; N],
        marks: [f64; 2],
    ) -> Self {
        // Newton's divided differences, then his form multiplied out.
        for level in 1..N {
            for index in (level..N).rev() {
                let inverse = (nodes[index] - nodes[index - level]).recip();
                values[index] = (values[index] - values[index - 1]) * inverse;
            }
        }
        for level in (0..N - 1).rev() {
            for index in level..N - 1 {
                values[index] -= values[index + 1] * nodes[level];
            }
        }
        let mut coefficients = [Uv::zeros(); MAX_NODES];
        coefficients[..N].copy_from_slice(&values);
        let noise = (values[0].abs() + Uv::repeat(values[1].amax())) * 1e-14;
        let bends = |c: &Uv| c.x.abs() > noise.x || c.y.abs() > noise.y;
        Self {
            coefficients,
            degree: if values[2..].iter().any(bends) {
                N - 1
            } else {
                1
            },
            span: [-1.0, 1.0],
            marks,
        }
    }

    /// An estimate of how far the interpolated curve is, from the decay of the Chebyshev
    /// coefficients. `speeds` turn parameters into lengths.
    pub(crate) fn tail(&self, speeds: Uv) -> f64 {
        let size = |coefficient: Uv| coefficient.abs().dot(&speeds);
        let c = &self.coefficients;
        let decay = |last: f64, earlier: f64| (last / earlier).min(1.0);
        match self.degree {
            1 => 0.0,
            4 => {
                let cubic = size(c[3]) / 4.0;
                size(c[4]) / 8.0 + cubic * decay(cubic, size(c[1]))
            }
            _ => {
                let last = size(c[8]) / 128.0 + size(c[7]) / 64.0;
                let earlier = size(c[6] + c[8] * 2.0) / 32.0 + size(c[5] + c[7] * 1.75) / 16.0;
                last * decay(last, earlier).sqrt()
            }
        }
    }

    /// The point and the derivative by s.
    #[inline]
    pub(crate) fn at(&self, s: f64) -> (Uv, Uv) {
        let (mut point, mut rate) = (self.coefficients[self.degree], Uv::zeros());
        for coefficient in self.coefficients[..self.degree].iter().rev() {
            rate = rate * s + point;
            point = point * s + coefficient;
        }
        (point, rate)
    }

    pub(crate) fn start(&self) -> Uv {
        self.at(self.span[0]).0
    }

    pub(crate) fn end(&self) -> Uv {
        self.at(self.span[1]).0
    }

    pub(crate) fn shift(&mut self, by: Uv) {
        self.coefficients[0] += by;
    }

    pub(crate) fn reverse(&mut self) {
        self.span.reverse();
        self.marks.reverse();
    }

    /// The part between two marks, which must not both be outside on one side.
    pub(crate) fn clipped(&self, from: f64, to: f64) -> Self {
        let [first, last] = self.marks;
        if first >= last {
            return *self;
        }
        let marks = [from.max(first), to.min(last)];
        let span =
            marks.map(|mark| lerp(self.span[0], self.span[1], (mark - first) / (last - first)));
        Self {
            span,
            marks,
            ..*self
        }
    }

    /// How far, in each parameter, a part `length` long in s can stray from its chord.
    fn sag(&self, length: f64) -> Uv {
        let terms = self.coefficients[..=self.degree].iter().enumerate().skip(2);
        let bend: Uv = terms.map(|(k, c)| c.abs() * (k * (k - 1)) as f64).sum();
        bend * (length * length / 8.0)
    }

    /// Corners of a box that holds the stroke, or very nearly.
    pub(crate) fn extent(&self) -> [Uv; 2] {
        let (start, end) = (self.start(), self.end());
        let mut extent = [start.inf(&end), start.sup(&end)];
        if self.degree > 1 {
            for fraction in [0.25, 0.5, 0.75] {
                let point = self.at(lerp(self.span[0], self.span[1], fraction)).0;
                extent = [extent[0].inf(&point), extent[1].sup(&point)];
            }
        }
        extent
    }

    /// The integral of `(x[axis] - base) dx[other axis]`.
    pub(crate) fn moment(&self, axis: usize, base: f64) -> f64 {
        let mut density = |s: f64| {
            let (point, rate) = self.at(s);
            Vector1::new((point[axis] - base) * rate[1 - axis])
        };
        let [from, to] = self.span;
        if self.degree == 1 {
            return density(from.midpoint(to)).x * (to - from);
        }
        let goal = Goal {
            relative: 1e-3,
            absolute: 0.0,
            splits: 0,
        };
        integrate(&mut density, from, to, goal).0.x
    }

    /// The signed number of crossings with the ray from `point` towards greater u.
    ///
    /// `start` stands for the stroke's own, so that rounding opens no gap in a path.
    pub(crate) fn crossings(&self, point: Uv, start: Uv, end: Uv) -> i32 {
        let sag = self.sag(self.span[1] - self.span[0]);
        self.crossings_in(point, (self.span[0], start), (self.span[1], end), sag, 0)
    }

    fn crossings_in(&self, point: Uv, from: (f64, Uv), to: (f64, Uv), sag: Uv, depth: u32) -> i32 {
        let (start, end) = (from.1, to.1);
        let (low, high) = (start.inf(&end) - sag, start.sup(&end) + sag);
        let near = (0..2).all(|axis| low[axis] <= point[axis] && point[axis] <= high[axis]);
        if near && self.degree > 1 && depth < 20 {
            let s = from.0.midpoint(to.0);
            let middle = (s, self.at(s).0);
            return self.crossings_in(point, from, middle, sag / 4.0, depth + 1)
                + self.crossings_in(point, middle, to, sag / 4.0, depth + 1);
        }
        let left = (end - start).perp(&(point - start)) > 0.0;
        match (start.y <= point.y, end.y <= point.y) {
            (true, false) if left => 1,
            (false, true) if !left => -1,
            _ => 0,
        }
    }
}
