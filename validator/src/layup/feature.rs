//! The named representations that hang on a definition's shape.

use stepwright_schemas::{Instance, entities::*};

use super::links::found_or_fault;
use crate::fault::{Fault, Result};
use crate::shape::{Element, elements_of, items};
use crate::{names, stored};

/// A representation, or the one item of it that is meant.
#[derive(Clone, Copy)]
pub(crate) struct Component<'m> {
    pub(crate) representation: Representation<'m>,
    item: Option<Instance<'m>>,
}

/// A component under the name of its shape aspect, which is blank if it hangs on the shape itself.
#[derive(Clone, Copy)]
pub(crate) struct Feature<'m> {
    pub(crate) name: &'m str,
    pub(crate) component: Component<'m>,
}

/// What an aspect's name says that its representation is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Surface,
    Outer,
    Cutouts,
    /// The whole shape; of several, that of the lowest rank counts.
    Whole(u8),
    NotNominal,
    Auxiliary,
}

pub(super) const COURSE_AND_SECTOR_ASPECTS: &[&str] = &[
    "course center line",
    "sector strategy point",
    "sector strategy curve",
];

impl Use {
    pub(super) fn of(name: &str) -> Self {
        let folded = names::fold(name);
        let mentions = |words: &[&str]| words.iter().any(|word| folded.contains(word));
        match folded.as_str() {
            "basissurface" | "facesurface" | "basesurface" => Self::Surface,
            "outeredge" | "outerbound" | "definingboundary" => Self::Outer,
            "cutouts" | "cutout" | "innerbounds" | "innerbound" => Self::Cutouts,
            "projectiondirection" | "offset" | "resultingsurface" => Self::Auxiliary,
            _ if names::among(name, COURSE_AND_SECTOR_ASPECTS) => Self::Auxiliary,
            _ if mentions(&["manufacturing", "flatpattern", "viewplyshape", "idealized"]) => {
                Self::NotNominal
            }
            "laidplyshape" => Self::Whole(0),
            "plyshape" => Self::Whole(1),
            _ if mentions(&["projected"]) => Self::Whole(2),
            _ => Self::Whole(3),
        }
    }
}

impl<'m> Component<'m> {
    pub(crate) fn whole(representation: Representation<'m>) -> Self {
        Self {
            representation,
            item: None,
        }
    }

    pub(crate) fn id(self) -> u64 {
        self.item.unwrap_or(self.representation.instance()).id()
    }

    pub(crate) fn items(self) -> Result<Vec<Instance<'m>>> {
        self.item
            .map_or_else(|| items(self.representation), |item| Ok(vec![item]))
    }

    pub(crate) fn elements(self) -> Result<Vec<Element<'m>>> {
        elements_of(self.items()?, |_| Ok(true))
    }
}

impl Feature<'_> {
    pub(super) fn is_basis_surface(&self) -> bool {
        Use::of(self.name) == Use::Surface
    }
}

/// All that hangs on a definition's shape.
pub(crate) fn features(owner: ProductDefinition<'_>) -> Result<Vec<Feature<'_>>> {
    let properties = owner.used_in(PropertyDefinition::DEFINITION);
    let mut features = Vec::new();
    for shape in
        found_or_fault(properties.map(|property| Ok(property?.cast::<ProductDefinitionShape>())))?
    {
        for aspect in shape.used_in(ShapeAspect::OF_SHAPE) {
            let aspect = aspect?;
            let name = aspect.name()?.trim();
            features.extend(
                components(aspect)?
                    .into_iter()
                    .map(|component| Feature { name, component }),
            );
        }
        for held in stored::representations(*shape) {
            features.push(Feature {
                name: "",
                component: Component::whole(held?),
            });
        }
    }
    Ok(features)
}

fn components(aspect: ShapeAspect<'_>) -> Result<Vec<Component<'_>>> {
    let mut held = Vec::new();
    for property in aspect.used_in(PropertyDefinition::DEFINITION) {
        let property = property?;
        if !property.name().is_ok_and(stored::is_validation_property) {
            held.extend(stored::representations(property));
        }
    }
    held.extend(
        aspect
            .used_in(PropertyDefinitionRepresentation::DEFINITION)
            .map(|link| Ok(link?.used_representation()?)),
    );
    let mut components = held
        .into_iter()
        .map(|held| held.map(Component::whole))
        .collect::<Result<Vec<_>>>()?;
    // An item that is singled out beside a representation only tells which one validation properties mean.
    if components.is_empty() {
        for usage in aspect.used_in(ItemIdentifiedRepresentationUsage::DEFINITION) {
            let usage = usage?;
            let item = usage
                .identified_item()?
                .instance()
                .ok_or_else(|| Fault::at(usage.instance(), "identifies no single item"))?;
            components.push(Component {
                representation: usage.used_representation()?,
                item: Some(item),
            });
        }
    }
    Ok(components)
}
