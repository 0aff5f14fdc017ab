//! One instance of a typed model. Every generated view wraps one, and dereferences to it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::binding::{Binding, Bound};
use super::error::entity_names;
use super::tables::holds;
use super::{AccessError, Attribute, Entity, In, Problem, Scope};
use crate::Record;
use crate::store::Cell;

/// An instance of any entity, known to the build or not.
#[derive(Clone, Copy)]
pub struct Instance<'m, E> {
    pub(super) node: Node<'m>,
    scope: PhantomData<fn() -> E>,
}

impl<'m, E: Scope> Instance<'m, E> {
    #[inline]
    pub(super) fn new(bound: &'m Bound, record: Record<'m>) -> Self {
        Self {
            node: Node::new(bound, record),
            scope: PhantomData,
        }
    }

    /// The instance itself. On a view, this reaches past attributes of the same name:
    /// `product.id()` is the attribute, `product.instance().id()` the number after `#`.
    #[inline]
    pub fn instance(self) -> Self {
        self
    }

    /// The number after `#` in the file.
    pub fn id(self) -> u64 {
        self.node.record().id()
    }

    /// The untyped record, with its line and values.
    pub fn record(self) -> Record<'m> {
        self.node.record()
    }

    /// The entity's name in lower case; for a complex instance, the names joined by `+`.
    pub fn entity_name(self) -> String {
        entity_names(self.node.record())
    }

    /// Whether the build has every entity that the instance names. An entity that it lacks is of
    /// no type, though it may be a subtype of one that it has.
    pub fn is_known(self) -> bool {
        self.node.binding().known
    }

    /// Whether this is a `T`: itself, a subtype, or a complex instance with such a part.
    pub fn is<T: Entity<'static> + In<E>>(self) -> bool {
        self.node.binding().is(T::NUMBER)
    }

    /// Views this as a `T`, if it is one.
    pub fn cast<T: Entity<'static> + In<E>>(self) -> Option<T::View<'m, E>> {
        self.view()
    }

    /// Views this as a `T`, or says what it is instead.
    pub fn require<T: Entity<'static> + In<E>>(self) -> Result<T::View<'m, E>, AccessError> {
        self.view().ok_or_else(|| self.node.is_not(T::NUMBER))
    }

    #[doc(hidden)]
    #[inline]
    pub fn view<V: Entity<'m, Scope = E>>(self) -> Option<V> {
        self.node.binding().is(V::NUMBER).then(|| V::wrap(self))
    }

    /// The same instance in the scope `G`, to reach entities that only some editions have.
    ///
    /// The file's edition need not belong to `G`. Real files mix editions, so each instance is
    /// read as the nearest edition that has its entity; an attribute that it then lacks is an error.
    pub fn read_as<G: Scope<Any = E::Any>>(self) -> Instance<'m, G> {
        Instance::new(self.node.bound, self.node.record())
    }

    /// The instances that refer to this one through the attribute, in file order.
    ///
    /// An error stands for a damaged instance that mentions this one and may be such a user, so
    /// that a fault never just makes the list shorter.
    pub fn used_in<T: Entity<'m, Scope = E>, V>(
        self,
        attribute: Attribute<T, V>,
    ) -> impl Iterator<Item = Result<T, AccessError>> + use<'m, E, T, V> {
        let bound = self.node.bound;
        self.node
            .users_through(T::NUMBER, attribute.number)
            .map(move |user| user.map(|record| T::wrap(Instance::new(bound, record))))
    }

    /// Every instance that refers to this one, each once, in file order.
    pub fn users(self) -> impl Iterator<Item = Self> + use<'m, E> {
        let mut last = None;
        let users = self.node.record().users();
        users
            .filter(move |(user, _)| last.replace(user.index()) != Some(user.index()))
            .map(move |(user, _)| Self::new(self.node.bound, user))
    }

    /// The entities that this is an instance of, and for each the editions that lay it out so.
    #[doc(hidden)]
    pub fn lineage(self) -> impl Iterator<Item = (u16, u32)> + use<'m, E> {
        let own = self.node.bound.edition;
        self.node
            .binding()
            .lineage
            .iter()
            .map(move |&(entity, declared)| {
                (
                    entity,
                    if holds(declared.editions, own) {
                        1 << own
                    } else {
                        declared.editions
                    },
                )
            })
    }
}

impl<E> PartialEq for Instance<'_, E> {
    fn eq(&self, other: &Self) -> bool {
        self.node.record().index() == other.node.record().index()
            && std::ptr::eq(self.node.bound, other.node.bound)
    }
}

impl<E> Eq for Instance<'_, E> {}

impl<E> Hash for Instance<'_, E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.node.record().index().hash(state);
    }
}

/// Prints the id and the entity, as in `#12 product`.
impl<E> fmt::Display for Instance<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node.fmt(f)
    }
}

impl<E> fmt::Debug for Instance<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The part of an instance that does not depend on the scope, so that it is compiled once.
#[derive(Clone, Copy)]
pub(super) struct Node<'m> {
    pub(super) bound: &'m Bound,
    /// Not a `Record`, which would repeat the store: two words are passed in registers.
    index: u32,
}

impl<'m> Node<'m> {
    #[inline]
    pub(super) fn new(bound: &'m Bound, record: Record<'m>) -> Self {
        Self {
            bound,
            index: record.index(),
        }
    }

    #[inline]
    pub(super) fn record(self) -> Record<'m> {
        self.bound.store.known_record(self.index)
    }

    #[inline]
    pub(super) fn binding(self) -> &'m Binding {
        self.bound.binding(self.record().form_index())
    }

    #[inline]
    pub(super) fn cell(self, attribute: u16) -> Option<Cell> {
        self.record()
            .values()
            .cell(self.binding().position(attribute)?)
    }

    fn users_through(
        self,
        entity: u16,
        attribute: u16,
    ) -> impl Iterator<Item = Result<Record<'m>, AccessError>> {
        self.record().users().filter_map(move |(record, position)| {
            let user = Node::new(self.bound, record);
            let binding = user.binding();
            if !binding.is(entity) {
                // A fault may have hidden the name, or a later part of a complex instance.
                let doubtful = !binding.known || record.form().is_complex();
                return (doubtful && position.is_none()).then(|| Err(user.lacks(attribute)));
            }
            match (position, binding.position(attribute)) {
                (Some(found), Some(wanted)) => (found == wanted).then_some(Ok(record)),
                (Some(_), None) if binding.wrong_arity.is_none() => None,
                _ => Some(Err(user.lacks(attribute))),
            }
        })
    }

    /// What is wrong with the instance as a whole, if anything.
    #[cold]
    pub(super) fn damage(self) -> Option<AccessError> {
        let problem = match (self.record().fault(), self.binding().wrong_arity) {
            (Some(fault), _) => Problem::Unreadable(fault.to_string()),
            (None, Some((found, expected))) => Problem::Arity { found, expected },
            (None, None) => return None,
        };
        Some(AccessError::new(self.record(), None, problem))
    }

    #[cold]
    pub(super) fn lacks(self, attribute: u16) -> AccessError {
        self.damage()
            .unwrap_or_else(|| self.error(attribute, Problem::Absent))
    }

    #[cold]
    pub(super) fn error(self, attribute: u16, problem: Problem) -> AccessError {
        let name = self.bound.schema.attribute_name(attribute);
        AccessError::new(self.record(), Some(name), problem)
    }

    #[cold]
    fn is_not(self, entity: u16) -> AccessError {
        self.damage().unwrap_or_else(|| {
            let expected = self.bound.schema.entity_name(entity);
            AccessError::new(
                self.record(),
                None,
                self.mismatch(entity_names(self.record()), expected),
            )
        })
    }

    /// The problem with finding this instance where another type is expected.
    pub(super) fn mismatch(self, found: String, expected: String) -> Problem {
        if self.binding().known {
            Problem::WrongType { found, expected }
        } else {
            Problem::UnknownEntity { found, expected }
        }
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.record().id(), entity_names(self.record()))
    }
}
