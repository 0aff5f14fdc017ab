//! Compiles what entities, types and global rules demand.

use stepwright_codegen::Span;
use stepwright_codegen::model::{Bound, Definition, Entity, ScopeId, Scoped, Type};
use stepwright_codegen::syntax::{
    self, Algorithm, AttributeBody, AttributeRef, BinaryOp, DomainRule, ExprKind, Ident,
};

use super::Compiler;
use super::types::Declared;
use crate::conformance::program::*;
use crate::conformance::structure::Structure;

impl<'s> Compiler<'s> {
    pub(super) fn all_rules(&mut self) {
        let structure = Structure::ALL.map(|(name, text)| Rule {
            name: format!("structure.{name}"),
            text: RuleText::Structure(text),
        });
        self.program.rules.extend(structure);
        for ty in self.schema.types() {
            self.scope = Some(ty.scope);
            if let Definition::Alias(underlying) = &ty.definition {
                self.limits(underlying);
            }
            let rules = self.where_rules(&ty.name, ty.scope, &ty.syntax.where_rules);
            self.program.type_rules.push(rules);
        }
        for entity in self.schema.entities() {
            (self.scope, self.entity) = (Some(entity.scope), Some(entity.id));
            self.attributes(entity);
            self.unique_rules(entity);
            let rules = self.where_rules(&entity.name, entity.scope, &entity.syntax.where_rules);
            self.program.entity_rules.push(rules);
        }
        self.entity = None;
        for rule in self.schema.rules() {
            self.scope = Some(rule.scope);
            self.global_rule(rule);
        }
    }

    fn rule(&mut self, owner: &str, label: String, scope: ScopeId, span: Span) -> RuleId {
        self.program.rules.push(Rule {
            name: format!("{owner}.{label}"),
            text: RuleText::Schema(scope, span),
        });
        self.program.rules.len() - 1
    }

    /// A routine that computes a value from `SELF`.
    fn of_self(
        &mut self,
        remembered: bool,
        build: impl FnOnce(&mut Self) -> (Expr, Coercion),
    ) -> RoutineId {
        let id = self.reserve();
        self.define(id, |this| {
            this.declare("self", Declared::of(this.entity));
            let (value, result) = build(this);
            let body = vec![Statement::Return(value)];
            Routine {
                parameters: vec![Coercion::None],
                body,
                result,
                remembered,
                ..Routine::default()
            }
        });
        id
    }

    fn shown<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.showing = true;
        let built = build(self);
        self.showing = false;
        built
    }

    fn where_rules(
        &mut self,
        owner: &str,
        scope: ScopeId,
        rules: &'s [DomainRule],
    ) -> Vec<WhereRule> {
        let compiled = rules.iter().enumerate().map(|(index, it)| WhereRule {
            rule: self.rule(
                owner,
                label(&it.label, "where", index),
                scope,
                it.condition.span,
            ),
            routine: self.of_self(false, |this| {
                (
                    this.shown(|this| this.expression(&it.condition)),
                    Coercion::None,
                )
            }),
        });
        compiled.collect()
    }

    fn attributes(&mut self, entity: &'s Entity) {
        for ((id, attribute), written) in entity.own_attributes().zip(&entity.syntax.attributes) {
            self.limits(&attribute.ty);
            self.program.symbols.intern(&attribute.name);
            if let AttributeBody::Derived(value) = &written.body {
                let routine = self.of_self(true, |this| {
                    (this.expression(value), this.declared(&written.ty).coercion)
                });
                self.program.derivations.insert(id, routine);
            }
            if !matches!(written.body, AttributeBody::Explicit) {
                let rule = self.rule(
                    &entity.name,
                    attribute.name.clone(),
                    entity.scope,
                    written.span,
                );
                self.program.attribute_rules.insert(id, rule);
            }
        }
    }

    fn limits(&mut self, ty: &'s Type) {
        match ty {
            Type::Simple(_, Some(width)) => self.limit(&width.size),
            Type::Aggregate(aggregate) => {
                for bound in [&aggregate.lower, &aggregate.upper] {
                    if let Bound::Computed(expr, _) = bound {
                        self.limit(expr);
                    }
                }
                self.limits(&aggregate.element);
            }
            _ => {}
        }
    }

    fn limit(&mut self, expr: &'s syntax::Expr) {
        let routine = self.of_self(false, |this| (this.expression(expr), Coercion::None));
        self.program.limits.insert(address(expr), routine);
    }

    fn unique_rules(&mut self, entity: &'s Entity) {
        for (index, written) in entity.syntax.unique_rules.iter().enumerate() {
            let rule = self.rule(
                &entity.name,
                label(&written.label, "unique", index),
                entity.scope,
                written.span,
            );
            let attributes = written
                .attributes
                .iter()
                .map(|it| (self.reader(it), it.name.text.clone()))
                .collect();
            self.program.unique_rules.push(UniqueRule {
                rule,
                entity: entity.id,
                attributes,
            });
        }
    }

    fn reader(&mut self, attribute: &AttributeRef) -> RoutineId {
        let owner = attribute
            .group
            .as_ref()
            .map_or(self.entity, |group| self.entity_named(&group.text));
        self.of_self(false, |this| {
            let value = match this.attribute(owner, &attribute.name.text) {
                Ok((step @ Step::Attribute(Some(_), _), _)) => {
                    Expr::Path(Box::new(Expr::Variable(Variable::Local(0))), vec![step])
                }
                _ => this.invalid(format!(
                    "there is no attribute `{}` here",
                    attribute.name.text
                )),
            };
            (value, Coercion::None)
        })
    }

    fn global_rule(&mut self, rule: &'s Scoped<Algorithm>) {
        let routine = self.reserve();
        let mut clauses = Vec::new();
        self.algorithm(routine, &rule.syntax, &mut |this| {
            for (index, it) in rule.syntax.where_rules.iter().enumerate() {
                // With statements, the condition alone is often no more than a variable's name.
                let span = if rule.syntax.body.is_empty() {
                    it.condition.span
                } else {
                    rule.syntax.span
                };
                let id = this.rule(
                    &rule.name,
                    label(&it.label, "where", index),
                    rule.scope,
                    span,
                );
                clauses.push((id, this.shown(|this| this.clause(&it.condition))));
            }
        });
        self.program
            .global_rules
            .push(GlobalRule { routine, clauses });
    }

    fn clause(&mut self, condition: &'s syntax::Expr) -> Clause {
        match empty_aggregate(condition).map(|it| &it.kind) {
            Some(ExprKind::Query(variable, source, condition)) => {
                Clause::NoneOf(self.query(&variable.text, source, condition).0)
            }
            _ => Clause::Holds(self.expression(condition)),
        }
    }
}

fn label(written: &Option<Ident>, kind: &str, index: usize) -> String {
    written
        .as_ref()
        .map_or_else(|| format!("{kind}_{}", index + 1), |it| it.text.clone())
}

/// The `x` of `SIZEOF(x) = 0` or `0 = SIZEOF(x)`.
fn empty_aggregate(condition: &syntax::Expr) -> Option<&syntax::Expr> {
    let ExprKind::Chain(left, rest) = &condition.kind else {
        return None;
    };
    let [(BinaryOp::Equal, right)] = &rest[..] else {
        return None;
    };
    let size = if right.as_integer() == Some(0) {
        left
    } else {
        left.as_integer().filter(|&it| it == 0).map(|_| right)?
    };
    match &size.kind {
        ExprKind::Call(name, arguments) if name.text == "sizeof" && arguments.len() == 1 => {
            arguments.first()
        }
        _ => None,
    }
}
