//! Expressions. Runs of operators and qualifiers are flat, so only brackets make a tree deep.

use super::Ident;
use crate::Span;

/// An expression where it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands, with its parentheses.
    pub span: Span,
}

impl Expr {
    /// The value of an integer literal, signed or not.
    pub fn as_integer(&self) -> Option<i64> {
        match &self.kind {
            ExprKind::Integer(value) => Some(*value),
            ExprKind::Unary(UnaryOp::Plus, operand) => operand.as_integer(),
            ExprKind::Unary(UnaryOp::Minus, operand) => operand.as_integer()?.checked_neg(),
            _ => None,
        }
    }
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// An integer literal.
    Integer(i64),
    /// A real literal.
    Real(f64),
    /// A string literal, decoded.
    String(String),
    /// A binary literal, as its digits.
    Binary(String),
    /// `TRUE`, `FALSE`, or `None` for `UNKNOWN`.
    Logical(Option<bool>),
    /// `?`.
    Indeterminate,
    /// `SELF`.
    SelfValue,
    /// A variable, attribute, constant, population, type, enumeration item or function.
    Name(Ident),
    /// A function call or entity constructor.
    Call(Ident, Vec<Expr>),
    /// An operand and its qualifiers, of which there is at least one.
    Qualified(Box<Expr>, Vec<Qualifier>),
    /// A unary operation.
    Unary(UnaryOp, Box<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(BinaryOp, Expr)>),
    /// `[element : repetition, ...]`.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    /// `{low < item <= high}`: the three operands and the two operators.
    Interval(Box<[Expr; 3]>, [BinaryOp; 2]),
    /// `QUERY(variable <* source | condition)`.
    Query(Ident, Box<Expr>, Box<Expr>),
}

/// What may follow an operand.
#[derive(Clone, Debug)]
pub enum Qualifier {
    /// `.name`.
    Attribute(Ident),
    /// `\entity`.
    Group(Ident),
    /// `[index]` or `[first : last]`.
    Index(Box<Expr>, Option<Box<Expr>>),
}

/// Operators with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `+`.
    Plus,
    /// `-`.
    Minus,
    /// `NOT`.
    Not,
}

/// Operators with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `**`.
    Power,
    /// `*`.
    Multiply,
    /// `/`.
    Divide,
    /// `DIV`.
    Div,
    /// `MOD`.
    Mod,
    /// `AND`.
    And,
    /// `||`.
    Combine,
    /// `+`.
    Add,
    /// `-`.
    Subtract,
    /// `OR`.
    Or,
    /// `XOR`.
    Xor,
    /// `=`.
    Equal,
    /// `<>`.
    NotEqual,
    /// `<`.
    Less,
    /// `<=`.
    LessOrEqual,
    /// `>`.
    Greater,
    /// `>=`.
    GreaterOrEqual,
    /// `:=:`.
    Same,
    /// `:<>:`.
    NotSame,
    /// `IN`.
    In,
    /// `LIKE`.
    Like,
}
