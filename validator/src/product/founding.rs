//! The representations that relationships join into one shape.

use rustc_hash::FxHashSet;
use stepwright_geometry::Transform;
use stepwright_schemas::editions::{Ap209, Composites, SinceAp242e4};
use stepwright_schemas::{Instance, entities::*};

use super::unknown_links;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::shape;

/// A representation, and the way from its coordinates to those of the shape that it belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Founded<'m> {
    pub(crate) representation: Representation<'m>,
    pub(crate) placement: Transform,
}

/// The given representations and all that are joined to them, in either direction. Left out are
/// the shapes of other products and of layups, annotations and supplemental geometry.
pub(crate) fn founded_on<'m>(
    context: &Context<'m>,
    roots: Vec<Representation<'m>>,
) -> Result<Vec<Founded<'m>>> {
    let mut own = Vec::new();
    for &root in &roots {
        own.extend(owners(root)?.iter().map(|owner| owner.instance()));
    }
    let mut seen = FxHashSet::default();
    let mut founded = Vec::new();
    for root in roots.into_iter().filter(|&root| is_part_geometry(root)) {
        let mut next = founded.len();
        if seen.insert(root.instance().id()) {
            founded.push(Founded {
                representation: root,
                placement: Transform::identity(),
            });
        }
        while let Some(&Founded {
            representation,
            placement,
        }) = founded.get(next)
        {
            next += 1;
            let is_shape = |end: Instance<'_>| end.is::<ShapeRepresentation>();
            if let Some((link, _)) =
                unknown_links(context, representation.instance(), is_shape).next()
            {
                return Err(Fault::at(
                    link,
                    "is of an entity that this build does not know, and may add to the shape",
                ));
            }
            for (link, other, is_first) in neighbours(representation)? {
                if !is_part_geometry(other)
                    || context.layup().owns(other)
                    || !seen.insert(other.instance().id())
                {
                    continue;
                }
                let owners = owners(other)?;
                if owners.is_empty() || owners.iter().any(|owner| own.contains(&owner.instance())) {
                    let forward = shape::transformation(link)?;
                    let step = if is_first { forward } else { forward.inverse() };
                    founded.push(Founded {
                        representation: other,
                        placement: step.then(&placement),
                    });
                }
            }
        }
    }
    Ok(founded)
}

/// The products whose whole shape a representation is.
pub(crate) fn owners(representation: Representation<'_>) -> Result<Vec<ProductDefinition<'_>>> {
    let mut owners = Vec::new();
    for link in representation.used_in(PropertyDefinitionRepresentation::USED_REPRESENTATION) {
        if let Some(shape) = link?.definition()?.cast::<ProductDefinitionShape>() {
            owners.extend(shape.definition()?.cast::<ProductDefinition>());
        }
    }
    Ok(owners)
}

/// Each link that joins geometry, its other end, and whether that is `rep_1`.
fn neighbours(
    representation: Representation<'_>,
) -> Result<Vec<(RepresentationRelationship<'_>, Representation<'_>, bool)>> {
    let mut found = Vec::new();
    for (attribute, other_is_first) in [
        (RepresentationRelationship::REP_1, false),
        (RepresentationRelationship::REP_2, true),
    ] {
        for link in representation.used_in(attribute) {
            let link = link?;
            let places_child = link
                .used_in(ContextDependentShapeRepresentation::REPRESENTATION_RELATION)
                .next()
                .is_some();
            if link.is::<ShapeRepresentationRelationship>() && !places_child {
                let [first, second] = shape::related(link)?;
                found.push((
                    link,
                    if other_is_first { first } else { second },
                    other_is_first,
                ));
            }
        }
    }
    Ok(found)
}

fn is_part_geometry(representation: Representation<'_>) -> bool {
    !(representation.is::<DraughtingModel>()
        || representation.is::<MechanicalDesignGeometricPresentationRepresentation>()
        || representation.is::<ConstructiveGeometryRepresentation>()
        || representation
            .read_as::<Ap209>()
            .is::<PointRepresentation>()
        || representation
            .read_as::<SinceAp242e4>()
            .is::<TessellatedConstructiveGeometryRepresentation>()
        || representation
            .read_as::<Composites>()
            .is::<CompositeSheetRepresentation>())
}
