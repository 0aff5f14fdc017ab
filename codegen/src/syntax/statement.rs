//! The statements of functions, procedures and rules.

use super::{Expr, Ident};
use crate::Span;

/// A statement where it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// What it is.
    pub kind: StatementKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of statement.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// `ALIAS name FOR target; ... END_ALIAS`.
    Alias(Ident, Expr, Vec<Statement>),
    /// `target := value`.
    Assign(Expr, Expr),
    /// A procedure call.
    Call(Ident, Vec<Expr>),
    /// `CASE`: the selector, each action with its labels, and `OTHERWISE`.
    Case(Expr, Vec<(Vec<Expr>, Statement)>, Option<Box<Statement>>),
    /// `BEGIN ... END`.
    Compound(Vec<Statement>),
    /// `ESCAPE`.
    Escape,
    /// `IF`: the condition, `THEN` and `ELSE`.
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// A lone `;`.
    Null,
    /// `REPEAT`.
    Repeat(Box<Repeat>),
    /// `RETURN`.
    Return(Option<Expr>),
    /// `SKIP`.
    Skip,
}

/// `REPEAT ... END_REPEAT`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// The counter.
    pub increment: Option<Increment>,
    /// `WHILE`.
    pub while_condition: Option<Expr>,
    /// `UNTIL`.
    pub until_condition: Option<Expr>,
    /// The statements.
    pub body: Vec<Statement>,
}

/// `variable := from TO to BY by`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Increment {
    /// The counter, which the loop declares.
    pub variable: Ident,
    /// Its first value.
    pub from: Expr,
    /// Its last value.
    pub to: Expr,
    /// Its step.
    pub by: Option<Expr>,
}
