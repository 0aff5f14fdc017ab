//! The geometry of rosettes, in their part's coordinates.

use stepwright_geometry::{self as geometry, Transform, Vector};
use stepwright_schemas::entities::*;
use stepwright_schemas::types::CompoundItemDefinition;

use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::layup::Rosette;
use crate::shape::Reader;
use crate::units::Units;

/// A rosette's axes, if it has a placement.
pub(crate) fn axes(context: &Context<'_>, rosette: &Rosette<'_>) -> Result<Option<Transform>> {
    let Some(placement) = rosette.item.as_ref()?.1.cast::<Axis2Placement3d>() else {
        return Ok(None);
    };
    let frame = Reader::new(Units::of(rosette.basis)?).frame(placement.instance())?;
    Ok(Some(
        Transform::from(frame).then(&context.gauge().placement(rosette.basis)?),
    ))
}

/// A rosette's curve, if it has one.
pub(crate) fn curve(
    context: &Context<'_>,
    rosette: &Rosette<'_>,
) -> Result<Option<geometry::Curve>> {
    let Some(curve) = rosette.item.as_ref()?.1.cast::<Curve>() else {
        return Ok(None);
    };
    let curve = Reader::new(Units::of(rosette.basis)?).curve(curve)?;
    Ok(Some(
        curve.transformed(&context.gauge().placement(rosette.basis)?),
    ))
}

/// The points of a point array and the 0° direction at each.
pub(crate) fn samples(
    context: &Context<'_>,
    rosette: &Rosette<'_>,
) -> Result<Vec<(geometry::Point, Vector)>> {
    let placement = context.gauge().placement(rosette.basis)?;
    let mut reader = Reader::new(Units::of(rosette.basis)?);
    let mut samples = Vec::new();
    for sample in compound_members(rosette.item.as_ref()?.1)? {
        let members = compound_members(sample)?;
        let point = members.iter().find_map(|member| member.cast::<Point>());
        let direction = members.iter().find_map(|member| member.cast::<Direction>());
        let (point, direction) = point
            .zip(direction)
            .ok_or_else(|| Fault::at(sample.instance(), "lacks a point or a direction"))?;
        samples.push((
            placement.point(&reader.point(point)?),
            placement.vector(&reader.direction(direction)?),
        ));
    }
    Ok(samples)
}

fn compound_members(item: RepresentationItem<'_>) -> Result<Vec<RepresentationItem<'_>>> {
    match item
        .require::<CompoundRepresentationItem>()?
        .item_element()?
    {
        CompoundItemDefinition::ListRepresentationItem(members)
        | CompoundItemDefinition::SetRepresentationItem(members) => Ok(members.to_vec()?),
        _ => Err(crate::shape::unsupported(item.instance())),
    }
}

/// The direction of a rosette whose curve is a whole line, as the axis of a cylinder may be.
pub(crate) fn axis(context: &Context<'_>, rosette: &Rosette<'_>) -> Result<Option<Vector>> {
    let Some(line) = rosette.item.as_ref()?.1.cast::<Line>() else {
        return Ok(None);
    };
    let direction = Reader::new(Units::of(rosette.basis)?).direction(line.dir()?.orientation()?)?;
    Ok(Some(
        context.gauge().placement(rosette.basis)?.vector(&direction),
    ))
}
