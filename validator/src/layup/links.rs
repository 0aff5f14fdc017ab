//! The few kinds of link that a layup is made of.

use stepwright_schemas::entities::*;
use stepwright_schemas::types::MeasureValue;

use crate::fault::{Fault, Result};
use crate::{names, shape, stored, units};

/// A `next_assembly_usage_occurrence`, seen from its parent.
pub(super) struct Usage<'m> {
    pub(super) description: &'m str,
    pub(super) child: Result<ProductDefinition<'m>>,
}

pub(super) fn usages(parent: ProductDefinition<'_>) -> Result<Vec<Usage<'_>>> {
    let mut usages = Vec::new();
    for link in parent.used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION) {
        let link = link?;
        if link.is::<NextAssemblyUsageOccurrence>() {
            let description = link.description().ok().flatten().unwrap_or_default().trim();
            usages.push(Usage {
                description,
                child: related(link),
            });
        }
    }
    Ok(usages)
}

/// What a definition is made from, the preferred option first.
pub(super) fn sources(made: ProductDefinition<'_>) -> Result<Vec<ProductDefinition<'_>>> {
    let mut options = Vec::new();
    for link in made.used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION) {
        let link = link?;
        if let Some(option) = link.cast::<MakeFromUsageOption>() {
            options.push((option.ranking().unwrap_or(i64::MAX), related(link)?));
        }
    }
    options.sort_by_key(|&(ranking, _)| ranking);
    Ok(options.into_iter().map(|(_, source)| source).collect())
}

/// The definitions that any readable relationship joins to this one, in either direction.
pub(crate) fn neighbours(
    definition: ProductDefinition<'_>,
) -> impl Iterator<Item = ProductDefinition<'_>> {
    let from = definition
        .used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION)
        .flatten();
    let to = definition
        .used_in(ProductDefinitionRelationship::RELATED_PRODUCT_DEFINITION)
        .flatten();
    let parents = to.filter_map(|link| {
        link.relating_product_definition()
            .ok()?
            .cast::<ProductDefinition>()
    });
    from.filter_map(|link| related(link).ok()).chain(parents)
}

fn related(link: ProductDefinitionRelationship<'_>) -> Result<ProductDefinition<'_>> {
    let related = link
        .related_product_definition()?
        .cast::<ProductDefinition>();
    related.ok_or_else(|| {
        Fault::at(
            link.instance(),
            "leads to no product definition in this file",
        )
    })
}

/// The relationships that have a representation at either end, each with its other end.
pub(super) fn relationships<'m>(
    own: Representation<'m>,
) -> impl Iterator<Item = Result<(RepresentationRelationship<'m>, Representation<'m>)>> {
    let links = own
        .used_in(RepresentationRelationship::REP_1)
        .chain(own.used_in(RepresentationRelationship::REP_2));
    links.map(move |link| {
        let link = link?;
        let [first, second] = shape::related(link)?;
        Ok((
            link,
            if first.instance() == own.instance() {
                second
            } else {
                first
            },
        ))
    })
}

/// The properties of a definition with their representations, but for shapes and validation properties.
pub(super) fn properties<'m>(
    owner: ProductDefinition<'m>,
) -> Vec<Result<(PropertyDefinition<'m>, Representation<'m>)>> {
    let mut found = Vec::new();
    for property in owner.used_in(PropertyDefinition::DEFINITION) {
        match property {
            Err(error) => found.push(Err(error.into())),
            Ok(shape) if shape.is::<ProductDefinitionShape>() => {}
            Ok(property) => {
                let is_validation = property.name().is_ok_and(stored::is_validation_property);
                let held = stored::representations(property);
                let wanted = held.filter(|held| {
                    !is_validation
                        || held
                            .as_ref()
                            .is_ok_and(|&held| stored::is_orientation(held))
                });
                found.extend(wanted.map(|held| Ok((property, held?))));
            }
        }
    }
    found
}

/// Everything that was found. Faults matter only if nothing was, since they may hide it.
pub(super) fn found_or_fault<T>(
    candidates: impl IntoIterator<Item = Result<Option<T>>>,
) -> Result<Vec<T>> {
    let (mut found, mut first_fault) = (Vec::new(), None);
    for candidate in candidates {
        match candidate {
            Ok(candidate) => found.extend(candidate),
            Err(fault) => first_fault = first_fault.or(Some(fault)),
        }
    }
    first_fault
        .filter(|_| found.is_empty())
        .map_or(Ok(found), Err)
}

/// A measure among a definition's properties.
pub(crate) struct NamedMeasure<'m> {
    /// The names of the item, its representation and its property, and the property's description.
    pub(crate) names: [&'m str; 4],
    pub(crate) measure: MeasureWithUnit<'m>,
}

impl NamedMeasure<'_> {
    pub(crate) fn is_length(&self) -> bool {
        use MeasureValue::{LengthMeasure, NonNegativeLengthMeasure, PositiveLengthMeasure};
        let value = self.measure.value_component();
        self.measure.is::<LengthMeasureWithUnit>()
            || matches!(
                value,
                Ok(LengthMeasure(_) | PositiveLengthMeasure(_) | NonNegativeLengthMeasure(_))
            )
    }

    pub(crate) fn is_ratio(&self) -> bool {
        matches!(
            self.measure.value_component(),
            Ok(MeasureValue::RatioMeasure(_) | MeasureValue::PositiveRatioMeasure(_))
        )
    }

    pub(crate) fn mentions(&self, word: &str) -> bool {
        self.names
            .iter()
            .any(|name| names::fold(name).contains(word))
    }
}

/// The measures among a definition's properties that `keep` accepts.
pub(crate) fn measures<'m>(
    owner: ProductDefinition<'m>,
    keep: impl Fn(&NamedMeasure<'m>) -> bool,
) -> Result<Vec<NamedMeasure<'m>>> {
    let mut candidates = Vec::new();
    for held in properties(owner) {
        match held.and_then(|(property, holder)| Ok((property, holder, holder.items()?))) {
            Err(fault) => candidates.push(Err(fault)),
            Ok((property, holder, items)) => candidates.extend(items.iter().map(|item| {
                let item = item?;
                let Some(measure) = item.cast::<MeasureWithUnit>() else {
                    return Ok(None);
                };
                measure.value_component()?;
                let description = property.description().map(Option::unwrap_or_default);
                let names = [item.name(), holder.name(), description, property.name()]
                    .map(Result::unwrap_or_default);
                Ok(Some(NamedMeasure { names, measure }).filter(&keep))
            })),
        }
    }
    found_or_fault(candidates)
}

/// A thickness has no fixed name: it is the one length, or else the one that is called so.
pub(crate) fn thickness(owner: ProductDefinition<'_>) -> Result<Option<f64>> {
    let mut lengths = measures(owner, NamedMeasure::is_length)?;
    if lengths.iter().any(|length| length.mentions("thickness")) {
        lengths.retain(|length| length.mentions("thickness"));
    }
    only_length(owner, &lengths)
}

/// The length that is called a thickness. A material has others, such as the width of its roll.
pub(super) fn named_thickness(owner: ProductDefinition<'_>) -> Result<Option<f64>> {
    only_length(
        owner,
        &measures(owner, |measure| {
            measure.is_length() && measure.mentions("thickness")
        })?,
    )
}

fn only_length(owner: ProductDefinition<'_>, lengths: &[NamedMeasure<'_>]) -> Result<Option<f64>> {
    let mut values = lengths
        .iter()
        .map(|length| units::length(length.measure))
        .collect::<Result<Vec<_>>>()?;
    values.dedup();
    match values[..] {
        [] | [_] => Ok(values.pop()),
        _ => Err(Fault::at(
            owner.instance(),
            "has several lengths that may be its thickness",
        )),
    }
}
