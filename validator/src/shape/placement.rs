//! Points, directions, coordinate systems and transformations.

use stepwright_geometry::{Frame, Point as Position, Transform, Vector as Offset};
use stepwright_schemas::{Instance, entities::*};

use super::{Blame, Reader, unsupported};
use crate::fault::{Fault, Result};
use crate::units::Units;

/// Up to this many items, a representation is searched for one; beyond, the item's users are.
const FEW_ITEMS: usize = 16;

impl Reader {
    /// A point of any kind.
    pub(crate) fn point(&mut self, point: Point<'_>) -> Result<Position> {
        if let Some(cartesian) = point.cast::<CartesianPoint>() {
            return self.cartesian(cartesian);
        }
        let instance = point.instance();
        self.nested(instance, |reader| {
            if let Some(on) = point.cast::<PointOnCurve>() {
                let curve = reader.curve(on.basis_curve()?)?;
                let parameter = on.point_parameter()?.0 * curve.parameter_scale(reader.units.angle);
                curve.point_at(parameter).blame(instance)
            } else if let Some(on) = point.cast::<PointOnSurface>() {
                let surface = reader.surface(on.basis_surface()?)?;
                let [u, v] = reader.parameter_scale(&surface);
                let (u, v) = (u * on.point_parameter_u()?.0, v * on.point_parameter_v()?.0);
                surface.point_at(u, v).blame(instance)
            } else if let Some(replica) = point.cast::<PointReplica>() {
                let parent = reader.point(replica.parent_pt()?)?;
                Ok(reader.operator(replica.transformation()?)?.point(&parent))
            } else if let Some(evaluated) = point.cast::<EvaluatedDegeneratePcurve>() {
                reader.cartesian(evaluated.equivalent_point()?)
            } else {
                Err(unsupported(instance))
            }
        })
    }

    /// A point of a plane has zero for its third coordinate.
    pub(crate) fn cartesian(&self, point: CartesianPoint<'_>) -> Result<Position> {
        let coordinates = point
            .coordinates()?
            .iter()
            .map(|length| Ok(length?.0 * self.units.length));
        Ok(triple(point.instance(), coordinates)?.into())
    }

    /// A direction, of unit length.
    pub(crate) fn direction(&self, direction: Direction<'_>) -> Result<Offset> {
        let ratios = direction.direction_ratios()?.iter().map(|ratio| Ok(ratio?));
        let ratios = triple(direction.instance(), ratios)?;
        ratios
            .try_normalize(0.0)
            .filter(|unit| unit.norm() > 0.5)
            .ok_or_else(|| Fault::at(direction.instance(), "has no length"))
    }

    pub(crate) fn vector(&self, vector: Vector<'_>) -> Result<Offset> {
        Ok(self.direction(vector.orientation()?)? * vector.magnitude()?.0 * self.units.length)
    }

    fn optional(&self, direction: Option<Direction<'_>>) -> Result<Option<Offset>> {
        direction
            .map(|direction| self.direction(direction))
            .transpose()
    }

    /// An axis placement of any kind.
    pub(crate) fn frame(&self, placement: Instance<'_>) -> Result<Frame> {
        let (axis, reference) = if let Some(spatial) = placement.cast::<Axis2Placement3d>() {
            (spatial.axis()?, spatial.ref_direction()?)
        } else if let Some(planar) = placement.cast::<Axis2Placement2d>() {
            (None, planar.ref_direction()?)
        } else if let Some(axial) = placement.cast::<Axis1Placement>() {
            (axial.axis()?, None)
        } else {
            return Err(unsupported(placement));
        };
        let origin = self.cartesian(placement.require::<Placement>()?.location()?)?;
        Frame::new(origin, self.optional(axis)?, self.optional(reference)?).blame(placement)
    }

    /// The second axis is square to the others, and only chooses between a turn and a mirror.
    pub(super) fn operator(
        &self,
        operator: CartesianTransformationOperator<'_>,
    ) -> Result<Transform> {
        let instance = operator.instance();
        let origin = self.cartesian(operator.local_origin()?)?;
        let (mut first, mut second) = (
            self.optional(operator.axis1()?)?,
            self.optional(operator.axis2()?)?,
        );
        let mut third = None;
        if let Some(spatial) = operator.cast::<CartesianTransformationOperator3d>() {
            third = self.optional(spatial.axis3()?)?;
            second = second.or(Some(Offset::y()));
        } else {
            first = first.or(second.map(|y| y.cross(&Offset::z())));
        }
        let frame = Frame::new(origin, third, first).blame(instance)?;
        let mirrors = second.is_some_and(|y| y.dot(&frame.y()) < -f64::EPSILON);
        let y = if mirrors { -frame.y() } else { frame.y() };
        let scale = operator.scale()?.unwrap_or(1.0);
        Transform::new(origin, [frame.x(), y, frame.z()], scale).blame(instance)
    }

    /// From the coordinates that a placement or an operator sets up to those of its context.
    fn coordinates(&self, item: Instance<'_>) -> Result<Transform> {
        match item.cast::<CartesianTransformationOperator>() {
            Some(operator) => self.operator(operator),
            None => Ok(self.frame(item)?.into()),
        }
    }
}

pub(super) fn triple(
    owner: Instance<'_>,
    numbers: impl ExactSizeIterator<Item = Result<f64>>,
) -> Result<Offset> {
    if !(2..=3).contains(&numbers.len()) {
        return Err(Fault::at(
            owner,
            format_args!("has {} coordinates", numbers.len()),
        ));
    }
    let mut triple = Offset::zeros();
    for (place, number) in triple.iter_mut().zip(numbers) {
        *place = number?;
        if !place.is_finite() {
            return Err(Fault::at(owner, "is not finite"));
        }
    }
    Ok(triple)
}

/// From the coordinates of a mapped item's source to those of the representation that holds the
/// item, which has the given units. Also the source.
pub(crate) fn mapping(
    item: MappedItem<'_>,
    units: Units,
) -> Result<(Representation<'_>, Transform)> {
    let map = item.mapping_source()?;
    let source = map.mapped_representation()?;
    let origin = Reader::new(Units::of(source)?).coordinates(map.mapping_origin()?.instance())?;
    let target = Reader::new(units).coordinates(item.mapping_target()?.instance())?;
    Ok((source, origin.inverse().then(&target)))
}

/// A relationship's two representations.
pub(crate) fn related(
    relationship: RepresentationRelationship<'_>,
) -> Result<[Representation<'_>; 2]> {
    let (first, second) = (relationship.rep_1()?, relationship.rep_2()?);
    let both = first
        .cast::<Representation>()
        .zip(second.cast::<Representation>());
    both.map(Into::into).ok_or_else(|| {
        Fault::at(
            relationship.instance(),
            "relates a representation in another file",
        )
    })
}

/// From the coordinates of `rep_1` to those of `rep_2`. Without a transformation they are the same.
pub(crate) fn transformation(relationship: RepresentationRelationship<'_>) -> Result<Transform> {
    let Some(transformed) = relationship.cast::<RepresentationRelationshipWithTransformation>()
    else {
        return Ok(Transform::identity());
    };
    let [first, second] = related(relationship)?;
    let (from, to) = (
        Reader::new(Units::of(first)?),
        Reader::new(Units::of(second)?),
    );
    let operator = transformed.transformation_operator()?;
    if let Some(operator) = operator.cast::<CartesianTransformationOperator>() {
        return to.operator(operator);
    }
    let pair = operator.cast::<ItemDefinedTransformation>();
    let pair =
        pair.ok_or_else(|| unsupported(operator.instance().unwrap_or(relationship.instance())))?;
    let (mut source, mut target) = (pair.transform_item_1()?, pair.transform_item_2()?);
    // Some exporters list the items in the opposite order to the representations.
    let in_order = || holds(first, source) && holds(second, target);
    if holds(first, target) && holds(second, source) && !in_order() {
        std::mem::swap(&mut source, &mut target);
    }
    Ok(from
        .coordinates(source.instance())?
        .inverse()
        .then(&to.coordinates(target.instance())?))
}

/// An assembly has many items, and the origin that all its parts share has many users.
fn holds(representation: Representation<'_>, item: RepresentationItem<'_>) -> bool {
    match representation.items() {
        Ok(items) if items.len() <= FEW_ITEMS => items
            .iter()
            .flatten()
            .any(|held| held.instance() == item.instance()),
        _ => item.users().any(|user| user == representation.instance()),
    }
}
