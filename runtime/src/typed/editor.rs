//! Adding, changing and removing instances.

use std::marker::PhantomData;

use super::binding::Bound;
use super::draft::{Content, Draft, is_derived, is_optional};
use super::encode::Encode;
use super::marker::Name;
use super::tables::holds;
use super::{Attribute, BuildError, Entity, In, IsA, New, Ref, Scope};
use crate::OwnedValue;

/// Changes a [`Model`](super::Model), with only what every edition of the scope `E` allows.
#[derive(Debug)]
pub struct Editor<'m, E> {
    bound: &'m mut Bound,
    scope: PhantomData<E>,
}

impl<'m, E: Scope> Editor<'m, E> {
    pub(super) fn new(bound: &'m mut Bound) -> Self {
        Self {
            bound,
            scope: PhantomData,
        }
    }

    /// The same editor in the scope `G`, if the model's edition belongs to it.
    pub fn edit_as<G: Scope<Any = E::Any>>(&mut self) -> Option<Editor<'_, G>> {
        holds(G::EDITIONS, self.bound.edition).then(|| Editor::new(self.bound))
    }

    /// Adds an instance under the next free id, laid out as the model's edition has it.
    pub fn add<N: New<E>>(&mut self, new: N) -> Result<Ref<N::Entity>, BuildError> {
        let mut draft = Draft::new();
        new.draft(&mut draft);
        add(self.bound, draft.content).map(Ref::new)
    }

    /// Gives an attribute of an instance a new value.
    pub fn set<T, A, V>(
        &mut self,
        instance: Ref<T>,
        attribute: Attribute<A, V>,
        value: V,
    ) -> Result<(), BuildError>
    where
        A: Entity<'static, Scope = E>,
        T: IsA<Name<'static, A>>,
        V: Encode<E>,
    {
        set(self.bound, instance.id(), attribute.number, value.encode())
    }

    /// Removes the instances with these ids: all of them, or none while another instance still
    /// refers to one.
    pub fn remove(&mut self, ids: impl IntoIterator<Item = u64>) -> Result<(), BuildError> {
        let store = &mut self.bound.store;
        let index = |id| Ok(store.get(id).ok_or(BuildError::NoInstance(id))?.index());
        let indices: Result<Vec<_>, BuildError> = ids.into_iter().map(index).collect();
        Ok(store.remove(&indices?)?)
    }

    /// A reference to the instance with this id, if it is a `T`.
    pub fn cast<T: Entity<'static> + In<E>>(&self, id: u64) -> Option<Ref<T>> {
        let form = self.bound.store.get(id)?.form_index();
        self.bound.binding(form).is(T::NUMBER).then(|| Ref::new(id))
    }
}

fn add(bound: &mut Bound, content: Content) -> Result<u64, BuildError> {
    let parts = content.into_parts(bound.schema, bound.edition)?;
    let index = bound.store.insert(parts)?;
    bound.bind_new_forms();
    let record = bound.store.at(index);
    record
        .map(|record| record.id())
        .ok_or(BuildError::NoInstance(0))
}

fn set(bound: &mut Bound, id: u64, attribute: u16, value: OwnedValue) -> Result<(), BuildError> {
    let record = bound.store.get(id).ok_or(BuildError::NoInstance(id))?;
    let binding = bound.binding(record.form_index());
    let name = bound.schema.attribute_name(attribute);
    let position = binding
        .position(attribute)
        .filter(|_| !is_derived(attribute, &binding.lineage))
        .ok_or(BuildError::NotSettable(name))?;
    if value == OwnedValue::Null && !is_optional(attribute, &binding.lineage) {
        return Err(BuildError::Missing(name));
    }
    Ok(bound.store.set(record.index(), position, value)?)
}
