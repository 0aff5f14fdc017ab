//! The geometric, tessellated and assembly validation properties.

pub(crate) mod assembly;
pub(crate) mod cloud;
mod expansion;
mod explain;
mod extent;
pub(crate) mod external;
mod group;
mod quantity;
mod sum;
pub(crate) mod survey;

use stepwright_schemas::editions::Ap242;
use stepwright_schemas::{Instance, entities::*};

pub(crate) use explain::explain;
pub(crate) use group::{Body, Group, Node};
pub(crate) use quantity::Quantity;
pub(crate) use sum::{Class, Sum};
pub(crate) use survey::Need;

use crate::catalogue::{Method, Property};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::subject::{Level, Subject, product_name};
use crate::{names, product};

/// The subject that the owner of a stored property stands for.
pub(crate) fn subject<'m>(context: &Context<'m>, owner: Instance<'m>) -> Result<Subject<'m>> {
    let (level, name) = if let Some(product) = owner.cast::<ProductDefinition>() {
        let is_part =
            product::occurrences(context, product).is_ok_and(|children| children.list.is_empty());
        (
            if is_part {
                Level::Part
            } else {
                Level::Assembly
            },
            product_name(product),
        )
    } else if let Some(usage) = owner.cast::<NextAssemblyUsageOccurrence>() {
        let [child, parent] = [product::child(usage)?, product::parent(usage)?].map(product_name);
        (Level::Instance, format!("{child} in {parent}"))
    } else if owner.is::<ShapeAspect>() || names_geometry(owner) {
        (Level::Geometry, geometry_name(owner))
    } else {
        return Err(Fault::at(
            owner,
            "is no product, usage or piece of geometry",
        ));
    };
    Ok(Subject {
        level,
        instance: owner,
        name,
    })
}

fn names_geometry(owner: Instance<'_>) -> bool {
    owner.is::<RepresentationItem>()
        || owner.is::<Representation>()
        || owner.is::<ItemIdentifiedRepresentationUsage>()
        || owner
            .read_as::<Ap242>()
            .is::<CharacterizedItemWithinRepresentation>()
}

fn geometry_name(owner: Instance<'_>) -> String {
    let aspect = owner.cast::<ShapeAspect>().map(|aspect| aspect.name());
    let item = owner.cast::<RepresentationItem>().map(|item| item.name());
    let own = names::first_given(aspect.or(item).into_iter().flatten());
    let own = own.map_or_else(|| format!("#{}", owner.id()), str::to_owned);
    match product::behind(owner) {
        Some(product) => format!("{own} of {}", product_name(product)),
        None => own,
    }
}

/// Every part and assembly that has a shape or children, each followed by its instances.
pub(crate) fn subjects<'m>(context: &Context<'m>) -> Vec<Subject<'m>> {
    let mut owners = Vec::new();
    for product in product::all(context) {
        owners.push(product.instance());
        owners.extend(
            product::usages(context, product)
                .into_iter()
                .flatten()
                .map(|usage| usage.instance()),
        );
    }
    owners
        .into_iter()
        .filter_map(|owner| subject(context, owner).ok())
        .collect()
}

/// Measures at once, and in parallel, what the properties are about to ask for one by one.
pub(crate) fn prepare<'a, 'm: 'a>(
    context: &Context<'m>,
    wanted: impl Iterator<Item = (&'a Property, &'a Subject<'m>)>,
) {
    let mut requests = Vec::new();
    for (property, subject) in wanted {
        if let Method::Shape(quantity) = property.method {
            requests.extend(
                quantity
                    .needs()
                    .map(|need| (Node::of(subject.instance), need)),
            );
        }
    }
    survey::prepare(context, &requests);
}
