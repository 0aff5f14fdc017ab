//! Bounding boxes (clause 4.11).

use rayon::prelude::*;
use stepwright_geometry::{Bounds, Point, Transform, Vector};

use super::expansion::Expansion;
use super::group::{Body, Node};
use super::sum::Class;
use super::{external, survey};
use crate::context::Context;
use crate::fault::{Fault, Result};

/// A turned axis counts as parallel to another if it strays by less than this share.
const PARALLEL: f64 = 1e-12;

/// What is known of a node's box from the boxes of its parts alone.
#[derive(Clone, Debug)]
pub(crate) struct Extent {
    /// Along each axis, the geometry reaches at least this low and this high.
    reach: [Point; 2],
    /// Whether that is the box: nothing was turned obliquely, and nothing is missing.
    exact: bool,
    /// The largest distance that is known to lie within the geometry.
    span: f64,
}

impl Extent {
    pub(super) fn empty() -> Self {
        let far = Vector::repeat(f64::INFINITY);
        Self {
            reach: [far.into(), (-far).into()],
            exact: true,
            span: 0.0,
        }
    }

    /// The extent of something that could not be measured.
    pub(super) fn unknown() -> Self {
        Self {
            exact: false,
            ..Self::empty()
        }
    }

    pub(super) fn of(bounds: &Result<Bounds>) -> Self {
        match bounds.as_ref().map(Bounds::corners) {
            Ok(Some(reach)) => Self {
                reach,
                exact: true,
                span: (reach[1] - reach[0]).max(),
            },
            Ok(None) => Self::empty(),
            Err(_) => Self::unknown(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.exact && !self.has_reach()
    }

    fn has_reach(&self) -> bool {
        self.reach[0].x.is_finite()
    }

    /// The box's diagonal. If the extent is not exact this is less, so limits err on the strict side.
    pub(super) fn size(&self) -> f64 {
        (self.reach[1] - self.reach[0])
            .map(|side| side.max(0.0))
            .norm()
            .max(self.span)
    }

    pub(super) fn is_exact(&self) -> bool {
        self.exact
    }

    fn bounds(&self) -> Bounds {
        Bounds::of_points(self.reach.into_iter().filter(|_| self.has_reach()))
    }

    pub(super) fn plus(self, other: &Self, placement: &Transform) -> Self {
        let mut sum = Self {
            exact: self.exact && other.exact,
            span: self.span.max(other.span * placement.scale()),
            ..self
        };
        if !other.has_reach() {
            return sum;
        }
        let reach = if keeps_axes(placement) {
            turned(other.reach, placement)
        } else if other.exact {
            sum.exact = false;
            touched(other.reach, placement)
        } else {
            return sum;
        };
        sum.reach = [sum.reach[0].inf(&reach[0]), sum.reach[1].sup(&reach[1])];
        sum
    }
}

fn keeps_axes(placement: &Transform) -> bool {
    let is_axial =
        |axis: Vector| placement.vector(&axis).abs().sum() <= placement.scale() * (1.0 + PARALLEL);
    is_axial(Vector::x()) && is_axial(Vector::y())
}

/// Under a placement that keeps the axes, an end stays an end, or becomes the other one.
fn turned(reach: [Point; 2], placement: &Transform) -> [Point; 2] {
    let sense = placement.vector(&Vector::repeat(1.0));
    let [low, high] = reach.map(|corner| placement.point(&corner));
    let pick = |kept: Point, flipped: Point| {
        Point::from(Vector::from_fn(|axis, _| {
            if sense[axis] > 0.0 {
                kept[axis]
            } else {
                flipped[axis]
            }
        }))
    };
    [pick(low, high), pick(high, low)]
}

/// Geometry touches each side of its box somewhere, so it reaches as far as a side's worst corner.
fn touched(corners: [Point; 2], placement: &Transform) -> [Point; 2] {
    let corner = |bits: usize| {
        placement.point(&Vector::from_fn(|axis, _| corners[bits >> axis & 1][axis]).into())
    };
    let mut reach = Extent::empty().reach;
    for (axis, end) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        let side = Bounds::of_points((0..8).filter(|bits| bits >> axis & 1 == end).map(corner));
        if let Some([low, high]) = side.corners() {
            reach = [reach[0].inf(&high), reach[1].sup(&low)];
        }
    }
    reach
}

/// What goes into a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Enclosing {
    Everything,
    /// Edges, curves and points, but not the faces between.
    Wires,
    AllButPoints,
    Facets,
}

impl Enclosing {
    fn takes(self, body: &Body<'_>) -> bool {
        match self {
            Self::Everything | Self::Wires => true,
            Self::AllButPoints => !body.is_in(Class::Points),
            Self::Facets => body.is_in(Class::Facets),
        }
    }
}

/// The tight box of a node, at each of some places. Whatever is turned obliquely is measured anew.
pub(super) fn bounds<'m>(
    context: &Context<'m>,
    node: Node<'m>,
    places: &[Transform],
    enclosing: Enclosing,
) -> Result<Bounds> {
    let mut whole = Bounds::empty();
    let expansion = Expansion::of(context, node, places, |node, placement| {
        let extent = (enclosing == Enclosing::Everything && keeps_axes(placement))
            .then(|| survey::extent(context, node));
        let Some(extent) = extent.filter(Extent::is_exact) else {
            return true;
        };
        whole = whole.union(&Extent::empty().plus(&extent, placement).bounds());
        false
    })?;
    let bodies = expansion
        .bodies
        .par_iter()
        .filter(|(body, _)| enclosing.takes(body));
    let boxes: Vec<_> = bodies
        .map(|(body, places)| body_bounds(body, places, enclosing))
        .collect();
    let remote = expansion.externals.iter().map(|(node, reference, places)| {
        external::visit(context, reference, node.counts_hidden, |context, node| {
            bounds(context, node, places, enclosing)
        })
    });
    boxes
        .into_iter()
        .chain(remote)
        .try_fold(whole, |whole, bounds| Ok::<_, Fault>(whole.union(&bounds?)))
}

fn body_bounds(body: &Body<'_>, places: &[Transform], enclosing: Enclosing) -> Result<Bounds> {
    let converted = body.convert()?;
    places.iter().try_fold(Bounds::empty(), |whole, place| {
        let bounds = if enclosing == Enclosing::Wires {
            converted.wire_bounds(place)
        } else {
            converted.bounds(place)
        };
        Ok(whole.union(&bounds?))
    })
}
