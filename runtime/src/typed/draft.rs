//! Instances that are yet to be added, and their layout as Part 21 records.

use std::marker::PhantomData;

use super::encode::Encode;
use super::tables::{Lineage, Schema, holds};
use super::{BuildError, Entity, In};
use crate::OwnedValue;

/// The attribute values for a new instance: a generated `New…` struct, or a [`Complex`].
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be added to a model of `{E}`")]
pub trait New<E> {
    /// The entity that the reference to the added instance has.
    type Entity;
    #[doc(hidden)]
    fn draft(self, draft: &mut Draft<E>);
}

/// A new instance of several entities at once. References to it are of the first entity, `T`;
/// [`Editor::cast`](super::Editor::cast) gives the others.
#[derive(Debug)]
pub struct Complex<T, E> {
    draft: Draft<E>,
    first: PhantomData<fn() -> T>,
}

impl<T, E> Complex<T, E> {
    /// Starts with one entity and its values.
    pub fn of(part: impl New<E, Entity = T>) -> Self {
        let empty = Self {
            draft: Draft::new(),
            first: PhantomData,
        };
        empty.and(part)
    }

    /// Adds an entity and its values. Attributes that parts share must have equal values.
    #[must_use]
    pub fn and(mut self, part: impl New<E>) -> Self {
        part.draft(&mut self.draft);
        self
    }

    /// Adds an entity whose attributes the other parts already give or derive.
    #[must_use]
    pub fn also<U: Entity<'static> + In<E>>(mut self) -> Self {
        self.draft.entity(U::NUMBER);
        self
    }
}

impl<T, E> New<E> for Complex<T, E> {
    type Entity = T;

    fn draft(self, draft: &mut Draft<E>) {
        draft.content.entities.extend(self.draft.content.entities);
        draft.content.values.extend(self.draft.content.values);
    }
}

/// Collects entities and values by number, in any order.
#[derive(Debug)]
pub struct Draft<E> {
    pub(super) content: Content,
    scope: PhantomData<fn() -> E>,
}

impl<E> Draft<E> {
    pub(super) fn new() -> Self {
        Self {
            content: Content::default(),
            scope: PhantomData,
        }
    }

    pub fn entity(&mut self, entity: u16) {
        self.content.entities.push(entity);
    }

    /// Takes several numbers where the editions declare the attribute on different supertypes.
    pub fn put(&mut self, attribute: &'static [u16], value: impl Encode<E>) {
        self.content.values.push((attribute, value.encode()));
    }
}

#[derive(Debug, Default)]
pub(super) struct Content {
    entities: Vec<u16>,
    values: Vec<(&'static [u16], OwnedValue)>,
}

type Parts = Vec<(String, Vec<OwnedValue>)>;

impl Content {
    /// One part if an entity has all the others as its supertypes; otherwise a part for each
    /// entity and ancestor, in alphabetical order, as ISO 10303-21 maps complex instances.
    pub(super) fn into_parts(self, schema: &Schema, edition: usize) -> Result<Parts, BuildError> {
        let mut all = Lineage::new();
        let mut longest = Lineage::new();
        for &entity in &self.entities {
            let mut own = Lineage::new();
            schema.push_lineage(entity, edition, &mut own);
            if own.is_empty() {
                return Err(BuildError::NotInEdition(schema.entity_name(entity)));
            }
            schema.push_lineage(entity, edition, &mut all);
            if own.len() > longest.len() {
                longest = own;
            }
        }
        for &entity in &self.entities {
            let is_abstract = schema
                .entity(entity)
                .is_some_and(|it| holds(it.abstract_in, edition));
            if is_abstract
                && !all
                    .iter()
                    .any(|(_, declared)| declared.supertypes.contains(&entity))
            {
                return Err(BuildError::Abstract(schema.entity_name(entity)));
            }
        }
        let name = |entity| schema.entity_name(entity).to_ascii_uppercase();
        let values_of = |attributes: &mut dyn Iterator<Item = &u16>| {
            let values = attributes.map(|&attribute| self.value(attribute, &all, schema));
            values.collect::<Result<Vec<_>, _>>()
        };
        if let Some(&(leaf, _)) = longest.last().filter(|_| longest.len() == all.len()) {
            let mut attributes = longest.iter().flat_map(|(_, declared)| declared.attributes);
            return Ok(vec![(name(leaf), values_of(&mut attributes)?)]);
        }
        let mut sorted = all.clone();
        sorted.sort_by_key(|&(entity, _)| entity);
        sorted
            .iter()
            .map(|&(entity, declared)| {
                Ok((name(entity), values_of(&mut declared.attributes.iter())?))
            })
            .collect()
    }

    fn value(
        &self,
        attribute: u16,
        all: &Lineage,
        schema: &Schema,
    ) -> Result<OwnedValue, BuildError> {
        if is_derived(attribute, all) {
            return Ok(OwnedValue::Derived);
        }
        let name = schema.attribute_name(attribute);
        let given = self
            .values
            .iter()
            .filter(|(numbers, _)| numbers.contains(&attribute));
        let mut given = given.map(|(_, value)| value);
        let value = given.next().unwrap_or(&OwnedValue::Null);
        if given.any(|other| other != value) {
            return Err(BuildError::Conflict(name));
        }
        if *value == OwnedValue::Null && !is_optional(attribute, all) {
            return Err(BuildError::Missing(name));
        }
        Ok(value.clone())
    }
}

pub(super) fn is_derived(attribute: u16, lineage: &Lineage) -> bool {
    lineage
        .iter()
        .any(|(_, declared)| declared.derived.contains(&attribute))
}

/// OPTIONAL where it is declared, and made mandatory by no subtype.
pub(super) fn is_optional(attribute: u16, lineage: &Lineage) -> bool {
    lineage
        .iter()
        .any(|(_, declared)| declared.optional.contains(&attribute))
        && !lineage
            .iter()
            .any(|(_, declared)| declared.mandatory.contains(&attribute))
}
