//! Merges the editions of a schema, so that what they share is generated once.
//!
//! Every fact in the result carries the set of editions in which it holds.

mod allow;
mod collect;
mod editions;
mod interface;
mod unify;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use allow::needed_by;
pub(crate) use editions::Editions;
pub(crate) use interface::{Accessor, Interface};

/// A declaration's name, in lower case.
pub(crate) type Name = std::rc::Rc<str>;

/// All the editions as one schema.
#[derive(Debug, Default)]
pub(crate) struct Merged {
    pub(crate) entities: BTreeMap<Name, Entity>,
    pub(crate) selects: BTreeMap<Name, Select>,
    pub(crate) enumerations: BTreeMap<Name, Enumeration>,
    /// Defined types of numbers, with the simple type beneath each.
    pub(crate) numbers: BTreeMap<Name, (Shape, Editions)>,
    /// How a schema spells a name, which decides the word breaks of `IfcWall`.
    pub(crate) spellings: BTreeMap<Name, String>,
}

/// An attribute, by the entity that first declares it and the name that it has there.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AttributeKey {
    pub(crate) owner: Name,
    pub(crate) name: Name,
}

/// An EXPRESS type, reduced to what decides its Rust type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    Real,
    Integer,
    Boolean,
    Logical,
    String,
    Binary,
    /// `GENERIC`, which is read as an untyped value.
    Any,
    Number(Name),
    Enumeration(Name),
    Select(Name),
    Entity(Name),
    List(Box<Shape>),
    Optional(Box<Shape>),
}

impl Shape {
    /// What is left without the aggregates and `OPTIONAL`.
    pub(crate) fn element(&self) -> &Self {
        match self {
            Self::List(inner) | Self::Optional(inner) => inner.element(),
            element => element,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Entity {
    pub(crate) editions: Editions,
    /// The editions in which it has no instances but those of its subtypes.
    pub(crate) abstract_in: Editions,
    pub(crate) declarations: Vec<(Declaration, Editions)>,
    /// The Part 21 attribute order.
    pub(crate) layouts: Vec<(Vec<Slot>, Editions)>,
    pub(crate) ancestors: BTreeMap<Name, Editions>,
}

/// What the runtime needs of an entity to lay out its instances.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Declaration {
    pub(crate) supertypes: Vec<Name>,
    pub(crate) attributes: Vec<AttributeKey>,
    pub(crate) optional: Vec<AttributeKey>,
    pub(crate) mandatory: Vec<AttributeKey>,
    pub(crate) derived: Vec<AttributeKey>,
}

/// One position of a record.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slot {
    pub(crate) key: AttributeKey,
    /// The attribute's name on this entity, as spelt; unique within the layout.
    pub(crate) label: String,
    pub(crate) shape: Shape,
    /// The type to write. It is `shape`, unless a redeclaration changed how the value is encoded:
    /// Part 21 goes by the first declaration.
    pub(crate) written: Shape,
    pub(crate) derived: bool,
}

/// A SELECT, with nested SELECTs flattened into it.
#[derive(Debug, Default)]
pub(crate) struct Select {
    pub(crate) editions: Editions,
    pub(crate) entities: BTreeMap<Name, Editions>,
    pub(crate) types: BTreeMap<Name, TypedMember>,
}

/// A member of a SELECT that a file writes under its keyword.
#[derive(Clone, Debug)]
pub(crate) struct TypedMember {
    pub(crate) shape: Shape,
    pub(crate) editions: Editions,
    /// Types defined on top of the member, whose values are values of the member too.
    pub(crate) specialisations: BTreeSet<Name>,
}

#[derive(Debug, Default)]
pub(crate) struct Enumeration {
    pub(crate) editions: Editions,
    pub(crate) items: Vec<(Name, Editions)>,
}

impl Enumeration {
    /// Whether the editions that have it disagree on its items.
    pub(crate) fn varies(&self) -> bool {
        self.items
            .iter()
            .any(|&(_, editions)| editions != self.editions)
    }
}

impl Merged {
    /// Whether `entity` is `ancestor` or, in some edition, a subtype of it.
    fn is_a(&self, entity: &Name, ancestor: &Name) -> bool {
        let ancestors = self.entities.get(entity).map(|found| &found.ancestors);
        entity == ancestor || ancestors.is_some_and(|all| all.contains_key(ancestor))
    }

    pub(crate) fn spelling<'a>(&'a self, name: &'a str) -> &'a str {
        self.spellings.get(name).map_or(name, String::as_str)
    }
}
