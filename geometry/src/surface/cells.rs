//! A bounded free-form surface cut into nearly flat cells, as starting points for searches.

use super::{Form, Patch, Range};
use crate::numeric::spaced;
use crate::numeric::tree::BoxTree;
use crate::{Bounds, Point, Uv};

/// Beyond this many cells, each takes in several spans.
const MOST_CELLS: usize = 4096;

#[derive(Debug)]
pub(super) struct Cells {
    pub(super) centres: Vec<Uv>,
    pub(super) tree: BoxTree,
}

impl Patch {
    /// The cells, unless the patch is unbounded.
    pub(super) fn cells(&self) -> Option<&Cells> {
        let bounded = self.ranges.iter().all(|range| range.width().is_finite());
        bounded.then(|| &**self.cells.get_or_init(|| Box::new(Cells::new(self))))
    }

    /// How many cells a smooth piece needs along a parameter.
    fn cells_per_piece(&self, axis: usize) -> usize {
        match &self.form {
            Form::Spline(spline) => {
                let knots = &spline.knots[axis];
                let pieces = self.ranges[axis].knots.len();
                // Among many pieces each is flat, unless its degree is high.
                (knots.degree + 1)
                    .div_ceil(pieces.min(4))
                    .max(knots.degree / 2)
            }
            Form::Offset(basis, _) => basis.cells_per_piece(axis),
            _ => 8usize.div_ceil(self.ranges[axis].knots.len().max(1)).max(2),
        }
    }
}

impl Cells {
    fn new(patch: &Patch) -> Self {
        let mut lines = [0, 1].map(|axis| divide(&patch.ranges[axis], patch.cells_per_piece(axis)));
        while lines[0].len() * lines[1].len() > MOST_CELLS {
            let longer = usize::from(lines[1].len() > lines[0].len());
            lines[longer] = thinned(&lines[longer]);
        }
        let [us, vs] = lines.map(|lines| with_midpoints(&lines));
        let grid: Vec<Point> = (us.iter())
            .flat_map(|u| vs.iter().map(|v| patch.jet(Uv::new(*u, *v)).point))
            .collect();
        let (mut centres, mut boxes) = (Vec::new(), Vec::new());
        for row in (1..us.len()).step_by(2) {
            for column in (1..vs.len()).step_by(2) {
                let at = |i: usize, j: usize| grid[(row + i - 1) * vs.len() + column + j - 1];
                centres.push(Uv::new(us[row], vs[column]));
                boxes.push(cell_box([0, 1, 2].map(|i| [0, 1, 2].map(|j| at(i, j)))));
            }
        }
        Self {
            centres,
            tree: BoxTree::new(boxes),
        }
    }
}

/// The box of nine points, widened by more than the surface can bulge between them.
fn cell_box(points: [[Point; 3]; 3]) -> Bounds {
    let bend = |a: Point, b: Point, c: Point| (nalgebra::center(&a, &c) - b).abs();
    let mut margin = crate::Vector::zeros();
    for (index, row) in points.iter().enumerate() {
        let along = bend(row[0], row[1], row[2]);
        let across = bend(points[0][index], points[1][index], points[2][index]);
        margin = margin.sup(&(along + across));
    }
    let bounds = Bounds::of_points(points.into_iter().flatten());
    Bounds {
        min: bounds.min - margin,
        max: bounds.max + margin,
    }
}

fn divide(range: &Range, parts: usize) -> Vec<f64> {
    let mut lines = vec![range.min];
    let mut start = range.min;
    for end in range.knots_between(range.min, range.max).chain([range.max]) {
        lines.extend(spaced(start, end, parts).skip(1));
        start = end;
    }
    lines
}

/// Every other line, and the last.
fn thinned(lines: &[f64]) -> Vec<f64> {
    let kept = |(index, _): &(usize, &f64)| index % 2 == 0 || index + 1 == lines.len();
    lines
        .iter()
        .enumerate()
        .filter(kept)
        .map(|(_, line)| *line)
        .collect()
}

fn with_midpoints(lines: &[f64]) -> Vec<f64> {
    let halves = lines.windows(2).flat_map(|w| [w[0], w[0].midpoint(w[1])]);
    halves.chain(lines.last().copied()).collect()
}
