//! The assembly validation properties (clause 7).

use stepwright_geometry::{Measure, Point};
use stepwright_schemas::{Instance, entities::ProductDefinition};

use super::{Node, external, survey};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::product;
use crate::subject::{Level, Subject, product_name};
use crate::units::Units;
use crate::value::Computed;

/// Each coordinate of a notional solid's centroid.
const NOTIONAL: f64 = 10.0;

/// Whose unit the notional solid's position is in.
#[derive(Clone, Copy)]
enum Unit {
    Child,
    Parent,
    Millimetre,
}

/// A product with assembly properties is held to be an assembly, even if it has lost its children.
pub(crate) fn subject(owner: Instance<'_>) -> Result<Subject<'_>> {
    let name = product_name(owner.require::<ProductDefinition>()?);
    Ok(Subject {
        level: Level::Assembly,
        instance: owner,
        name,
    })
}

pub(crate) fn number_of_children<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    children(context, subject.instance.require::<ProductDefinition>()?)
}

pub(crate) fn notional_centroid<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    notional(
        context,
        subject.instance.require::<ProductDefinition>()?,
        Unit::Child,
    )
}

pub(crate) fn notional_centroid_in_parent_units<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    notional(
        context,
        subject.instance.require::<ProductDefinition>()?,
        Unit::Parent,
    )
}

pub(crate) fn notional_centroid_in_millimetres<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    notional(
        context,
        subject.instance.require::<ProductDefinition>()?,
        Unit::Millimetre,
    )
}

fn children<'m>(context: &Context<'m>, parent: ProductDefinition<'m>) -> Result<Computed> {
    match product::usages(context, parent)?.len() {
        0 => elsewhere(context, parent, children).unwrap_or(Ok(Computed::count(0))),
        count => Ok(Computed::count(count)),
    }
}

fn notional<'m>(
    context: &Context<'m>,
    parent: ProductDefinition<'m>,
    unit: Unit,
) -> Result<Computed> {
    let occurrences = product::occurrences(context, parent)?;
    let mut points = Measure::default();
    for occurrence in &occurrences.list {
        let placement = occurrence.placement.as_ref()?;
        let millimetres = match unit {
            Unit::Child => length_unit(context, product::child(occurrence.usage)?)?,
            Unit::Parent => length_unit(context, parent)?,
            Unit::Millimetre => 1.0,
        };
        points += Measure::of_point(placement.point(&Point::from([NOTIONAL * millimetres; 3])));
    }
    match points.centroid() {
        Some(centroid) => Ok(Computed::point(centroid, 0.0, 0.0)),
        None => elsewhere(context, parent, |context, parent| {
            notional(context, parent, unit)
        })
        .unwrap_or_else(|| Err(Fault::absent("there are no children"))),
    }
}

fn length_unit<'m>(context: &Context<'m>, product: ProductDefinition<'m>) -> Result<f64> {
    let shapes = product::shapes(context, product)?;
    let first = shapes
        .first()
        .ok_or_else(|| Fault::at(product.instance(), "has no shape"))?;
    Ok(Units::of(first.representation)?.length)
}

/// The value in the file that defines a product, if another file does.
fn elsewhere<'m>(
    context: &Context<'m>,
    product: ProductDefinition<'m>,
    compute: impl for<'n> Fn(&Context<'n>, ProductDefinition<'n>) -> Result<Computed>,
) -> Option<Result<Computed>> {
    let group = survey::group(context, Node::of(product.instance())).ok()?;
    Some(external::visit(
        context,
        group.external.as_ref()?,
        false,
        |context, node| compute(context, node.instance.require::<ProductDefinition>()?),
    ))
}
