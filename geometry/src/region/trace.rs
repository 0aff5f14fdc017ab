//! Follows curves in space across a surface.
//!
//! Each smooth piece is projected at Gauss-Lobatto nodes and interpolated. At those nodes the
//! interpolation error is orthogonal to low powers, so its effect on an integral is about its square.

use std::array::from_fn;

use super::{Path, Stroke};
use crate::error::{Blame, ensure};
use crate::numeric::lerp;
use crate::surface::{Form, Patch, Projection};
use crate::{Curve, ErrorKind, Point, Result, Surface, Uv, Vector};

/// How closely a stroke follows the projection, as a part of the curve's size.
const CLOSENESS: f64 = 2e-7;

/// A curve that is this part of its size from the surface is not worth following closely.
const ASTRAY: f64 = 0.05;

/// How often one smooth piece may be halved: on the way to one point, and in all.
const MAX_DEPTH: u32 = 30;
const MAX_SPLITS: u32 = 1000;

struct Rule<const N: usize> {
    nodes: [f64; N],
    weights: [f64; N],
}

const ENDS: Rule<2> = Rule {
    nodes: [-1.0, 1.0],
    weights: [1.0, 1.0],
};

const COARSE: Rule<5> = Rule {
    nodes: [
        -1.0,
        -0.654_653_670_707_977_1,
        0.0,
        0.654_653_670_707_977_1,
        1.0,
    ],
    weights: [0.1, 49.0 / 90.0, 32.0 / 45.0, 49.0 / 90.0, 0.1],
};

const FINE: Rule<9> = {
    let [a, b, c] = [
        0.363_117_463_826_178_16,
        0.677_186_279_510_737_7,
        0.899_757_995_411_460_2,
    ];
    let [p, q, r] = [
        0.346_428_510_973_046_3,
        0.274_538_712_500_161_7,
        0.165_495_361_560_805_5,
    ];
    Rule {
        nodes: [-1.0, -c, -b, -a, 0.0, a, b, c, 1.0],
        weights: [1.0 / 36.0, r, q, p, 4096.0 / 11025.0, p, q, r, 1.0 / 36.0],
    }
};

/// How well curves and their paths agree, in the world's units.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fit {
    pub(crate) length: f64,
    /// The greatest distance of a curve from the surface.
    pub(crate) gap: f64,
    /// The area of the ribbon between the curves and the surface.
    pub(crate) gap_area: f64,
    /// The longest link between strokes that do not meet.
    pub(crate) jump: f64,
    /// The area that interpolation and links may have added or lost.
    pub(crate) doubt: f64,
}

impl Fit {
    pub(crate) fn add(&mut self, other: &Self) {
        self.length += other.length;
        self.gap = self.gap.max(other.gap);
        self.gap_area += other.gap_area;
        self.jump = self.jump.max(other.jump);
        self.doubt += other.doubt;
    }

    pub(crate) fn add_link(&mut self, length: f64) {
        self.jump = self.jump.max(length);
        self.doubt += length * length;
    }

    pub(crate) fn area_error(&self) -> f64 {
        self.gap_area + self.doubt
    }
}

pub(crate) struct Tracer<'a> {
    surface: &'a Surface,
    patch: &'a Patch,
    pub(crate) path: Path,
    pub(crate) fit: Fit,
    /// Points of the ribbon from the path out to the curves, each with its share of vector area.
    pub(crate) ribbon: Vec<(Point, Vector)>,
    /// Where the path ends, to start the next search from.
    last: Option<Projection>,
    /// A distance from the surface that a search of all of it has confirmed.
    confirmed: f64,
    /// In the patch's units.
    tolerance: f64,
}

/// A part of one smooth piece of a curve.
#[derive(Clone, Copy)]
struct Piece {
    parameters: [f64; 2],
    marks: [f64; 2],
    depth: u32,
}

#[derive(Clone, Copy, Default)]
struct Node {
    foot: Projection,
    /// The curve's derivative by the stroke's s, in the world.
    tangent: Vector,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(surface: &'a Surface) -> Self {
        Self {
            surface,
            patch: surface.patch(),
            path: Path::default(),
            fit: Fit::default(),
            ribbon: Vec::new(),
            last: None,
            confirmed: 0.0,
            tolerance: 0.0,
        }
    }

    /// Extends the path along `curve` from one parameter to another, either way.
    pub(crate) fn follow(
        &mut self,
        curve: &Curve,
        [from, to]: [f64; 2],
        marks: [f64; 2],
    ) -> Result<()> {
        let piece = |parameters: [f64; 2]| Piece {
            parameters,
            marks: parameters.map(|t| lerp(marks[0], marks[1], (t - from) / (to - from))),
            depth: 0,
        };
        if from == to {
            return Ok(());
        }
        let size = [0.0, 0.3, 0.7, 1.0].map(|fraction| curve.point(lerp(from, to, fraction)));
        let size = crate::Bounds::of_points(size);
        let rounding = 1e-13 * size.max.coords.amax().max(size.min.coords.amax());
        self.tolerance = (CLOSENESS * size.diagonal() + rounding) / self.surface.place().scale();
        if curve.is_straight() && matches!(self.patch.form, Form::Plane) {
            self.attempt(&ENDS, curve, &piece([from, to]));
        } else {
            let mut cuts = curve.cuts([from.min(to), from.max(to)]);
            if from > to {
                cuts.reverse();
            }
            let mut coarse = true;
            for ends in cuts.windows(2) {
                let piece = piece([ends[0], ends[1]]);
                coarse = coarse && self.attempt(&COARSE, curve, &piece);
                if !coarse {
                    let mut splits = MAX_SPLITS;
                    (self.refine(curve, piece, &mut splits)).blame(curve.label)?;
                }
            }
        }
        let finite = (self.fit.area_error() + self.path.end().sum()).is_finite();
        ensure(finite, ErrorKind::NoConvergence).blame(curve.label)
    }

    /// Ends the path where it began.
    pub(crate) fn close(&mut self) {
        let link = self.path.close(self.patch);
        self.fit.add_link(link * self.surface.place().scale());
    }

    fn refine(&mut self, curve: &Curve, piece: Piece, splits: &mut u32) -> Result<()> {
        if self.attempt(&FINE, curve, &piece) {
            return Ok(());
        }
        *splits = splits.checked_sub(1).ok_or(ErrorKind::NoConvergence)?;
        let halves = |[from, to]: [f64; 2]| [[from, from.midpoint(to)], [from.midpoint(to), to]];
        for (parameters, marks) in halves(piece.parameters)
            .into_iter()
            .zip(halves(piece.marks))
        {
            let depth = piece.depth + 1;
            self.refine(
                curve,
                Piece {
                    parameters,
                    marks,
                    depth,
                },
                splits,
            )?;
        }
        Ok(())
    }

    /// Adds the piece as one stroke, if that is close enough.
    fn attempt<const N: usize>(&mut self, rule: &Rule<N>, curve: &Curve, piece: &Piece) -> bool {
        let [from, to] = piece.parameters;
        let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
        let mut last = self.last;
        let mut nodes = [Node::default(); N];
        for (node, s) in nodes.iter_mut().zip(&rule.nodes) {
            let (point, tangent) = curve.at(middle + half * s, middle);
            let foot = self.project(&self.surface.place().source_of(&point), last.as_ref());
            last = Some(foot);
            *node = Node {
                foot,
                tangent: tangent * half,
            };
        }
        let gap = (nodes.iter())
            .fold(0.0, |most, node| node.foot.miss.norm_squared().max(most))
            .sqrt();
        let speeds = from_fn(|index| {
            let jet = &nodes[index].foot.jet;
            Uv::new(jet.du.norm(), jet.dv.norm())
        });
        let stroke = Stroke::through(&rule.nodes, self.unwrapped(&nodes, &speeds), piece.marks);
        let tail = stroke.tail(speeds.iter().fold(Uv::zeros(), |most, one| most.sup(one)));
        // There is no sense in following a curve much more closely than it follows the surface.
        let hopeless = N == FINE.nodes.len() && gap > ASTRAY / CLOSENESS * self.tolerance;
        let enough = self.tolerance.max(0.02 * gap);
        let length = nodes[N / 2].tangent.norm() / self.surface.place().scale();
        let speck = piece.depth > 8 && length < 0.1 * enough;
        let accepted = tail <= enough || hopeless || speck || piece.depth == MAX_DEPTH;
        if accepted {
            self.last = last;
            self.accept(stroke, &nodes, &rule.weights, [gap, tail]);
        }
        accepted
    }

    fn accept(&mut self, stroke: Stroke, nodes: &[Node], weights: &[f64], [gap, tail]: [f64; 2]) {
        let place = self.surface.place();
        let mut length = 0.0;
        for (Node { foot, tangent }, weight) in nodes.iter().zip(weights) {
            let along = tangent.norm() * weight;
            length += along;
            self.fit.gap_area += along * foot.miss.norm() * place.scale();
            if gap > 0.01 * self.tolerance {
                let centre = place.point(&(foot.jet.point + foot.miss / 2.0));
                let area = place.vector(&foot.miss).cross(tangent) * *weight;
                self.ribbon.push((centre, area));
            }
        }
        let tail = tail * place.scale();
        self.fit.length += length;
        self.fit.gap = self.fit.gap.max(gap * place.scale());
        self.fit.doubt += tail * (tail + 0.1 * length);
        let link = self.path.append(stroke, self.patch);
        self.fit.add_link(link * place.scale());
    }

    #[inline]
    fn project(&mut self, target: &Point, last: Option<&Projection>) -> Projection {
        let warm = match last {
            _ if self.patch.is_elementary() => return self.patch.project(target),
            Some(last) => Some(self.patch.descend(last, target)),
            None => None,
        };
        let plausible = 2.0 * self.confirmed + 5.0 * self.tolerance;
        if let Some(warm) = warm.filter(|warm| warm.miss.norm() <= plausible) {
            return warm;
        }
        let cold = self.patch.project(target);
        // Where the surface overlaps itself, stay on the sheet that the path is on.
        let found = warm
            .filter(|warm| warm.miss.norm() <= 1.5 * cold.miss.norm())
            .unwrap_or(cold);
        self.confirmed = self.confirmed.max(found.miss.norm());
        found
    }

    /// The nodes' parameters without jumps at seams. At a pole, where one parameter says nothing,
    /// it is taken from the next node.
    #[inline]
    fn unwrapped<const N: usize>(&self, nodes: &[Node; N], speeds: &[Uv; N]) -> [Uv; N] {
        let mut values: [Uv; N] = from_fn(|index| nodes[index].foot.uv);
        for (axis, range) in self.patch.ranges.iter().enumerate() {
            for (end, next) in [(0, 1), (N - 1, N - 2)] {
                if speeds[end][axis] * range.width() < 10.0 * self.tolerance
                    && speeds[end][axis] < 0.5 * speeds[next][axis]
                {
                    values[end][axis] = values[next][axis];
                }
            }
            for index in 1..N {
                values[index][axis] +=
                    range.turns_in(values[index - 1][axis] - values[index][axis]);
            }
        }
        values
    }
}
