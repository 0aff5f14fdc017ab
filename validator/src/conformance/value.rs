//! The values that rules compute with.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use stepwright_codegen::Schema;
use stepwright_codegen::model::{AggregateKind, DefinedType, TypeId};

use super::class::ClassId;
use super::symbols::Symbol;

/// Longer aggregates are searched through a hash set.
const SHORT: usize = 12;

/// In this order, AND is the least and OR the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Logic {
    False,
    Unknown,
    True,
}

impl From<bool> for Logic {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl std::ops::Not for Logic {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

/// The defined type of a value, if it has one; an `Option<TypeId>` in half the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tag(u32);

impl Tag {
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) fn of(id: TypeId) -> Self {
        Self(id.index() as u32)
    }

    pub(super) fn get(self, schema: &Schema) -> Option<&DefinedType> {
        schema.types().get(self.0 as usize)
    }
}

/// The position of an instance in the file.
pub(super) type InstanceIndex = u32;

#[derive(Clone, Default)]
pub(super) enum Value {
    /// `?` in a rule, `$` in a file.
    #[default]
    Indeterminate,
    Logical(Logic, Tag),
    Integer(i64, Tag),
    Real(f64, Tag),
    String(Symbol, Tag),
    /// The bits, as the digits 0 and 1.
    Binary(Symbol, Tag),
    /// An enumeration item, in lower case.
    Item(Symbol, Tag),
    Aggregate(Rc<Aggregate>, Tag),
    Instance(InstanceIndex),
    Built(Rc<Built>),
}

impl Value {
    pub(super) fn tag(&self) -> Tag {
        match self {
            Self::Logical(_, tag)
            | Self::Integer(_, tag)
            | Self::Real(_, tag)
            | Self::String(_, tag)
            | Self::Binary(_, tag)
            | Self::Item(_, tag)
            | Self::Aggregate(_, tag) => *tag,
            Self::Indeterminate | Self::Instance(_) | Self::Built(_) => Tag::NONE,
        }
    }

    pub(super) fn tagged(mut self, new: Tag) -> Self {
        match &mut self {
            Self::Logical(_, tag)
            | Self::Integer(_, tag)
            | Self::Real(_, tag)
            | Self::String(_, tag)
            | Self::Binary(_, tag)
            | Self::Item(_, tag)
            | Self::Aggregate(_, tag) => *tag = new,
            Self::Indeterminate | Self::Instance(_) | Self::Built(_) => {}
        }
        self
    }

    pub(super) fn exists(&self) -> bool {
        !matches!(self, Self::Indeterminate)
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self {
            Self::Integer(number, _) => Some(*number as f64),
            Self::Real(number, _) => Some(*number),
            _ => None,
        }
    }

    /// An integer, or a real that is whole.
    pub(super) fn whole(&self) -> Option<i64> {
        match *self {
            Self::Integer(number, _) => Some(number),
            Self::Real(number, _) if number.fract() == 0.0 && number.abs() < 9e18 => {
                Some(number as i64)
            }
            _ => None,
        }
    }

    pub(super) fn nesting(&self) -> usize {
        match self {
            Self::Aggregate(aggregate, _) => aggregate.nesting,
            Self::Built(built) => built.attributes.nesting,
            _ => 0,
        }
    }

    pub(super) fn key(&self) -> Key {
        match self {
            Self::Indeterminate => Key::Indeterminate,
            Self::Logical(logic, _) => Key::Logical(*logic),
            Self::Integer(number, _) => Key::Whole(*number),
            Self::Real(number, _) => self.whole().map_or(Key::Real(number.to_bits()), Key::Whole),
            Self::String(text, _) => Key::String(*text),
            Self::Binary(bits, _) => Key::Binary(*bits),
            Self::Item(item, _) => Key::Item(*item),
            Self::Instance(index) => Key::Instance(*index),
            Self::Built(built) => Key::Built(Rc::as_ptr(built).addr()),
            Self::Aggregate(aggregate, _) => {
                let mut keys: Box<[Key]> = aggregate.elements.iter().map(Self::key).collect();
                if aggregate.is_unordered() {
                    keys.sort_unstable();
                }
                Key::Aggregate(keys)
            }
        }
    }
}

impl From<Logic> for Value {
    fn from(logic: Logic) -> Self {
        Self::Logical(logic, Tag::NONE)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Logic::from(truth).into()
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Integer(number, Tag::NONE)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Real(number, Tag::NONE)
    }
}

impl From<Aggregate> for Value {
    fn from(aggregate: Aggregate) -> Self {
        Self::Aggregate(Rc::new(aggregate), Tag::NONE)
    }
}

/// Two values have the same key when they are instance equal (`:=:`).
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Key {
    Indeterminate,
    Logical(Logic),
    Whole(i64),
    Real(u64),
    String(Symbol),
    Binary(Symbol),
    Item(Symbol),
    Instance(InstanceIndex),
    Built(usize),
    Aggregate(Box<[Key]>),
}

/// An entity value that a rule has constructed.
#[derive(Clone)]
pub(super) struct Built {
    pub(super) class: ClassId,
    pub(super) attributes: Aggregate,
}

pub(super) struct Aggregate {
    /// `None` for `[...]`, which takes the kind of whatever it meets.
    pub(super) kind: Option<AggregateKind>,
    pub(super) first_index: i64,
    /// The declared bounds of a bag, list or set.
    pub(super) bounds: (i64, Option<i64>),
    elements: Vec<Value>,
    nesting: usize,
    keys: OnceCell<Box<FxHashSet<Key>>>,
}

impl Clone for Aggregate {
    fn clone(&self) -> Self {
        Self {
            elements: self.elements.clone(),
            keys: OnceCell::new(),
            ..*self
        }
    }
}

impl Aggregate {
    /// The elements of a set must differ already.
    pub(super) fn new(kind: Option<AggregateKind>, elements: Vec<Value>) -> Self {
        let nesting = 1 + elements.iter().map(Value::nesting).max().unwrap_or(0);
        Self {
            kind,
            first_index: 1,
            bounds: (0, None),
            elements,
            nesting,
            keys: OnceCell::new(),
        }
    }

    pub(super) fn collect(kind: AggregateKind, elements: impl IntoIterator<Item = Value>) -> Self {
        Self::new(Some(kind), elements.into_iter().collect())
    }

    /// A set of the elements, less repeats.
    pub(super) fn distinct(elements: impl IntoIterator<Item = Value>) -> Self {
        let mut set = Self::new(Some(AggregateKind::Set), Vec::new());
        elements.into_iter().for_each(|element| set.add(element));
        set
    }

    pub(super) fn elements(&self) -> &[Value] {
        &self.elements
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn is_set(&self) -> bool {
        self.kind == Some(AggregateKind::Set)
    }

    pub(super) fn is_unordered(&self) -> bool {
        matches!(self.kind, Some(AggregateKind::Set | AggregateKind::Bag))
    }

    pub(super) fn last_index(&self) -> i64 {
        self.first_index.saturating_add(self.len() as i64 - 1)
    }

    /// The position in [`Self::elements`] that an EXPRESS index would have.
    pub(super) fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.first_index)?).ok()
    }

    pub(super) fn get(&self, index: i64) -> Option<&Value> {
        self.elements.get(self.position(index)?)
    }

    pub(super) fn contains(&self, value: &Value) -> bool {
        let key = value.key();
        if self.len() > SHORT {
            return self
                .keys
                .get_or_init(|| Box::new(self.elements.iter().map(Value::key).collect()))
                .contains(&key);
        }
        self.elements.iter().any(|element| match (element, value) {
            (Value::Instance(a), Value::Instance(b)) => a == b,
            (Value::String(a, _), Value::String(b, _)) => a == b,
            _ => element.key() == key,
        })
    }

    /// Appends, unless this is a set that has the value.
    pub(super) fn add(&mut self, value: Value) {
        if !(self.is_set() && self.contains(&value)) {
            if let Some(keys) = self.keys.get_mut() {
                keys.insert(value.key());
            }
            self.nesting = self.nesting.max(value.nesting() + 1);
            self.elements.push(value);
        }
    }

    /// `position` is at most the length.
    pub(super) fn insert(&mut self, position: usize, value: Value) {
        self.keys.take();
        self.nesting = self.nesting.max(value.nesting() + 1);
        self.elements.insert(position, value);
    }

    /// `position` is less than the length.
    pub(super) fn remove(&mut self, position: usize) {
        self.keys.take();
        self.elements.remove(position);
    }

    /// `position` is less than the length. Returns what was there.
    pub(super) fn replace(&mut self, position: usize, value: Value) -> Value {
        self.keys.take();
        self.nesting = self.nesting.max(value.nesting() + 1);
        std::mem::replace(&mut self.elements[position], value)
    }
}
