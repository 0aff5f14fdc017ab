//! Reading the validation properties that a file stores.

mod item;
mod owner;

use std::collections::BTreeMap;

use stepwright_runtime::Problem;
use stepwright_schemas::editions::SinceAp242e2;
use stepwright_schemas::entities::*;

use crate::catalogue::{self, Practice, Property};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::names;
use crate::subject::Subject;
use crate::value::{Kind, Value};

/// One stored property. Whatever may be one is listed, even if it cannot be read.
pub(crate) struct Stored<'m> {
    /// The `property_definition` that it hangs on.
    pub(crate) definition: Option<PropertyDefinition<'m>>,
    pub(crate) practice: Option<Practice>,
    /// The ids of its items, ascending; if there are none, that of the instance at fault.
    pub(crate) items: Vec<u64>,
    /// Its name as written.
    pub(crate) label: String,
    pub(crate) subject: Result<Subject<'m>>,
    pub(crate) property: Option<&'static Property>,
    /// An error if the subject or the property is not known.
    pub(crate) value: Result<Value>,
}

/// All that a file stores.
#[derive(Default)]
pub(crate) struct Inventory<'m> {
    /// In the order of their items' ids.
    pub(crate) stored: Vec<Stored<'m>>,
    /// How many items there are of each family that is not recomputed.
    pub(crate) out_of_scope: BTreeMap<String, usize>,
}

impl<'m> Inventory<'m> {
    pub(crate) fn read(context: &Context<'m>) -> Self {
        let mut inventory = Self::default();
        for definition in context.model().all::<PropertyDefinition>() {
            inventory.add_definition(context, definition);
        }
        for link in context.model().all::<PropertyDefinitionRepresentation>() {
            inventory.add_if_orphaned(link);
        }
        inventory
            .stored
            .sort_by_key(|stored| stored.items.first().copied());
        inventory
    }

    fn add_definition(&mut self, context: &Context<'m>, definition: PropertyDefinition<'m>) {
        let name = match definition.name() {
            Ok(name) => name,
            Err(error) if matches!(error.problem(), Problem::Unset) => return,
            Err(error) => return self.add_doubt(definition.instance().id(), error.into()),
        };
        if let Some(&practice) = Practice::ALL
            .iter()
            .find(|practice| names::same(name, practice.property_name()))
        {
            let subject = owner::subject(context, practice, definition);
            Family {
                definition,
                practice,
                subject,
            }
            .read_into(&mut self.stored);
        } else if is_validation_property(name) {
            let items = representations(definition)
                .map(|held| held.and_then(|held| Ok(held.items()?.len())));
            let family = name.trim().to_lowercase().replace('_', " ");
            *self.out_of_scope.entry(family).or_default() +=
                items.map(|count| count.unwrap_or(1)).sum::<usize>();
        }
    }

    /// Values whose `property_definition` is gone may have been validation properties.
    fn add_if_orphaned(&mut self, link: PropertyDefinitionRepresentation<'m>) {
        if let Err(error) = link.definition()
            && matches!(error.problem(), Problem::Dangling(_))
        {
            self.add_doubt(link.instance().id(), error.into());
        }
    }

    fn add_doubt(&mut self, id: u64, fault: Fault) {
        let fault = fault.within("a validation property may be lost");
        self.stored.push(Stored {
            definition: None,
            practice: None,
            items: vec![id],
            label: String::new(),
            subject: Err(fault.clone()),
            property: None,
            value: Err(fault),
        });
    }
}

/// Whether a `property_definition` of this name holds validation properties of any family.
pub(crate) fn is_validation_property(name: &str) -> bool {
    name.len() >= "validationproperty".len() && names::fold(name).contains("validationpropert")
}

/// The representations that hold a property's values.
pub(crate) fn representations<'m>(
    definition: PropertyDefinition<'m>,
) -> impl Iterator<Item = Result<Representation<'m>>> {
    let links = definition.used_in(PropertyDefinitionRepresentation::DEFINITION);
    links.map(|link| Ok(link?.used_representation()?))
}

/// Whether a representation is part of a layup. Some exporters name the property above a rosette
/// or an angle as they name validation properties.
pub(crate) fn is_orientation(representation: Representation<'_>) -> bool {
    let instance = representation.read_as::<SinceAp242e2>();
    instance.is::<ReinforcementOrientationBasis>() || instance.is::<PlyAngleRepresentation>()
}

/// The properties under one `property_definition`.
struct Family<'m> {
    definition: PropertyDefinition<'m>,
    practice: Practice,
    subject: Result<Subject<'m>>,
}

impl<'m> Family<'m> {
    fn read_into(&self, stored: &mut Vec<Stored<'m>>) {
        let mut held = representations(self.definition).peekable();
        if held.peek().is_none() {
            stored.push(self.unreadable(Fault::at(
                self.definition.instance(),
                "has no representation",
            )));
        }
        for representation in held {
            match representation.and_then(|representation| self.read(representation)) {
                Ok(found) => stored.extend(found),
                Err(fault) => stored.push(self.unreadable(fault)),
            }
        }
    }

    fn read(&self, representation: Representation<'m>) -> Result<Vec<Stored<'m>>> {
        if is_orientation(representation) {
            return Ok(Vec::new());
        }
        let items = representation.items()?;
        if items.is_empty() {
            return Err(Fault::at(representation.instance(), "has no items"));
        }
        let mut found = Vec::new();
        let mut groups: Vec<(&'static Property, Vec<RepresentationItem<'m>>)> = Vec::new();
        for item in items {
            let item = match item {
                Ok(item) => item,
                Err(error) => {
                    found.push(self.unreadable(error.into()));
                    continue;
                }
            };
            match self.recognise(item, representation) {
                Err(fault) => found.push(self.entry(&[item], None, Err(fault))),
                Ok(row) => {
                    let has_many_items = matches!(row.kind, Kind::Box | Kind::Cloud);
                    let is_its = |group: &&mut (&Property, _)| std::ptr::eq(group.0, row);
                    match has_many_items
                        .then(|| groups.iter_mut().find(is_its))
                        .flatten()
                    {
                        Some((_, members)) => members.push(item),
                        None => groups.push((row, vec![item])),
                    }
                }
            }
        }
        for (row, items) in groups {
            found.push(self.entry(
                &items,
                Some(row),
                item::value(&items, representation, row.kind),
            ));
        }
        Ok(found)
    }

    fn recognise(
        &self,
        item: RepresentationItem<'m>,
        representation: Representation<'m>,
    ) -> Result<&'static Property> {
        let level = self.subject.as_ref()?.level;
        let name = item.name().or_else(|error| match error.problem() {
            Problem::Unset => Ok(""),
            _ => Err(error),
        })?;
        let holder = representation.name().unwrap_or_default();
        catalogue::recognise(self.practice, level, name, holder, |kind| {
            item::fits(item, kind)
        })
        .ok_or_else(|| {
            let practice = self.practice.property_name();
            Fault::at(
                item.instance(),
                format_args!("'{name}' is no known {practice} at {level} level"),
            )
        })
    }

    fn entry(
        &self,
        items: &[RepresentationItem<'m>],
        property: Option<&'static Property>,
        value: Result<Value>,
    ) -> Stored<'m> {
        let mut ids: Vec<_> = items.iter().map(|item| item.instance().id()).collect();
        ids.sort_unstable();
        let label = items.first().and_then(|item| item.name().ok());
        Stored {
            definition: Some(self.definition),
            practice: Some(self.practice),
            items: ids,
            label: label.unwrap_or_default().trim().to_owned(),
            subject: self.subject.clone(),
            property,
            value,
        }
    }

    fn unreadable(&self, fault: Fault) -> Stored<'m> {
        Stored {
            items: vec![self.definition.instance().id()],
            ..self.entry(&[], None, Err(fault))
        }
    }
}
