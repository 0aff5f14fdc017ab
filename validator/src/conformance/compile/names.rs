//! What a name in an expression denotes, innermost scope first (ISO 10303-11, clause 10).

use std::f64::consts::{E, PI};

use stepwright_codegen::model::{EntityId, Item};
use stepwright_codegen::syntax::{self, Algorithm};

use super::expression::Typed;
use super::types::Declared;
use super::{Compiler, Meaning};
use crate::conformance::program::*;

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

    pub(super) fn name(&mut self, name: &str) -> Typed {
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

    pub(super) fn call(&mut self, name: &str, arguments: &'s [syntax::Expr]) -> Typed {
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
}
