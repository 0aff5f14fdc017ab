//! Points and coordinate systems, brought into the model's system.

use nalgebra::{IsometryMatrix3, Matrix3, Rotation3};
use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::CoordinateSystemType;

use super::shape::Vector;
use super::units::length_unit;
use crate::error::{Error, Result};
use crate::mapping::{direction_of, point_of};

type Frame = IsometryMatrix3<f64>;
type Mesh<'m> = FeaModel<'m, Ap209>;

pub(super) fn position_of(node: NodeRepresentation<'_, Ap209>) -> Result<Vector> {
    let items = node.items()?.iter();
    let point = items
        .filter_map(|item| item.ok()?.cast::<CartesianPoint>())
        .next();
    let point = point.ok_or_else(|| Error::lacks(node.instance(), "Cartesian point"))?;
    let into_model = context_frame(node.context_of_items()?, node.model_ref()?)?;
    Ok(into_model.transform_point(&point_of(point)?.into()).coords)
}

/// The directions, as columns, that a system's three components have at a point.
pub(super) fn axes_at(
    system: FeaAxis2Placement3d<'_, Ap209>,
    mesh: Mesh<'_>,
    point: Vector,
) -> Result<Matrix3<f64>> {
    let frame = frame_in_model(*system, mesh)?;
    let local = frame.inverse_transform_point(&point.into()).coords;
    let outward = || {
        let outward = Vector::new(local.x, local.y, 0.0).try_normalize(1e-12 * point.norm());
        outward.ok_or_else(|| Error::lacks(system.instance(), "directions on its own axis"))
    };
    let axes = match system.system_type()? {
        CoordinateSystemType::Cartesian => [Vector::x(), Vector::y(), Vector::z()],
        CoordinateSystemType::Cylindrical => {
            [outward()?, Vector::z().cross(&outward()?), Vector::z()]
        }
        // Solvers differ on the order of a spherical system's two angles.
        _ => {
            return Err(Error::content(format!(
                "{} is spherical, which is not read",
                system.instance()
            )));
        }
    };
    Ok(frame.rotation * Matrix3::from_columns(&axes))
}

/// A placement that no representation lists is taken to be in the model's context.
fn frame_in_model(placement: Axis2Placement3d<'_, Ap209>, mesh: Mesh<'_>) -> Result<Frame> {
    let mut owners = placement.used_in(Representation::ITEMS);
    let context = owners
        .next()
        .transpose()?
        .unwrap_or(*mesh)
        .context_of_items()?;
    Ok(context_frame(context, mesh)? * frame_of(placement)?)
}

/// From a context into the model's, by the transformation that relates the two.
fn context_frame(context: RepresentationContext<'_, Ap209>, mesh: Mesh<'_>) -> Result<Frame> {
    let own = mesh.context_of_items()?;
    if own == context {
        return Ok(Frame::identity());
    }
    if length_unit(own)? != length_unit(context)? {
        return Err(Error::content(format!(
            "{} has another length unit than the model",
            context.instance()
        )));
    }
    let as_first = mesh
        .used_in(RepresentationRelationship::REP_1)
        .map(|link| (link, true));
    let as_second = mesh
        .used_in(RepresentationRelationship::REP_2)
        .map(|link| (link, false));
    for (link, model_is_first) in as_first.chain(as_second) {
        if let Some(link) = link?.cast::<RepresentationRelationshipWithTransformation>()
            && let other = if model_is_first {
                link.rep_2()?
            } else {
                link.rep_1()?
            }
            && let Some(other) = other.cast::<Representation>()
            && other.context_of_items()? == context
            && let Some(operator) = link
                .transformation_operator()?
                .cast::<ItemDefinedTransformation>()
        {
            let first = frame_of(operator.transform_item_1()?.require::<Axis2Placement3d>()?)?;
            let second = frame_of(operator.transform_item_2()?.require::<Axis2Placement3d>()?)?;
            let second_into_first = first * second.inverse();
            return Ok(if model_is_first {
                second_into_first
            } else {
                second_into_first.inverse()
            });
        }
    }
    Err(Error::lacks(
        context.instance(),
        "transformation into the model",
    ))
}

fn frame_of(placement: Axis2Placement3d<'_, Ap209>) -> Result<Frame> {
    let given = |direction: Option<_>| {
        direction
            .map(direction_of)
            .transpose()
            .map(|it| it.map(Vector::from))
    };
    let z = given(placement.axis()?)?.unwrap_or(Vector::z()).normalize();
    let usual = if z.y == 0.0 && z.z == 0.0 {
        Vector::y()
    } else {
        Vector::x()
    };
    let y = z
        .cross(&given(placement.ref_direction()?)?.unwrap_or(usual))
        .normalize();
    if !y.norm().is_finite() {
        return Err(Error::lacks(
            placement.instance(),
            "two distinct directions",
        ));
    }
    let origin = Vector::from(point_of(placement.location()?)?);
    Ok(Frame::from_parts(
        origin.into(),
        Rotation3::from_basis_unchecked(&[y.cross(&z), y, z]),
    ))
}
