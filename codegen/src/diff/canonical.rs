//! Expressions and algorithms as strings that are equal when they say the same.

use crate::Schema;
use crate::syntax::*;

#[derive(Clone, Copy)]
pub(super) struct Canonical<'s>(pub(super) &'s Schema);

fn each<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    format!(
        "({})",
        items.into_iter().map(text).collect::<Vec<_>>().join(",")
    )
}

fn unordered<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    let mut texts: Vec<_> = items.into_iter().map(text).collect();
    texts.sort();
    each(texts, |it| it)
}

/// A string literal, or several joined by `+`.
fn literal(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::String(text) => Some(text.clone()),
        ExprKind::Chain(first, rest) => {
            rest.iter().try_fold(literal(first)?, |text, (op, next)| {
                Some(text + &literal(next).filter(|_| *op == BinaryOp::Add)?)
            })
        }
        _ => None,
    }
}

impl Canonical<'_> {
    pub(super) fn expression(self, expr: &Expr) -> String {
        if let Some(text) = literal(expr) {
            // Type names in strings start with the schema's name, which may differ by edition.
            return format!(
                "{:?}",
                text.replace(&self.0.name().to_ascii_uppercase(), "<schema>")
            );
        }
        match &expr.kind {
            ExprKind::Name(name) => name.text.clone(),
            ExprKind::Call(name, arguments) => name.text.clone() + &self.expressions(arguments),
            ExprKind::Qualified(base, qualifiers) => qualifiers
                .iter()
                .fold(self.expression(base), |text, it| text + &self.qualifier(it)),
            ExprKind::Unary(op, operand) => format!("{op:?}({})", self.expression(operand)),
            // Postfix order needs no parentheses.
            ExprKind::Chain(first, rest) => rest
                .iter()
                .fold(self.expression(first), |text, (op, next)| {
                    text + &format!(" {} {op:?}", self.expression(next))
                }),
            ExprKind::Aggregate(elements) => each(elements, |(element, count)| {
                self.expression(element) + &self.expressions(count)
            }),
            ExprKind::Interval(operands, ops) => {
                format!("{ops:?}{}", self.expressions(operands.iter()))
            }
            ExprKind::Query(variable, source, condition) => {
                format!(
                    "Query {}{}",
                    variable.text,
                    self.expressions([&**source, condition])
                )
            }
            literal => format!("{literal:?}"),
        }
    }

    fn expressions<'e>(self, exprs: impl IntoIterator<Item = &'e Expr>) -> String {
        each(exprs, |it| self.expression(it))
    }

    fn qualifier(self, qualifier: &Qualifier) -> String {
        match qualifier {
            Qualifier::Attribute(name) => format!(".{}", name.text),
            Qualifier::Group(name) => format!("\\{}", name.text),
            Qualifier::Index(first, last) => format!(
                "[{}{}]",
                self.expression(first),
                self.expressions(last.as_deref())
            ),
        }
    }

    pub(super) fn algorithm(self, it: &Algorithm) -> String {
        let rule = |rule: &DomainRule| {
            each(&rule.label, |it| it.text.clone()) + &self.expression(&rule.condition)
        };
        [
            each(&it.parameters, |it| self.variable(it)),
            each(&it.result, |it| self.ty(it)),
            unordered(&it.populations, |it| it.text.clone()),
            unordered(&it.declarations, |it| self.nested(it)),
            unordered(&it.locals, |it| self.variable(it)),
            self.block(&it.body),
            unordered(&it.where_rules, rule),
        ]
        .concat()
    }

    fn nested(self, declaration: &Declaration) -> String {
        let body = match declaration {
            Declaration::Function(it) | Declaration::Procedure(it) => self.algorithm(it),
            Declaration::Constant(it) => self.variable(it),
            _ => String::new(),
        };
        declaration.name().text.clone() + &body
    }

    pub(super) fn variable(self, it: &Variable) -> String {
        let value = self.expressions(it.value.as_deref());
        format!(
            "{} {} {}{value}",
            it.by_reference,
            it.name.text,
            self.ty(&it.ty)
        )
    }

    fn ty(self, ty: &TypeExpr) -> String {
        match ty {
            TypeExpr::Simple(simple, width) => {
                format!(
                    "{simple:?}{}",
                    each(width, |it| format!(
                        "{} {}",
                        self.expression(&it.size),
                        it.fixed
                    ))
                )
            }
            TypeExpr::Named(name) => name.text.clone(),
            TypeExpr::Generic(_) => "Generic".to_owned(),
            TypeExpr::GenericEntity(_) => "GenericEntity".to_owned(),
            TypeExpr::Aggregate(it) => {
                let bounds = it.bounds.as_ref().filter(|(lower, upper)| {
                    lower.as_integer() != Some(0) || !matches!(upper.kind, ExprKind::Indeterminate)
                });
                let bounds = each(bounds, |(lower, upper)| self.expressions([lower, upper]));
                format!(
                    "{:?}{bounds}{} {} {}",
                    it.kind,
                    it.optional,
                    it.unique,
                    self.ty(&it.element)
                )
            }
        }
    }

    fn block<'b>(self, statements: impl IntoIterator<Item = &'b Statement>) -> String {
        let texts = statements.into_iter().map(|it| self.statement(it));
        texts
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()
            .join(";")
    }

    fn statement(self, statement: &Statement) -> String {
        match &statement.kind {
            StatementKind::Alias(name, target, body) => {
                format!(
                    "Alias {} {}({})",
                    name.text,
                    self.expression(target),
                    self.block(body)
                )
            }
            StatementKind::Assign(target, value) => {
                format!("Assign{}", self.expressions([target, value]))
            }
            StatementKind::Call(name, arguments) => {
                name.text.clone() + &self.expressions(arguments)
            }
            StatementKind::Case(selector, actions, otherwise) => format!(
                "Case {}{}({})",
                self.expression(selector),
                each(actions, |(labels, action)| self.expressions(labels)
                    + &self.statement(action)),
                self.block(otherwise.as_deref()),
            ),
            StatementKind::Compound(body) => self.block(body),
            StatementKind::If(condition, then, otherwise) => {
                format!(
                    "If {}({})({})",
                    self.expression(condition),
                    self.block(then),
                    self.block(otherwise)
                )
            }
            StatementKind::Repeat(it) => format!(
                "Repeat{}{}{}({})",
                each(&it.increment, |it| self.increment(it)),
                self.expressions(&it.while_condition),
                self.expressions(&it.until_condition),
                self.block(&it.body),
            ),
            StatementKind::Return(value) => format!("Return{}", self.expressions(value)),
            StatementKind::Escape => "Escape".to_owned(),
            StatementKind::Skip => "Skip".to_owned(),
            StatementKind::Null => String::new(),
        }
    }

    fn increment(self, it: &Increment) -> String {
        let step = it.by.iter().filter(|by| by.as_integer() != Some(1));
        it.variable.text.clone() + &self.expressions([&it.from, &it.to].into_iter().chain(step))
    }
}
