//! The parts of a resolved [`Schema`](crate::Schema). Index the schema with an id to get its part.

use std::sync::Arc;

use crate::syntax::{self, Expr, SupertypeExpr, Width};
pub use crate::syntax::{AggregateKind, SimpleType};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(u32::try_from(index).unwrap_or(u32::MAX))
            }

            /// The position in the schema's list of such items.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// An entity of one schema.
    EntityId
    /// A `TYPE` of one schema.
    TypeId
    /// The `SCHEMA` block that something was declared in, where its names are looked up.
    ScopeId
}

/// An attribute declaration: an entity, and a position in its [`Entity::attributes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct AttributeId {
    /// The declaring entity.
    pub entity: EntityId,
    /// The position among its attributes.
    pub index: usize,
}

/// What a name denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// An entity.
    Entity(EntityId),
    /// A `TYPE`.
    Type(TypeId),
    /// A position in [`Schema::functions`](crate::Schema::functions).
    Function(usize),
    /// A position in [`Schema::procedures`](crate::Schema::procedures).
    Procedure(usize),
    /// A position in [`Schema::constants`](crate::Schema::constants).
    Constant(usize),
}

/// A function, procedure, rule or constant, with the scope for the names in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scoped<T> {
    /// The name, in lower case.
    pub name: String,
    /// The declaration.
    pub syntax: Arc<T>,
    /// Where it was declared.
    pub scope: ScopeId,
}

/// An entity with its inheritance worked out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entity {
    /// Its id.
    pub id: EntityId,
    /// The name in the root schema, in lower case.
    pub name: String,
    /// Whether the entity or a subtype constraint says `ABSTRACT`.
    pub is_abstract: bool,
    /// The direct supertypes, in the order declared.
    pub supertypes: Vec<EntityId>,
    /// The direct subtypes.
    pub subtypes: Vec<EntityId>,
    /// Every supertype once, in Part 21 order, then the entity itself.
    pub lineage: Vec<EntityId>,
    /// Its own attributes of every kind, redeclarations too, in the order of `syntax.attributes`.
    pub attributes: Vec<Attribute>,
    /// The parameters of a simple Part 21 instance, inherited ones first.
    pub layout: Vec<Slot>,
    /// The combinations of subtypes that `SUPERTYPE OF` and subtype constraints allow.
    pub constraints: Vec<SupertypeExpr<EntityId>>,
    /// Each `TOTAL_OVER` list.
    pub total_over: Vec<Vec<EntityId>>,
    /// The declaration, which holds the rules.
    pub syntax: Arc<syntax::EntityDecl>,
    /// Where it was declared.
    pub scope: ScopeId,
}

impl Entity {
    /// Its own attributes of every kind, with their ids.
    pub fn own_attributes(&self) -> impl Iterator<Item = (AttributeId, &Attribute)> {
        let id = |index| AttributeId {
            entity: self.id,
            index,
        };
        self.attributes
            .iter()
            .enumerate()
            .map(move |(index, it)| (id(index), it))
    }

    /// The explicit attributes that it introduces: its parameters in a complex instance.
    pub fn explicit_attributes(&self) -> impl Iterator<Item = (AttributeId, &Attribute)> {
        self.own_attributes()
            .filter(|(_, it)| it.kind == AttributeKind::Explicit && it.redeclares.is_none())
    }

    /// Whether it is `other` or a subtype of it.
    pub fn is_a(&self, other: EntityId) -> bool {
        self.lineage.contains(&other)
    }
}

/// An attribute declaration or redeclaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// The name in lower case, after any `RENAMED`.
    pub name: String,
    /// Explicit, derived or inverse.
    pub kind: AttributeKind,
    /// The type as declared here.
    pub ty: Type,
    /// Whether it is `OPTIONAL` here.
    pub optional: bool,
    /// For a redeclaration, the first declaration of the attribute.
    pub redeclares: Option<AttributeId>,
}

/// Where an attribute's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKind {
    /// The instance states it.
    Explicit,
    /// An expression computes it.
    Derived,
    /// It is the users of the instance in this attribute, given by its first declaration.
    Inverse(AttributeId),
}

/// One parameter of a Part 21 instance, with redeclarations applied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slot {
    /// The first declaration; its `entity` is the declaring entity.
    pub attribute: AttributeId,
    /// The name in the first declaration.
    pub name: String,
    /// The declaration in force: the most specific redeclaration, or else `attribute`.
    pub effective: AttributeId,
    /// The type in force.
    pub ty: Type,
    /// Whether the value may be `$`.
    pub optional: bool,
    /// Whether a redeclaration derives it, so that files hold `*`.
    pub derived: bool,
}

/// A `TYPE` declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DefinedType {
    /// Its id.
    pub id: TypeId,
    /// The name in the root schema, in lower case.
    pub name: String,
    /// What it is.
    pub definition: Definition,
    /// The declaration, which holds the rules.
    pub syntax: Arc<syntax::TypeDecl>,
    /// Where it was declared.
    pub scope: ScopeId,
}

/// What a `TYPE` is. Items and members include those of its bases and its extensions.
#[derive(Clone, Debug)]
pub enum Definition {
    /// A new name for a simple, aggregate or other defined type.
    Alias(Type),
    /// The items, in lower case.
    Enumeration(Vec<String>),
    /// The members. A member that is a `SELECT` is not flattened.
    Select(Vec<NamedType>),
}

/// An entity or a `TYPE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NamedType {
    /// An entity.
    Entity(EntityId),
    /// A `TYPE`.
    Defined(TypeId),
}

/// The type of an attribute, an element or an alias.
#[derive(Clone, Debug)]
pub enum Type {
    /// A simple type, with its width or precision.
    Simple(SimpleType, Option<Arc<Width>>),
    /// An entity.
    Entity(EntityId),
    /// A `TYPE`.
    Defined(TypeId),
    /// An aggregate.
    Aggregate(Arc<Aggregate>),
    /// `GENERIC` or `GENERIC_ENTITY`, which an abstract entity leaves for its subtypes to narrow.
    Generic,
}

/// An aggregate type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Aggregate {
    /// The kind. The general `AGGREGATE` counts as a bag.
    pub kind: AggregateKind,
    /// The fewest elements, or an array's first index.
    pub lower: Bound,
    /// The most elements, or an array's last index.
    pub upper: Bound,
    /// Whether elements may be `$`.
    pub optional: bool,
    /// Whether elements must differ, as in every set.
    pub unique: bool,
    /// The elements' type.
    pub element: Type,
}

/// A bound of an aggregate.
#[derive(Clone, Debug)]
pub enum Bound {
    /// An integer literal.
    Fixed(i64),
    /// `?`.
    Unbounded,
    /// An expression, with the scope of its names and its span.
    Computed(Arc<Expr>, ScopeId),
}
