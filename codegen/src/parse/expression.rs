//! Builds expressions, applying the precedence of ISO 10303-11, table 9.

use std::iter::Peekable;

use super::{Fault, Node, Parsed, Rule};
use crate::Span;
use crate::syntax::{BinaryOp, Expr, ExprKind, Qualifier, UnaryOp};

/// Each operator with its precedence; a higher one binds tighter.
const OPERATORS: [(&str, BinaryOp, u8); 21] = [
    ("=", BinaryOp::Equal, 0),
    ("<>", BinaryOp::NotEqual, 0),
    ("<", BinaryOp::Less, 0),
    ("<=", BinaryOp::LessOrEqual, 0),
    (">", BinaryOp::Greater, 0),
    (">=", BinaryOp::GreaterOrEqual, 0),
    (":=:", BinaryOp::Same, 0),
    (":<>:", BinaryOp::NotSame, 0),
    ("in", BinaryOp::In, 0),
    ("like", BinaryOp::Like, 0),
    ("+", BinaryOp::Add, 1),
    ("-", BinaryOp::Subtract, 1),
    ("or", BinaryOp::Or, 1),
    ("xor", BinaryOp::Xor, 1),
    ("*", BinaryOp::Multiply, 2),
    ("/", BinaryOp::Divide, 2),
    ("div", BinaryOp::Div, 2),
    ("mod", BinaryOp::Mod, 2),
    ("and", BinaryOp::And, 2),
    ("||", BinaryOp::Combine, 2),
    ("**", BinaryOp::Power, 3),
];

fn operator(node: &Node) -> Parsed<(BinaryOp, u8)> {
    let known = OPERATORS
        .iter()
        .find(|(text, ..)| text.eq_ignore_ascii_case(node.text()));
    known
        .map(|&(_, op, level)| (op, level))
        .ok_or_else(|| node.malformed())
}

/// Builds an `expression` or a `simple_expression`: operands with operators between them.
pub(super) fn expression(node: Node) -> Parsed<Expr> {
    let operand = |child: Option<Node>| match child {
        Some(child) if child.rule() == Rule::simple_factor => factor(child),
        Some(child) => expression(child),
        None => Err(node.malformed()),
    };
    let mut children = node.children();
    let first = operand(children.next())?;
    let mut rest = Vec::new();
    while let Some(op) = children.next() {
        let (op, level) = operator(&op)?;
        rest.push((op, level, operand(children.next())?));
    }
    Ok(group(first, &mut rest.into_iter().peekable(), 0))
}

/// Takes operators of precedence `lowest` or more into chains.
fn group(
    mut first: Expr,
    rest: &mut Peekable<impl Iterator<Item = (BinaryOp, u8, Expr)>>,
    lowest: u8,
) -> Expr {
    while let Some(level) = rest.peek().map(|it| it.1).filter(|&level| level >= lowest) {
        let mut links = Vec::new();
        let mut span = first.span;
        while let Some((op, _, operand)) = rest.next_if(|it| it.1 == level) {
            let operand = group(operand, rest, level + 1);
            span = span.to(operand.span);
            links.push((op, operand));
        }
        first = Expr {
            kind: ExprKind::Chain(Box::new(first), links),
            span,
        };
    }
    first
}

/// Builds a `simple_factor` or a `general_ref`.
pub(super) fn factor(node: Node) -> Parsed<Expr> {
    let mut children = node.children().peekable();
    let sign = children.next_if(|it| it.rule() == Rule::unary_op);
    let head = children.next().ok_or_else(|| node.malformed())?;
    let mut span = head.span();
    let mut kind = match head.rule() {
        Rule::simple_id => match children.next_if(|it| it.rule() == Rule::actual_parameter_list) {
            Some(list) => {
                span = span.to(list.span());
                ExprKind::Call(head.ident(), list.each(Rule::expression, expression)?)
            }
            None => ExprKind::Name(head.ident()),
        },
        Rule::OPEN => {
            let (inner, close) = children
                .next()
                .zip(children.next())
                .ok_or_else(|| node.malformed())?;
            span = span.to(close.span());
            expression(inner)?.kind
        }
        _ => primary(head)?,
    };
    let operand_span = span;
    let qualifiers = children
        .inspect(|it| span = span.to(it.span()))
        .map(qualifier);
    let qualifiers: Vec<_> = qualifiers.collect::<Parsed<_>>()?;
    if !qualifiers.is_empty() {
        kind = ExprKind::Qualified(
            Box::new(Expr {
                kind,
                span: operand_span,
            }),
            qualifiers,
        );
    }
    Ok(signed(sign, kind, span))
}

fn signed(sign: Option<Node>, kind: ExprKind, span: Span) -> Expr {
    let operand = Expr { kind, span };
    let Some(sign) = sign else { return operand };
    let op = match sign.text() {
        "+" => UnaryOp::Plus,
        "-" => UnaryOp::Minus,
        _ => UnaryOp::Not,
    };
    Expr {
        kind: ExprKind::Unary(op, Box::new(operand)),
        span: sign.span().to(span),
    }
}

fn primary(node: Node) -> Parsed<ExprKind> {
    let text = node.text();
    let out_of_range = || Fault::new(node.span(), "this number is out of range");
    let operand = |rule, index| expression(node.nth(rule, index)?);
    Ok(match node.rule() {
        Rule::integer_literal => ExprKind::Integer(text.parse().map_err(|_| out_of_range())?),
        Rule::real_literal => {
            let value = text.parse().ok().filter(|it: &f64| it.is_finite());
            ExprKind::Real(value.ok_or_else(out_of_range)?)
        }
        Rule::string_literal => ExprKind::String(string(node)?),
        Rule::binary_literal => ExprKind::Binary(text.trim_start_matches('%').to_owned()),
        Rule::logical_literal => ExprKind::Logical(text.to_ascii_lowercase().parse().ok()),
        Rule::INDETERMINATE => ExprKind::Indeterminate,
        Rule::SELF => ExprKind::SelfValue,
        Rule::aggregate_initializer => ExprKind::Aggregate(node.each(Rule::element, element)?),
        Rule::interval => {
            let bound = |index| operand(Rule::simple_expression, index);
            let op = |index| Ok(operator(&node.nth(Rule::interval_op, index)?)?.0);
            ExprKind::Interval(
                Box::new([bound(0)?, bound(1)?, bound(2)?]),
                [op(0)?, op(1)?],
            )
        }
        Rule::query_expression => ExprKind::Query(
            node.name()?,
            Box::new(operand(Rule::simple_expression, 0)?),
            Box::new(operand(Rule::expression, 0)?),
        ),
        _ => return Err(node.malformed()),
    })
}

fn element(node: Node) -> Parsed<(Expr, Option<Expr>)> {
    Ok((
        expression(node.first()?)?,
        node.optional(Rule::simple_expression, expression)?,
    ))
}

fn qualifier(node: Node) -> Parsed<Qualifier> {
    Ok(match node.rule() {
        Rule::attribute_qualifier => Qualifier::Attribute(node.name()?),
        Rule::group_qualifier => Qualifier::Group(node.name()?),
        _ => {
            let last = node
                .all(Rule::simple_expression)
                .nth(1)
                .map(expression)
                .transpose()?;
            Qualifier::Index(Box::new(expression(node.first()?)?), last.map(Box::new))
        }
    })
}

pub(super) fn string(node: Node) -> Parsed<String> {
    let text = node.text();
    let body = text
        .get(1..text.len().saturating_sub(1))
        .unwrap_or_default();
    if text.starts_with('\'') {
        return Ok(body.replace("''", "'"));
    }
    let character = |start| {
        let digits = body.get(start..start + 8)?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    let decoded: Option<String> = (0..body.len()).step_by(8).map(character).collect();
    let message = "an encoded string needs a character code in each eight hexadecimal digits";
    decoded.ok_or_else(|| Fault::new(node.span(), message))
}
