//! Compiles expressions.

use std::f64::consts::{E, PI};

use stepwright_codegen::model::{Definition, EntityId, Item};
use stepwright_codegen::syntax::{self, Algorithm, BinaryOp, ExprKind, Qualifier};

use super::types::Declared;
use super::{Compiler, Meaning};
use crate::conformance::program::*;
use crate::conformance::value::{Logic, Tag};

/// An expression, and the entity that its value or elements are known to be of.
type Typed = (Expr, Option<EntityId>);

/// ISO 10303-11, clause 15: each function with its number of arguments.
const BUILTINS: [(&str, Builtin, usize); 29] = [
    ("abs", Builtin::Abs, 1),
    ("acos", Builtin::Real(f64::acos), 1),
    ("asin", Builtin::Real(f64::asin), 1),
    ("atan", Builtin::Atan, 2),
    ("blength", Builtin::Blength, 1),
    ("cos", Builtin::Real(f64::cos), 1),
    ("exists", Builtin::Exists, 1),
    ("exp", Builtin::Real(f64::exp), 1),
    ("format", Builtin::Format, 2),
    ("hibound", Builtin::HiBound, 1),
    ("hiindex", Builtin::HiIndex, 1),
    ("length", Builtin::Length, 1),
    ("lobound", Builtin::LoBound, 1),
    ("log", Builtin::Real(f64::ln), 1),
    ("log10", Builtin::Real(f64::log10), 1),
    ("log2", Builtin::Real(f64::log2), 1),
    ("loindex", Builtin::LoIndex, 1),
    ("nvl", Builtin::Nvl, 2),
    ("odd", Builtin::Odd, 1),
    ("rolesof", Builtin::RolesOf, 1),
    ("sin", Builtin::Real(f64::sin), 1),
    ("sizeof", Builtin::SizeOf, 1),
    ("sqrt", Builtin::Real(f64::sqrt), 1),
    ("tan", Builtin::Real(f64::tan), 1),
    ("typeof", Builtin::TypeOf, 1),
    ("usedin", Builtin::UsedIn, 2),
    ("value", Builtin::Value, 1),
    ("value_in", Builtin::ValueIn, 2),
    ("value_unique", Builtin::ValueUnique, 1),
];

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

    pub(super) fn variable(&mut self, name: &str) -> Option<(Variable, Declared)> {
        let Meaning::Variable {
            frame,
            slot,
            declared,
        } = self.meaning(name)?
        else {
            return None;
        };
        self.frames[frame].slots[slot].0 += 1;
        let is_local = frame + 1 == self.frames.len();
        Some((
            if is_local {
                Variable::Local(slot)
            } else {
                Variable::Outer(self.frames[frame].routine, slot)
            },
            declared,
        ))
    }

    fn own_attribute(&mut self, name: &str) -> Option<Typed> {
        self.schema.find_attribute(self.entity?, name)?;
        let (step, entity) = self.attribute(self.entity, name).ok()?;
        Some((
            Expr::Path(Box::new(Expr::Variable(Variable::Local(0))), vec![step]),
            entity,
        ))
    }

    fn name(&mut self, name: &str) -> Typed {
        if let Some((variable, declared)) = self.variable(name) {
            return (Expr::Variable(variable), declared.entity);
        }
        if let Some(attribute) = self.own_attribute(name) {
            return attribute;
        }
        let first_constant = self.schema.functions().len() + self.schema.procedures().len();
        let expr = match (self.meaning(name), self.lookup(name)) {
            (Some(Meaning::Population(entity)), _) => {
                return (Expr::Population(entity), Some(entity));
            }
            (Some(Meaning::Constant(routine)), _) => Expr::Call(routine, Vec::new()),
            (Some(_), _) => return self.call(name, &[]),
            (_, Some(Item::Constant(index))) => Expr::Call(first_constant + index, Vec::new()),
            _ if let Some(&tag) = self.items.get(name) => {
                Expr::Literal(Literal::Item(self.program.symbols.intern(name), tag))
            }
            (_, Some(Item::Function(_))) => return self.call(name, &[]),
            _ if name == "pi" => Expr::Literal(Literal::Real(PI)),
            _ if name == "const_e" => Expr::Literal(Literal::Real(E)),
            _ => self.invalid(format!("`{name}` is not a value here")),
        };
        (expr, None)
    }

    /// A function or procedure.
    pub(super) fn algorithm_named(&self, name: &str) -> Option<(RoutineId, &'s Algorithm)> {
        let nested = self
            .names
            .iter()
            .rev()
            .find_map(|(declared, meaning)| match meaning {
                Meaning::Algorithm(id, algorithm) if *declared == name => Some((*id, *algorithm)),
                _ => None,
            });
        let functions = self.schema.functions();
        nested.or_else(|| match self.lookup(name)? {
            Item::Function(index) => Some((index, &*functions[index].syntax)),
            Item::Procedure(index) => Some((
                functions.len() + index,
                &*self.schema.procedures()[index].syntax,
            )),
            _ => None,
        })
    }

    fn call(&mut self, name: &str, arguments: &'s [syntax::Expr]) -> Typed {
        let compiled = self.expressions(arguments);
        let (expr, entity, expected) = if let Some((id, algorithm)) = self.algorithm_named(name)
            && let Some(result) = &algorithm.result
        {
            (
                Expr::Call(id, compiled),
                self.written_entity(result),
                algorithm.parameters.len(),
            )
        } else if let Some(&(_, builtin, count)) = BUILTINS.iter().find(|it| it.0 == name) {
            let entity = self.role_entity(builtin, &compiled);
            (Expr::Builtin(builtin, compiled), entity, count)
        } else if let Some(entity) = self.entity_named(name) {
            // Some schemas pass the inherited attributes too, which is unambiguous.
            let whole = self.schema[entity].layout.len();
            let expected = if arguments.len() == whole {
                whole
            } else {
                self.schema[entity].explicit_attributes().count()
            };
            (Expr::Construct(entity, compiled), Some(entity), expected)
        } else {
            return (self.invalid(format!("there is no function `{name}`")), None);
        };
        if arguments.len() != expected {
            return (
                self.invalid(format!(
                    "`{name}` takes {expected} arguments, not {}",
                    arguments.len()
                )),
                None,
            );
        }
        (expr, entity)
    }

    fn role_entity(&self, builtin: Builtin, arguments: &[Expr]) -> Option<EntityId> {
        let (Builtin::UsedIn, [_, Expr::Literal(Literal::String(role))]) = (builtin, arguments)
        else {
            return None;
        };
        Some(
            self.schema
                .entity_named(self.program.symbols.text(*role).split('.').nth(1)?)?
                .id,
        )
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
