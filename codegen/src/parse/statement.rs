//! Builds statements.

use super::expression::{expression, factor};
use super::{Node, Parsed, Rule};
use crate::syntax::{Expr, Increment, Repeat, Statement, StatementKind};

pub(super) fn block(node: Node) -> Parsed<Vec<Statement>> {
    node.each(Rule::stmt, statement)
}

fn statement(node: Node) -> Parsed<Statement> {
    Ok(Statement {
        kind: kind(node.first()?)?,
        span: node.span(),
    })
}

fn kind(node: Node) -> Parsed<StatementKind> {
    let body = || block(node.get(Rule::block)?);
    let value = || expression(node.get(Rule::expression)?);
    let target = || factor(node.get(Rule::general_ref)?);
    Ok(match node.rule() {
        Rule::alias_stmt => StatementKind::Alias(node.name()?, target()?, body()?),
        Rule::assignment_stmt => StatementKind::Assign(target()?, value()?),
        Rule::procedure_call_stmt => {
            let arguments = node.optional(Rule::actual_parameter_list, expressions)?;
            StatementKind::Call(node.name()?, arguments.unwrap_or_default())
        }
        Rule::case_stmt => StatementKind::Case(
            value()?,
            node.each(Rule::case_action, case_action)?,
            node.optional(Rule::stmt, statement)?.map(Box::new),
        ),
        Rule::compound_stmt => StatementKind::Compound(body()?),
        Rule::if_stmt => {
            let otherwise = node.all(Rule::block).nth(1).map(block).transpose()?;
            StatementKind::If(value()?, body()?, otherwise.unwrap_or_default())
        }
        Rule::repeat_stmt => StatementKind::Repeat(Box::new(Repeat {
            increment: node.optional(Rule::increment_control, increment)?,
            while_condition: node.optional(Rule::while_control, condition)?,
            until_condition: node.optional(Rule::until_control, condition)?,
            body: body()?,
        })),
        Rule::return_stmt => StatementKind::Return(node.optional(Rule::expression, expression)?),
        Rule::ESCAPE => StatementKind::Escape,
        Rule::SKIP => StatementKind::Skip,
        Rule::SEMICOLON => StatementKind::Null,
        _ => return Err(node.malformed()),
    })
}

fn expressions(node: Node) -> Parsed<Vec<Expr>> {
    node.each(Rule::expression, expression)
}

fn case_action(node: Node) -> Parsed<(Vec<Expr>, Statement)> {
    let action = statement(node.get(Rule::stmt)?)?;
    Ok((expressions(node)?, action))
}

fn condition(node: Node) -> Parsed<Expr> {
    expression(node.get(Rule::expression)?)
}

fn increment(node: Node) -> Parsed<Increment> {
    Ok(Increment {
        variable: node.name()?,
        from: expression(node.nth(Rule::simple_expression, 0)?)?,
        to: expression(node.nth(Rule::simple_expression, 1)?)?,
        by: node
            .all(Rule::simple_expression)
            .nth(2)
            .map(expression)
            .transpose()?,
    })
}
