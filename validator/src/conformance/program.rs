//! A schema's rules and algorithms, compiled: every name is resolved and every variable is a slot.

use rustc_hash::FxHashMap;
use stepwright_codegen::Span;
use stepwright_codegen::model::{AggregateKind, AttributeId, EntityId, ScopeId};
use stepwright_codegen::syntax::{self, BinaryOp, UnaryOp};

use super::symbols::{Symbol, Symbols};
use super::value::{Logic, Tag};

pub(super) type RoutineId = usize;

/// A position in a routine's frame. In an entity or type, slot 0 is `SELF`.
pub(super) type Slot = usize;

#[derive(Default)]
pub(super) struct Program {
    pub(super) symbols: Symbols,
    pub(super) routines: Vec<Routine>,
    pub(super) rules: Vec<Rule>,
    /// The WHERE rules of each entity, by its index.
    pub(super) entity_rules: Vec<Vec<WhereRule>>,
    /// The WHERE rules of each defined type, by its index.
    pub(super) type_rules: Vec<Vec<WhereRule>>,
    pub(super) unique_rules: Vec<UniqueRule>,
    pub(super) global_rules: Vec<GlobalRule>,
    pub(super) derivations: FxHashMap<AttributeId, RoutineId>,
    /// What checks each inverse attribute, and each derived one against its type.
    pub(super) attribute_rules: FxHashMap<AttributeId, RuleId>,
    /// The bounds and widths that are not literals, by [`address`].
    pub(super) limits: FxHashMap<usize, RoutineId>,
}

/// Identifies an expression that the schema shares out by `Arc`.
pub(super) fn address(expr: &syntax::Expr) -> usize {
    std::ptr::from_ref(expr).addr()
}

/// A position in [`Program::rules`].
pub(super) type RuleId = usize;

/// Anything that can be violated.
pub(super) struct Rule {
    pub(super) name: String,
    pub(super) text: RuleText,
}

pub(super) enum RuleText {
    Structure(&'static str),
    Schema(ScopeId, Span),
}

#[derive(Clone, Copy)]
pub(super) struct WhereRule {
    pub(super) rule: RuleId,
    pub(super) routine: RoutineId,
}

pub(super) struct UniqueRule {
    pub(super) rule: RuleId,
    pub(super) entity: EntityId,
    /// A routine for each attribute, and how the rule writes it.
    pub(super) attributes: Vec<(RoutineId, String)>,
}

pub(super) struct GlobalRule {
    /// The locals and statements, in whose frame the clauses are evaluated.
    pub(super) routine: RoutineId,
    pub(super) clauses: Vec<(RuleId, Clause)>,
}

pub(super) enum Clause {
    Holds(Expr),
    /// `SIZEOF(QUERY(...)) = 0`, which is judged element by element to name each offender.
    NoneOf(Query),
}

/// A function, procedure, constant, derivation or rule.
#[derive(Default)]
pub(super) struct Routine {
    pub(super) parameters: Vec<Coercion>,
    pub(super) frame_size: usize,
    pub(super) body: Vec<Statement>,
    pub(super) result: Coercion,
    /// Whether results are kept: they depend on the arguments alone, and may be asked for again.
    pub(super) remembered: bool,
    pub(super) shortcut: Option<Shortcut>,
}

/// A published function that is computed for all instances at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shortcut {
    UsingItems,
    UsingRepresentations,
    ItemInContext,
}

/// What a value undergoes on being given a declared type.
#[derive(Clone, Default)]
pub(super) enum Coercion {
    #[default]
    None,
    Tag(Tag),
    Aggregate(Box<AggregateCoercion>),
}

#[derive(Clone)]
pub(super) struct AggregateCoercion {
    pub(super) kind: AggregateKind,
    pub(super) tag: Tag,
    pub(super) first_index: Option<Expr>,
    pub(super) element: Coercion,
}

#[derive(Clone, Copy)]
pub(super) enum Literal {
    Indeterminate,
    Logical(Logic),
    Integer(i64),
    Real(f64),
    String(Symbol),
    Binary(Symbol),
    Item(Symbol, Tag),
}

#[derive(Clone, Copy)]
pub(super) enum Variable {
    Local(Slot),
    /// A variable of an enclosing algorithm.
    Outer(RoutineId, Slot),
}

#[derive(Clone)]
pub(super) enum Expr {
    Literal(Literal),
    Variable(Variable),
    /// Moves a local that is about to be assigned, so that `s := s + x` does not copy `s`.
    Take(Slot),
    Population(EntityId),
    Path(Box<Expr>, Vec<Step>),
    Unary(UnaryOp, Box<Expr>),
    Chain(Box<Expr>, Vec<(BinaryOp, Expr)>),
    Interval(Box<[Expr; 3]>, [BinaryOp; 2]),
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Query(Box<Query>),
    Call(RoutineId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    Construct(EntityId, Vec<Expr>),
    /// A value that a violation shows.
    Shown(Span, Box<Expr>),
    /// An error in the schema, which counts only if evaluation comes to it.
    Invalid(Symbol),
}

#[derive(Clone)]
pub(super) struct Query {
    pub(super) variable: Slot,
    pub(super) source: Expr,
    pub(super) condition: Expr,
    /// The `x` of a condition that starts `item_in_context(x, variable) AND`.
    pub(super) contexts_of: Option<Slot>,
}

#[derive(Clone)]
pub(super) enum Step {
    /// The declaration that the static type selects, if known, and the name to go by otherwise.
    Attribute(Option<AttributeId>, Symbol),
    Group(EntityId),
    /// A group as an operand of `||`, where it stands for that part alone.
    Part(EntityId),
    Index(Expr),
    Slice(Expr, Expr),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Builtin {
    Abs,
    Atan,
    Blength,
    Exists,
    Format,
    HiBound,
    HiIndex,
    Length,
    LoBound,
    LoIndex,
    Nvl,
    Odd,
    Real(fn(f64) -> f64),
    RolesOf,
    SizeOf,
    TypeOf,
    UsedIn,
    Value,
    ValueIn,
    ValueUnique,
}

pub(super) struct Place {
    pub(super) variable: Variable,
    pub(super) steps: Vec<Step>,
    pub(super) coercion: Coercion,
}

pub(super) enum Statement {
    Assign(Place, Expr),
    /// A procedure, its arguments, and where each `VAR` parameter goes back to.
    Call(RoutineId, Vec<Expr>, Vec<(Slot, Place)>),
    Insert(Place, Expr, Expr),
    Remove(Place, Expr),
    Case(Expr, Vec<(Vec<Expr>, Vec<Statement>)>, Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Repeat(Box<Repeat>),
    Return(Expr),
    Escape,
    Skip,
    Invalid(Symbol),
}

pub(super) struct Repeat {
    /// The counter, and its first value, last value and step.
    pub(super) counter: Option<(Slot, [Expr; 3])>,
    /// The aggregate whose last index the counter runs to; it tells where a global rule failed.
    pub(super) walks: Option<Expr>,
    pub(super) while_condition: Option<Expr>,
    pub(super) until_condition: Option<Expr>,
    pub(super) body: Vec<Statement>,
}
