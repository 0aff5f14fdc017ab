//! A continuous chain of strokes.

use super::Stroke;
use crate::Uv;
use crate::surface::Patch;

#[derive(Clone, Debug, Default)]
pub(crate) struct Path {
    pub(crate) strokes: Vec<Stroke>,
}

impl Path {
    pub(crate) fn through(corners: &[Uv]) -> Self {
        let side = |(index, ends): (usize, &[Uv])| {
            Stroke::line(ends[0], ends[1], [index as f64, index as f64 + 1.0])
        };
        Self {
            strokes: corners.windows(2).enumerate().map(side).collect(),
        }
    }

    /// The sides of a box, anticlockwise.
    pub(crate) fn around([low, high]: [Uv; 2]) -> Self {
        let (right, left) = (Uv::new(high.x, low.y), Uv::new(low.x, high.y));
        Self::through(&[low, right, high, left, low])
    }

    pub(crate) fn start(&self) -> Uv {
        self.strokes.first().map_or_else(Uv::zeros, Stroke::start)
    }

    pub(crate) fn end(&self) -> Uv {
        self.strokes.last().map_or_else(Uv::zeros, Stroke::end)
    }

    /// Goes straight to `point`, unless only rounding lies between. Says whether it moved.
    pub(crate) fn line_to(&mut self, point: Uv) -> bool {
        let Some(last) = self.strokes.last() else {
            return false;
        };
        let (end, mark) = (last.end(), last.marks[1]);
        let noise = (end.abs() + Uv::repeat((end - last.start()).amax())) * 1e-13;
        let apart = (0..2).any(|axis| (point[axis] - end[axis]).abs() > noise[axis]);
        if apart {
            self.strokes.push(Stroke::line(end, point, [mark, mark]));
        }
        apart
    }

    /// Appends the stroke in whichever turn of the surface is nearest. Returns the length on the
    /// patch of the link that this takes.
    pub(crate) fn append(&mut self, mut stroke: Stroke, patch: &Patch) -> f64 {
        let mut link = 0.0;
        if !self.strokes.is_empty() {
            let start = stroke.start();
            let turns = patch.turns_in(self.end() - start);
            stroke.shift(turns);
            link = self.link_to(start + turns, patch);
        }
        self.strokes.push(stroke);
        link
    }

    /// Returns to the start, or the same place in the nearest turn. Returns the link's length.
    pub(crate) fn close(&mut self, patch: &Patch) -> f64 {
        self.link_to(self.start() + self.wrap(patch), patch)
    }

    fn link_to(&mut self, to: Uv, patch: &Patch) -> f64 {
        let from = self.end();
        if !self.line_to(to) || (to - from).amax() < 1e-9 {
            return 0.0;
        }
        let [a, b, c] = [from, (from + to) / 2.0, to].map(|uv| patch.jet(uv).point);
        (b - a).norm() + (c - b).norm()
    }

    /// The whole periods by which the end is beyond the start.
    pub(crate) fn wrap(&self, patch: &Patch) -> Uv {
        patch.turns_in(self.end() - self.start())
    }

    pub(crate) fn reverse(&mut self) {
        self.strokes.reverse();
        self.strokes.iter_mut().for_each(Stroke::reverse);
    }

    /// The signed area in the parameters of a closed path; positive if anticlockwise.
    pub(crate) fn area(&self) -> f64 {
        let base = self.start().x;
        self.strokes.iter().map(|s| s.moment(0, base)).sum()
    }

    /// The mean of the other parameter, for a path that goes round along `axis`.
    pub(crate) fn level(&self, axis: usize) -> f64 {
        let (start, across) = (self.start(), 1 - axis);
        let strokes = self.strokes.iter();
        let moment: f64 = strokes.map(|s| s.moment(across, start[across])).sum();
        start[across] + moment / (self.end()[axis] - start[axis])
    }

    /// Corners of a box that holds the path, or very nearly.
    pub(crate) fn extent(&self) -> [Uv; 2] {
        let extents = self.strokes.iter().map(Stroke::extent);
        extents.fold([self.start(); 2], |all, one| {
            [all[0].inf(&one[0]), all[1].sup(&one[1])]
        })
    }

    /// Points just left and right of at most `count` strokes, longer than `least` on the patch.
    pub(crate) fn probes(&self, count: usize, least: f64, patch: &Patch) -> Vec<Uv> {
        let stride = self.strokes.len().div_ceil(count.max(1)).max(1);
        let mut probes = Vec::new();
        for stroke in self.strokes.iter().step_by(stride) {
            let (uv, rate) = stroke.at(0.13);
            let jet = patch.jet(uv);
            let is_link = stroke.marks[0] == stroke.marks[1];
            if !is_link && (jet.du * rate.x + jet.dv * rate.y).norm() > least {
                let aspect = jet.dv.norm() / jet.du.norm();
                let left = Uv::new(-rate.y * aspect, rate.x / aspect) * 0.02;
                probes.extend(
                    [uv + left, uv - left]
                        .into_iter()
                        .filter(|uv| patch.confine(*uv) == *uv),
                );
            }
        }
        probes
    }

    /// How often a closed path winds anticlockwise round `point`.
    pub(crate) fn winding(&self, point: Uv) -> i32 {
        let mut start = self.end();
        let crossings = self.strokes.iter().map(|stroke| {
            let end = stroke.end();
            stroke.crossings(point, std::mem::replace(&mut start, end), end)
        });
        crossings.sum()
    }
}
