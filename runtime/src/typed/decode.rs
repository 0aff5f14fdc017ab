//! Turns the values of a record into the Rust types of their attributes.
//!
//! Reading forgives what loses nothing, as exporters need: an integer for a real, a whole real for
//! an integer, a type keyword where none is called for, and no keyword where a SELECT has only one.

use super::instance::Node;
use super::tables::SelectTable;
use super::{AccessError, Entity, In, Instance, Problem, Scope};
use crate::store::{Cell, Tag};
use crate::{Store, Value};

/// The EXPRESS type `LOGICAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logical {
    /// `.F.`
    False,
    /// `.U.`
    Unknown,
    /// `.T.`
    True,
}

/// The EXPRESS type `BINARY`, as a file spells it: the count of unused bits, then hexadecimal digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binary(pub String);

/// A type that an attribute can be read as.
pub trait Decode<'m, E>: Sized {
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError>;

    /// Reads whatever `decode` left for later.
    fn exhaust(self) -> Result<(), AccessError> {
        Ok(())
    }
}

/// Reads an attribute of a view.
#[inline]
pub fn read<'m, V: Entity<'m>, T: Decode<'m, V::Scope>>(
    view: V,
    attribute: u16,
) -> Result<T, AccessError> {
    Field::of(view.unwrap(), attribute)?.get()
}

/// Reads an attribute that the editions declare on different supertypes.
pub fn read_one_of<'m, V: Entity<'m>, T: Decode<'m, V::Scope>>(
    view: V,
    usual: u16,
    others: &[u16],
) -> Result<T, AccessError> {
    let binding = view.unwrap().node.binding();
    let present = others
        .iter()
        .find(|&&attribute| binding.position(attribute).is_some());
    read(view, *present.unwrap_or(&usual))
}

/// Views the value of a SELECT as a `T`. `instance` is that value, if it is one.
pub fn require<'m, T: Entity<'static> + In<E>, E: Scope>(
    instance: Option<Instance<'m, E>>,
    value: &dyn std::fmt::Debug,
) -> Result<T::View<'m, E>, AccessError> {
    let not_an_instance = || {
        AccessError::of_value(Problem::WrongType {
            found: format!("{value:?}"),
            expected: E::SCHEMA.entity_name(T::NUMBER),
        })
    };
    instance.ok_or_else(not_an_instance)?.require::<T>()
}

/// Reads the rest of what an accessor gave. A value that a subtype derives is no fault.
#[inline]
pub fn exhaust<'m, E, T: Decode<'m, E>>(read: Result<T, AccessError>) -> Result<(), AccessError> {
    match read {
        Ok(value) => value.exhaust(),
        Err(error) if *error.problem() == Problem::Derived => Ok(()),
        Err(error) => Err(error),
    }
}

/// A value, and where it stands.
#[derive(Clone, Copy)]
pub struct Field<'m, E> {
    owner: Instance<'m, E>,
    attribute: u16,
    pub(super) cell: Cell,
}

/// The member of a SELECT that a value is, by its number among the entities or the other types.
pub enum Selected<'m, E> {
    Entity(usize, Instance<'m, E>),
    Type(u16, Field<'m, E>),
}

impl<'m, E: Scope> Field<'m, E> {
    #[inline]
    fn of(owner: Instance<'m, E>, attribute: u16) -> Result<Self, AccessError> {
        match owner.node.cell(attribute) {
            Some(cell) => Ok(Self {
                owner,
                attribute,
                cell,
            }),
            None => Err(owner.node.lacks(attribute)),
        }
    }

    #[inline]
    pub(super) fn with(self, cell: Cell) -> Self {
        Self { cell, ..self }
    }

    #[inline]
    pub(super) fn store(self) -> &'m Store {
        &self.owner.node.bound.store
    }

    fn untagged(self) -> Value<'m> {
        Value::of(self.store(), self.store().untagged(self.cell))
    }

    #[inline]
    pub fn get<T: Decode<'m, E>>(self) -> Result<T, AccessError> {
        T::decode(self)
    }

    /// The place of the value among the items of an enumeration.
    pub fn item(self, enumeration: &str, items: &[&str]) -> Result<usize, AccessError> {
        let item = self.store().text_in(self.cell, Tag::Enumeration);
        item.and_then(|item| items.iter().position(|i| i.eq_ignore_ascii_case(item)))
            .ok_or_else(|| self.is_not(enumeration))
    }

    pub fn select(self, select: &SelectTable) -> Result<Selected<'m, E>, AccessError> {
        match Value::of(self.store(), self.cell) {
            Value::Reference(record) => {
                let target = Instance::new(self.owner.node.bound, record);
                let binding = target.node.binding();
                let member = select
                    .entities
                    .iter()
                    .position(|&entity| binding.is(entity));
                member.map(|member| Selected::Entity(member, target))
            }
            Value::Typed(typed) => {
                let member = select.types.iter().find(|(name, _)| *name == typed.name());
                let inside = self.with(self.store().untagged(self.cell));
                member.map(|&(_, member)| Selected::Type(member, inside))
            }
            Value::Null | Value::Derived | Value::Dangling(_) => None,
            _ => {
                let only_one = select.types.iter().map(|&(_, member)| member).max() == Some(0);
                only_one.then_some(Selected::Type(0, self))
            }
        }
        .ok_or_else(|| self.is_not(select.name))
    }

    pub fn is_not(self, expected: &str) -> AccessError {
        mismatch(self.owner.node, self.attribute, self.cell, expected)
    }
}

#[cold]
fn mismatch(owner: Node<'_>, attribute: u16, cell: Cell, expected: &str) -> AccessError {
    let problem = match Value::of(&owner.bound.store, cell) {
        Value::Null => Problem::Unset,
        Value::Derived => Problem::Derived,
        Value::Dangling(id) => Problem::Dangling(id),
        Value::Reference(record) => {
            let target = Node::new(owner.bound, record);
            if let Some(damage) = target.damage() {
                return damage;
            }
            target.mismatch(target.to_string(), expected.to_owned())
        }
        value => Problem::WrongType {
            found: describe(value),
            expected: expected.to_owned(),
        },
    };
    owner.error(attribute, problem)
}

fn describe(value: Value<'_>) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        Value::Real(number) => format!("{number:?}"),
        Value::Enumeration(item) => format!(".{item}."),
        Value::Typed(typed) => typed.name().to_ascii_lowercase(),
        Value::String(_) => "a string".to_owned(),
        Value::Binary(_) => "a binary".to_owned(),
        Value::List(_) => "a list".to_owned(),
        _ => "a value from outside the file".to_owned(),
    }
}

impl<'m, T: Entity<'m>> Decode<'m, T::Scope> for T {
    #[inline]
    fn decode(field: Field<'m, T::Scope>) -> Result<Self, AccessError> {
        let bound = field.owner.node.bound;
        let record = field.store().record_in(field.cell);
        record
            .and_then(|record| Instance::new(bound, record).view())
            .ok_or_else(|| field.is_not(&bound.schema.entity_name(T::NUMBER)))
    }
}

impl<'m, E: Scope, T: Decode<'m, E>> Decode<'m, E> for Option<T> {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        if field.cell.is_null() {
            return Ok(None);
        }
        field.get().map(Some)
    }

    fn exhaust(self) -> Result<(), AccessError> {
        self.map_or(Ok(()), T::exhaust)
    }
}

impl<'m, E: Scope> Decode<'m, E> for f64 {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        if let Some(number) = field.store().real_in(field.cell) {
            return Ok(number);
        }
        match field.untagged() {
            Value::Integer(number) => Ok(number as f64),
            _ => Err(field.is_not("a number")),
        }
    }
}

impl<'m, E: Scope> Decode<'m, E> for i64 {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        /// Above this, not every integer is a real.
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        match field.untagged() {
            Value::Integer(number) => Ok(number),
            Value::Real(number) if number.fract() == 0.0 && number.abs() <= EXACT => {
                Ok(number as i64)
            }
            _ => Err(field.is_not("an integer")),
        }
    }
}

impl<'m, E: Scope> Decode<'m, E> for &'m str {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        let text = field.store().text_in(field.cell, Tag::String);
        text.ok_or_else(|| field.is_not("a string"))
    }
}

impl<'m, E: Scope> Decode<'m, E> for Binary {
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        match field.untagged() {
            Value::Binary(digits) => Ok(Self(digits.to_owned())),
            _ => Err(field.is_not("a binary")),
        }
    }
}

impl<'m, E: Scope> Decode<'m, E> for bool {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        Ok(field.item(".T. or .F.", &["T", "F"])? == 0)
    }
}

impl<'m, E: Scope> Decode<'m, E> for Logical {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        Ok(match field.item(".T., .F. or .U.", &["T", "F", "U"])? {
            0 => Self::True,
            1 => Self::False,
            _ => Self::Unknown,
        })
    }
}

impl<'m, E> Decode<'m, E> for Value<'m> {
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        Ok(Value::of(&field.owner.node.bound.store, field.cell))
    }
}
