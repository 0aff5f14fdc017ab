//! The geometry that a shape aspect names (geometric practice, clause 4.5).

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use stepwright_schemas::editions::{AnyEdition, Ap242, Composites};
use stepwright_schemas::types::ItemIdentifiedRepresentationUsageSelect as Identified;
use stepwright_schemas::{Instance, entities::*};

use crate::fault::{Fault, Result};
use crate::shape;
use crate::stored::{is_validation_property, representations};
use crate::units::Units;

/// Some items of one context.
pub(crate) struct Selection<'m> {
    pub(crate) items: Vec<Instance<'m>>,
    pub(crate) units: Units,
}

/// The items that a shape aspect, an item usage or an item itself stands for.
pub(crate) fn selections(owner: Instance<'_>) -> Result<Vec<Selection<'_>>> {
    if let Some(aspect) = owner.cast::<ShapeAspect>() {
        of_aspect(aspect)
    } else if let Some(usage) = owner.cast::<ItemIdentifiedRepresentationUsage>() {
        Ok(vec![identified(usage)?])
    } else if let Some(within) = owner
        .read_as::<Ap242>()
        .cast::<CharacterizedItemWithinRepresentation>()
    {
        let units = Units::of(
            within
                .rep()?
                .read_as::<AnyEdition>()
                .require::<Representation>()?,
        )?;
        Ok(vec![Selection {
            items: vec![within.item()?.read_as::<AnyEdition>()],
            units,
        }])
    } else {
        Ok(vec![Selection {
            items: vec![owner],
            units: home_units(owner)?,
        }])
    }
}

/// An aspect with no geometry of its own may be made of others.
fn of_aspect(whole: ShapeAspect<'_>) -> Result<Vec<Selection<'_>>> {
    let mut selections = Vec::new();
    let mut seen = FxHashSet::from_iter([whole.instance().id()]);
    let mut pending = VecDeque::from([whole]);
    while let Some(aspect) = pending.pop_front() {
        let own = linked(aspect)?;
        if own.is_empty() && aspect.is::<CompositeShapeAspect>() {
            for link in aspect.used_in(ShapeAspectRelationship::RELATING_SHAPE_ASPECT) {
                let member = link?.related_shape_aspect()?;
                pending.extend(seen.insert(member.instance().id()).then_some(member));
            }
        } else if own.is_empty() {
            return Err(Fault::at(aspect.instance(), "names no geometry"));
        }
        selections.extend(own);
    }
    Ok(selections)
}

fn linked(aspect: ShapeAspect<'_>) -> Result<Vec<Selection<'_>>> {
    let mut held = Vec::new();
    for property in aspect.used_in(PropertyDefinition::DEFINITION) {
        let property = property?;
        let holds_values = property.name().is_ok_and(is_validation_property);
        for representation in representations(property) {
            // One exporter writes the values themselves in shape representations.
            let representation = representation?;
            if !holds_values
                || representation.is::<ShapeRepresentation>() && !holds_points(representation)
            {
                held.push(representation);
            }
        }
    }
    for link in aspect.used_in(PropertyDefinitionRepresentation::DEFINITION) {
        held.push(link?.used_representation()?);
    }
    let mut selections = Vec::new();
    for representation in held.into_iter().filter(|held| holds_geometry(*held)) {
        selections.push(Selection {
            items: shape::items(representation)?,
            units: Units::of(representation)?,
        });
    }
    for usage in aspect.used_in(ItemIdentifiedRepresentationUsage::DEFINITION) {
        let usage = usage?;
        if !usage
            .read_as::<Composites>()
            .is::<DraughtingModelItemAssociation>()
        {
            selections.push(identified(usage)?);
        }
    }
    Ok(selections)
}

fn holds_geometry(representation: Representation<'_>) -> bool {
    let is_shape = representation.is::<ShapeRepresentation>()
        || representation.is::<ConstructiveGeometryRepresentation>();
    is_shape && !shape::elements(representation).is_ok_and(|elements| elements.is_empty())
}

fn holds_points(representation: Representation<'_>) -> bool {
    shape::items(representation)
        .is_ok_and(|items| items.iter().any(|item| item.is::<CartesianPoint>()))
}

fn identified(usage: ItemIdentifiedRepresentationUsage<'_>) -> Result<Selection<'_>> {
    if usage
        .read_as::<Ap242>()
        .is::<ChainBasedItemIdentifiedRepresentationUsage>()
    {
        return Err(shape::unsupported(usage.instance()));
    }
    let items = match usage.identified_item()? {
        Identified::ListRepresentationItem(items) | Identified::SetRepresentationItem(items) => {
            items.to_vec()?.iter().map(|item| item.instance()).collect()
        }
        item => item.instance().into_iter().collect(),
    };
    Ok(Selection {
        items,
        units: Units::of(usage.used_representation()?)?,
    })
}

/// The units of the nearest representation that an item is founded in. A representation of a
/// particular kind counts before the plain ones that only point at the item.
pub(crate) fn home_units(item: Instance<'_>) -> Result<Units> {
    let mut seen = FxHashSet::default();
    let mut level = vec![item];
    let mut unreadable = None;
    while !level.is_empty() {
        let users: Vec<_> = level
            .iter()
            .flat_map(|item| item.users())
            .filter(|user| seen.insert(user.id()))
            .collect();
        let mut homes: Vec<_> = users
            .iter()
            .filter_map(|user| user.cast::<Representation>())
            .collect();
        homes.sort_by_key(|home| !home.is::<AdvancedBrepShapeRepresentation>());
        for home in homes {
            match Units::of(home) {
                Ok(units) => return Ok(units),
                Err(fault) => unreadable = unreadable.or(Some(fault)),
            }
        }
        level = users
            .into_iter()
            .filter(|user| user.is::<RepresentationItem>() || user.is::<FoundedItem>())
            .collect();
    }
    Err(unreadable
        .unwrap_or_else(|| Fault::at(item, "is in no representation, so it has no units")))
}
