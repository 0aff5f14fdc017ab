//! Schemas and what they declare.

use std::sync::Arc;

use super::{Expr, Ident, Statement};
use crate::Span;

/// `SCHEMA ... END_SCHEMA`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SchemaDecl {
    /// The schema's name.
    pub name: Ident,
    /// The version string after the name.
    pub version: Option<String>,
    /// The `USE` and `REFERENCE` clauses.
    pub interfaces: Vec<Interface>,
    /// The schema-level declarations, in the order written.
    pub declarations: Vec<Declaration>,
}

/// `USE FROM` or `REFERENCE FROM`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interface {
    /// Whether it is `USE`.
    pub is_use: bool,
    /// The foreign schema.
    pub schema: Ident,
    /// Each name with its `AS` name. Empty for the whole schema.
    pub items: Vec<(Ident, Option<Ident>)>,
}

/// Something declared in a schema or at the head of an algorithm.
#[derive(Clone, Debug)]
pub enum Declaration {
    /// One constant of a `CONSTANT` block.
    Constant(Arc<Variable>),
    /// `ENTITY`.
    Entity(Arc<EntityDecl>),
    /// `TYPE`.
    Type(Arc<TypeDecl>),
    /// `FUNCTION`.
    Function(Arc<Algorithm>),
    /// `PROCEDURE`.
    Procedure(Arc<Algorithm>),
    /// `RULE`.
    Rule(Arc<Algorithm>),
    /// `SUBTYPE_CONSTRAINT`.
    SubtypeConstraint(Arc<SubtypeConstraintDecl>),
}

impl Declaration {
    /// The declared name.
    pub fn name(&self) -> &Ident {
        match self {
            Self::Constant(it) => &it.name,
            Self::Entity(it) => &it.name,
            Self::Type(it) => &it.name,
            Self::Function(it) | Self::Procedure(it) | Self::Rule(it) => &it.name,
            Self::SubtypeConstraint(it) => &it.name,
        }
    }

    /// The whole declaration.
    pub fn span(&self) -> Span {
        match self {
            Self::Constant(it) => it.span,
            Self::Entity(it) => it.span,
            Self::Type(it) => it.span,
            Self::Function(it) | Self::Procedure(it) | Self::Rule(it) => it.span,
            Self::SubtypeConstraint(it) => it.span,
        }
    }
}

/// `ENTITY ... END_ENTITY`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EntityDecl {
    /// The entity's name.
    pub name: Ident,
    /// Whether it says `ABSTRACT`.
    pub is_abstract: bool,
    /// `SUPERTYPE OF`.
    pub subtypes: Option<SupertypeExpr<Ident>>,
    /// `SUBTYPE OF`.
    pub supertypes: Vec<Ident>,
    /// Explicit, derived and inverse attributes, in the order written.
    pub attributes: Vec<AttributeDecl>,
    /// `UNIQUE`.
    pub unique_rules: Vec<UniqueRule>,
    /// `WHERE`.
    pub where_rules: Vec<DomainRule>,
    /// The whole declaration.
    pub span: Span,
}

/// Which subtypes may be combined. `E` names an entity.
#[derive(Clone, Debug)]
pub enum SupertypeExpr<E> {
    /// A subtype.
    Entity(E),
    /// At most one of these.
    OneOf(Vec<Self>),
    /// All of these or none.
    And(Vec<Self>),
    /// Any of these.
    AndOr(Vec<Self>),
}

impl<E> SupertypeExpr<E> {
    /// The subtypes that it names, in the order written.
    pub fn entities(&self) -> Vec<&E> {
        match self {
            Self::Entity(entity) => vec![entity],
            Self::OneOf(parts) | Self::And(parts) | Self::AndOr(parts) => {
                parts.iter().flat_map(Self::entities).collect()
            }
        }
    }
}

/// `SUBTYPE_CONSTRAINT ... END_SUBTYPE_CONSTRAINT`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SubtypeConstraintDecl {
    /// The constraint's name.
    pub name: Ident,
    /// The supertype that it constrains.
    pub entity: Ident,
    /// Whether it says `ABSTRACT SUPERTYPE`.
    pub is_abstract: bool,
    /// `TOTAL_OVER`.
    pub total_over: Vec<Ident>,
    /// The allowed combinations.
    pub subtypes: Option<SupertypeExpr<Ident>>,
    /// The whole declaration.
    pub span: Span,
}

/// `name`, or `SELF\group.name`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttributeRef {
    /// The entity that qualifies the name.
    pub group: Option<Ident>,
    /// The attribute.
    pub name: Ident,
}

/// One attribute. `a, b : T` makes two.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttributeDecl {
    /// The attribute; with a group, this is a redeclaration.
    pub target: AttributeRef,
    /// `RENAMED`.
    pub renamed: Option<Ident>,
    /// Whether it says `OPTIONAL`.
    pub optional: bool,
    /// Its type.
    pub ty: TypeExpr,
    /// Where its value comes from.
    pub body: AttributeBody,
    /// The whole declaration.
    pub span: Span,
}

/// Where an attribute's value comes from.
#[derive(Clone, Debug)]
pub enum AttributeBody {
    /// The instance states it.
    Explicit,
    /// `DERIVE`: this expression.
    Derived(Expr),
    /// `INVERSE`: the users of the instance in this attribute.
    Inverse(AttributeRef),
}

/// One rule of a `UNIQUE` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UniqueRule {
    /// The label, which is optional.
    pub label: Option<Ident>,
    /// The attributes that are unique together.
    pub attributes: Vec<AttributeRef>,
    /// The rule without its label.
    pub span: Span,
}

/// One rule of a `WHERE` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DomainRule {
    /// The label, which is optional.
    pub label: Option<Ident>,
    /// What must not be false.
    pub condition: Expr,
}

/// `TYPE ... END_TYPE`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeDecl {
    /// The type's name.
    pub name: Ident,
    /// What follows `=`.
    pub underlying: Underlying,
    /// `WHERE`.
    pub where_rules: Vec<DomainRule>,
    /// The whole declaration.
    pub span: Span,
}

/// What a `TYPE` is declared to be.
#[derive(Clone, Debug)]
pub enum Underlying {
    /// A simple, aggregate or named type.
    Concrete(TypeExpr),
    /// `ENUMERATION`.
    Enumeration(Constructed),
    /// `SELECT`.
    Select(Constructed),
}

/// The body of an `ENUMERATION` or a `SELECT`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constructed {
    /// Whether it says `EXTENSIBLE`.
    pub extensible: bool,
    /// Whether it says `GENERIC_ENTITY`.
    pub entities_only: bool,
    /// `BASED_ON`.
    pub based_on: Option<Ident>,
    /// The items or members listed here.
    pub items: Vec<Ident>,
}

/// A type as written.
#[derive(Clone, Debug)]
pub enum TypeExpr {
    /// A simple type, with the width or precision in its parentheses.
    Simple(SimpleType, Option<Arc<Width>>),
    /// An entity or a defined type.
    Named(Ident),
    /// `ARRAY`, `BAG`, `LIST`, `SET` or `AGGREGATE`.
    Aggregate(Arc<AggregateExpr>),
    /// `GENERIC`, with its label.
    Generic(Option<Ident>),
    /// `GENERIC_ENTITY`, with its label.
    GenericEntity(Option<Ident>),
}

/// The types that the language has built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SimpleType {
    /// `BINARY`.
    Binary,
    /// `BOOLEAN`.
    Boolean,
    /// `INTEGER`.
    Integer,
    /// `LOGICAL`.
    Logical,
    /// `NUMBER`.
    Number,
    /// `REAL`.
    Real,
    /// `STRING`.
    String,
}

impl SimpleType {
    /// The keyword, in upper case.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Binary => "BINARY",
            Self::Boolean => "BOOLEAN",
            Self::Integer => "INTEGER",
            Self::Logical => "LOGICAL",
            Self::Number => "NUMBER",
            Self::Real => "REAL",
            Self::String => "STRING",
        }
    }
}

/// The width of a `STRING` or `BINARY`, or the precision of a `REAL`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Width {
    /// How many characters, bits or digits.
    pub size: Expr,
    /// Whether it says `FIXED`.
    pub fixed: bool,
}

/// An aggregate type as written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AggregateExpr {
    /// The kind; `None` for `AGGREGATE`.
    pub kind: Option<AggregateKind>,
    /// The label of an `AGGREGATE`.
    pub label: Option<Ident>,
    /// The lower and upper bound.
    pub bounds: Option<(Expr, Expr)>,
    /// Whether it says `OF OPTIONAL`.
    pub optional: bool,
    /// Whether it says `OF UNIQUE`.
    pub unique: bool,
    /// The elements' type.
    pub element: TypeExpr,
}

/// The four kinds of aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum AggregateKind {
    /// Ordered, with fixed indices.
    Array,
    /// Unordered, with duplicates.
    Bag,
    /// Ordered.
    List,
    /// Unordered, without duplicates.
    Set,
}

impl AggregateKind {
    /// The keyword, in upper case.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Array => "ARRAY",
            Self::Bag => "BAG",
            Self::List => "LIST",
            Self::Set => "SET",
        }
    }
}

/// A function, procedure or global rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Algorithm {
    /// Its name.
    pub name: Ident,
    /// The formal parameters of a function or procedure.
    pub parameters: Vec<Variable>,
    /// The result type of a function.
    pub result: Option<TypeExpr>,
    /// The entities that a rule is `FOR`.
    pub populations: Vec<Ident>,
    /// Nested declarations and constants.
    pub declarations: Vec<Declaration>,
    /// `LOCAL`.
    pub locals: Vec<Variable>,
    /// The statements.
    pub body: Vec<Statement>,
    /// The `WHERE` clause of a rule.
    pub where_rules: Vec<DomainRule>,
    /// The whole declaration.
    pub span: Span,
}

/// A constant, formal parameter or local variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: TypeExpr,
    /// What follows `:=`.
    pub value: Option<Arc<Expr>>,
    /// Whether it is a `VAR` parameter.
    pub by_reference: bool,
    /// The whole declaration.
    pub span: Span,
}
