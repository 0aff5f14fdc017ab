//! Compiles expressions.

use stepwright_codegen::model::{Definition, EntityId, Item};
use stepwright_codegen::syntax::{self, BinaryOp, ExprKind, Qualifier};

use super::Compiler;
use super::types::Declared;
use crate::conformance::program::*;
use crate::conformance::value::{Logic, Tag};

/// An expression, and the entity that its value or elements are known to be of.
pub(super) type Typed = (Expr, Option<EntityId>);

impl<'s> Compiler<'s> {
    pub(super) fn expression(&mut self, expr: &'s syntax::Expr) -> Expr {
        self.typed(expr).0
    }

    pub(super) fn expressions(&mut self, exprs: &'s [syntax::Expr]) -> Vec<Expr> {
        exprs.iter().map(|it| self.expression(it)).collect()
    }

    pub(super) fn typed(&mut self, expr: &'s syntax::Expr) -> Typed {
        let (compiled, entity) = self.unshown(expr);
        let telling = match &compiled {
            Expr::Variable(_) => !matches!(expr.kind, ExprKind::SelfValue),
            Expr::Path(..) | Expr::Query(_) | Expr::Builtin(Builtin::UsedIn, _) => true,
            Expr::Call(_, arguments) => !arguments.is_empty(),
            _ => false,
        };
        (
            if telling && self.showing {
                Expr::Shown(expr.span, Box::new(compiled))
            } else {
                compiled
            },
            entity,
        )
    }

    fn without_showing<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let showing = std::mem::take(&mut self.showing);
        let built = build(self);
        self.showing = showing;
        built
    }

    fn unshown(&mut self, expr: &'s syntax::Expr) -> Typed {
        let symbols = &mut self.program.symbols;
        let compiled = match &expr.kind {
            ExprKind::Integer(number) => Expr::Literal(Literal::Integer(*number)),
            ExprKind::Real(number) => Expr::Literal(Literal::Real(*number)),
            ExprKind::String(text) => Expr::Literal(Literal::String(symbols.intern(text))),
            ExprKind::Binary(bits) => Expr::Literal(Literal::Binary(symbols.intern(bits))),
            ExprKind::Logical(truth) => {
                Expr::Literal(Literal::Logical(truth.map_or(Logic::Unknown, Logic::from)))
            }
            ExprKind::Indeterminate => Expr::Literal(Literal::Indeterminate),
            ExprKind::SelfValue => return self.name("self"),
            ExprKind::Name(name) => return self.name(&name.text),
            ExprKind::Call(name, arguments) => return self.call(&name.text, arguments),
            ExprKind::Qualified(base, qualifiers) => {
                return self.without_showing(|this| this.path(base, qualifiers));
            }
            ExprKind::Unary(op, operand) => Expr::Unary(*op, Box::new(self.expression(operand))),
            ExprKind::Chain(first, rest) => self.chain(first, rest),
            ExprKind::Aggregate(elements) => self.aggregate(elements),
            ExprKind::Interval(operands, ops) => Expr::Interval(
                Box::new(operands.each_ref().map(|it| self.expression(it))),
                *ops,
            ),
            ExprKind::Query(variable, source, condition) => {
                let (query, entity) =
                    self.without_showing(|this| this.query(&variable.text, source, condition));
                return (Expr::Query(Box::new(query)), entity);
            }
        };
        (compiled, None)
    }

    fn path(&mut self, base: &'s syntax::Expr, qualifiers: &'s [Qualifier]) -> Typed {
        if let Some(item) = self.qualified_item(base, qualifiers) {
            return (item, None);
        }
        let (base, entity) = self.typed(base);
        match self.steps(entity, qualifiers) {
            Ok((steps, entity)) => (Expr::Path(Box::new(base), steps), entity),
            Err(message) => (self.invalid(message), None),
        }
    }

    /// `type.item`.
    fn qualified_item(&mut self, base: &syntax::Expr, qualifiers: &[Qualifier]) -> Option<Expr> {
        let (ExprKind::Name(ty), [Qualifier::Attribute(item)]) = (&base.kind, qualifiers) else {
            return None;
        };
        let Item::Type(id) = self.lookup(&ty.text)? else {
            return None;
        };
        let Definition::Enumeration(items) = &self.schema.underlying(id).definition else {
            return None;
        };
        items.contains(&item.text).then(|| {
            Expr::Literal(Literal::Item(
                self.program.symbols.intern(&item.text),
                Tag::of(id),
            ))
        })
    }

    pub(super) fn steps(
        &mut self,
        mut entity: Option<EntityId>,
        qualifiers: &'s [Qualifier],
    ) -> Result<(Vec<Step>, Option<EntityId>), String> {
        let mut steps = Vec::new();
        for qualifier in qualifiers {
            let step;
            (step, entity) = match qualifier {
                Qualifier::Attribute(name) => self.attribute(entity, &name.text)?,
                Qualifier::Group(name) => {
                    let group = self
                        .entity_named(&name.text)
                        .ok_or_else(|| format!("there is no entity `{}`", name.text))?;
                    (Step::Group(group), Some(group))
                }
                Qualifier::Index(index, None) => (Step::Index(self.expression(index)), entity),
                Qualifier::Index(first, Some(last)) => (
                    Step::Slice(self.expression(first), self.expression(last)),
                    entity,
                ),
            };
            steps.push(step);
        }
        Ok((steps, entity))
    }

    pub(super) fn attribute(
        &mut self,
        owner: Option<EntityId>,
        name: &str,
    ) -> Result<(Step, Option<EntityId>), String> {
        if !self.attribute_names.contains(name) {
            return Err(format!("no entity has an attribute `{name}`"));
        }
        let declaration = owner.and_then(|owner| self.schema.find_attribute(owner, name));
        let entity = declaration.and_then(|it| self.resolved_entity(&self.schema[it].ty));
        Ok((
            Step::Attribute(declaration, self.program.symbols.intern(name)),
            entity,
        ))
    }

    fn chain(&mut self, first: &'s syntax::Expr, rest: &'s [(BinaryOp, syntax::Expr)]) -> Expr {
        let combines = rest.iter().any(|(op, _)| *op == BinaryOp::Combine);
        let mut first = self.operand(first, combines);
        let mut links = Vec::new();
        for (op, operand) in rest {
            match (&mut first, self.operand(operand, combines)) {
                // Long forms spell most type names as 'SCHEMA.' + 'NAME'.
                (Expr::Literal(Literal::String(left)), Expr::Literal(Literal::String(right)))
                    if *op == BinaryOp::Add && links.is_empty() =>
                {
                    let symbols = &mut self.program.symbols;
                    *left = symbols.intern(&[symbols.text(*left), symbols.text(right)].concat());
                }
                (_, operand) => links.push((*op, operand)),
            }
        }
        if links.is_empty() {
            first
        } else {
            Expr::Chain(Box::new(first), links)
        }
    }

    fn operand(&mut self, operand: &'s syntax::Expr, combines: bool) -> Expr {
        if !combines {
            return self.expression(operand);
        }
        let mut operand = self.unshown(operand).0;
        if let Expr::Path(_, steps) = &mut operand
            && let Some(last) = steps.last_mut()
            && let Step::Group(entity) = *last
        {
            *last = Step::Part(entity);
        }
        operand
    }

    /// An aggregate of literals becomes a constant, which is built once.
    fn aggregate(&mut self, elements: &'s [(syntax::Expr, Option<syntax::Expr>)]) -> Expr {
        let elements = elements.iter().map(|(element, count)| {
            (
                self.expression(element),
                count.as_ref().map(|it| self.expression(it)),
            )
        });
        let elements: Vec<_> = elements.collect();
        if elements.is_empty()
            || !elements
                .iter()
                .all(|it| matches!(it, (Expr::Literal(_), None)))
        {
            return Expr::Aggregate(elements);
        }
        let id = self.reserve();
        let body = vec![Statement::Return(Expr::Aggregate(elements))];
        self.define(id, |_| Routine {
            body,
            remembered: true,
            ..Routine::default()
        });
        Expr::Call(id, Vec::new())
    }

    pub(super) fn query(
        &mut self,
        variable: &'s str,
        source: &'s syntax::Expr,
        condition: &'s syntax::Expr,
    ) -> (Query, Option<EntityId>) {
        let (source, entity) = self.without_showing(|this| this.typed(source));
        self.scoped(|this| {
            let variable = this.declare(variable, Declared::of(entity));
            let condition = this.expression(condition);
            let contexts_of = this.item_whose_contexts(variable, &condition);
            (
                Query {
                    variable,
                    source,
                    condition,
                    contexts_of,
                },
                entity,
            )
        })
    }

    fn item_whose_contexts(&self, context: Slot, condition: &Expr) -> Option<Slot> {
        match condition {
            Expr::Chain(first, rest) if rest.iter().all(|(op, _)| *op == BinaryOp::And) => {
                self.item_whose_contexts(context, first)
            }
            Expr::Call(id, arguments)
                if self.program.routines[*id].shortcut == Some(Shortcut::ItemInContext) =>
            {
                match arguments[..] {
                    [
                        Expr::Variable(Variable::Local(item)),
                        Expr::Variable(Variable::Local(second)),
                    ] => (second == context && item != context).then_some(item),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
