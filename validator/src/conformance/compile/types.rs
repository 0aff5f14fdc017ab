//! What the compiler takes from a declared type.

use stepwright_codegen::model::{AggregateKind, Bound, Definition, EntityId, Item, Type};
use stepwright_codegen::syntax::{BinaryOp, TypeExpr};

use super::Compiler;
use crate::conformance::program::{AggregateCoercion, Coercion, Expr, Literal, address};
use crate::conformance::value::Tag;

#[derive(Clone, Default)]
pub(super) struct Declared {
    /// The entity that the value, or its innermost elements, are of. It tells which attribute a
    /// name means in a complex instance that has two of that name.
    pub(super) entity: Option<EntityId>,
    pub(super) coercion: Coercion,
}

impl Declared {
    pub(super) fn of(entity: Option<EntityId>) -> Self {
        Self {
            entity,
            coercion: Coercion::None,
        }
    }
}

fn aggregate(kind: AggregateKind, first_index: Option<Expr>, element: Coercion) -> Coercion {
    Coercion::Aggregate(Box::new(AggregateCoercion {
        kind,
        tag: Tag::NONE,
        first_index: first_index.filter(|_| kind == AggregateKind::Array),
        // Tags on elements are not worth a copy of every aggregate that is passed.
        element: if matches!(element, Coercion::Aggregate(_)) {
            element
        } else {
            Coercion::None
        },
    }))
}

impl<'s> Compiler<'s> {
    pub(super) fn lookup(&self, name: &str) -> Option<Item> {
        self.schema.lookup(self.scope?, name)
    }

    pub(super) fn entity_named(&self, name: &str) -> Option<EntityId> {
        match self.lookup(name)? {
            Item::Entity(id) => Some(id),
            _ => None,
        }
    }

    pub(super) fn declared(&mut self, ty: &'s TypeExpr) -> Declared {
        Declared {
            entity: self.written_entity(ty),
            coercion: self.written_coercion(ty),
        }
    }

    pub(super) fn written_entity(&self, ty: &TypeExpr) -> Option<EntityId> {
        match ty {
            TypeExpr::Aggregate(it) => self.written_entity(&it.element),
            TypeExpr::Named(name) => self.entity_named(&name.text),
            _ => None,
        }
    }

    pub(super) fn resolved_entity(&self, ty: &Type) -> Option<EntityId> {
        match ty {
            Type::Entity(id) => Some(*id),
            Type::Aggregate(it) => self.resolved_entity(&it.element),
            _ => None,
        }
    }

    fn written_coercion(&mut self, ty: &'s TypeExpr) -> Coercion {
        match ty {
            TypeExpr::Aggregate(it) if let Some(kind) = it.kind => {
                let first_index = it.bounds.as_ref().map(|(first, _)| self.expression(first));
                aggregate(kind, first_index, self.written_coercion(&it.element))
            }
            TypeExpr::Named(name) if let Some(Item::Type(id)) = self.lookup(&name.text) => {
                self.coercion(&Type::Defined(id))
            }
            _ => Coercion::None,
        }
    }

    fn coercion(&self, ty: &Type) -> Coercion {
        match ty {
            Type::Aggregate(it) => {
                let first_index = match &it.lower {
                    Bound::Fixed(index) => Some(Expr::Literal(Literal::Integer(*index))),
                    Bound::Computed(expr, _) => {
                        let routine = self.program.limits.get(&address(expr));
                        routine
                            .map(|&it| Expr::Call(it, vec![Expr::Literal(Literal::Indeterminate)]))
                    }
                    Bound::Unbounded => None,
                };
                aggregate(it.kind, first_index, self.coercion(&it.element))
            }
            Type::Defined(id) => match &self.schema.underlying(*id).definition {
                Definition::Select(_) => Coercion::None,
                Definition::Alias(ty) if let Coercion::Aggregate(it) = self.coercion(ty) => {
                    Coercion::Aggregate(Box::new(AggregateCoercion {
                        tag: Tag::of(*id),
                        ..*it
                    }))
                }
                _ => Coercion::Tag(Tag::of(*id)),
            },
            _ => Coercion::None,
        }
    }

    /// An array variable has all its places from the start.
    pub(super) fn blank_array(&mut self, ty: &'s TypeExpr) -> Option<Expr> {
        let TypeExpr::Aggregate(array) = ty else {
            return None;
        };
        let (first, last) = array
            .bounds
            .as_ref()
            .filter(|_| array.kind == Some(AggregateKind::Array))?;
        let links = vec![
            (BinaryOp::Subtract, self.expression(first)),
            (BinaryOp::Add, Expr::Literal(Literal::Integer(1))),
        ];
        let length = Expr::Chain(Box::new(self.expression(last)), links);
        let element = self
            .blank_array(&array.element)
            .unwrap_or(Expr::Literal(Literal::Indeterminate));
        Some(Expr::Aggregate(vec![(element, Some(length))]))
    }
}
