//! The built-in functions (ISO 10303-11, clause 15).

use stepwright_codegen::model::AggregateKind;

use super::format::format;
use super::{Eval, Machine};
use crate::conformance::program::{Builtin, Expr};
use crate::conformance::value::{Aggregate, Logic, Value};

impl Machine<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Expr]) -> Eval {
        let mut argument = |index: usize| {
            arguments
                .get(index)
                .map_or(Ok(Value::Indeterminate), |it| self.eval(it))
        };
        let first = argument(0)?;
        match builtin {
            Builtin::TypeOf => self.type_names(&first),
            Builtin::Exists => Ok(first.exists().into()),
            Builtin::Nvl if first.exists() => Ok(first),
            Builtin::Nvl => argument(1),
            Builtin::Odd | Builtin::ValueIn | Builtin::ValueUnique if !first.exists() => {
                Ok(Logic::Unknown.into())
            }
            _ if !first.exists() => Ok(Value::Indeterminate),
            _ if arguments.len() == 1 => self.of_one(builtin, &first),
            _ => {
                let second = argument(1)?;
                self.of_two(builtin, &first, &second)
            }
        }
    }

    fn of_one(&mut self, builtin: Builtin, value: &Value) -> Eval {
        Ok(match (builtin, value) {
            (Builtin::SizeOf, Value::Aggregate(it, _)) => (it.len() as i64).into(),
            (Builtin::HiIndex, Value::Aggregate(it, _)) => it.last_index().into(),
            (Builtin::LoIndex, Value::Aggregate(it, _)) => it.first_index.into(),
            (Builtin::HiBound, Value::Aggregate(it, _)) => {
                bounds(it).1.map(Value::from).unwrap_or_default()
            }
            (Builtin::LoBound, Value::Aggregate(it, _)) => bounds(it).0.into(),
            (Builtin::ValueUnique, Value::Aggregate(it, _)) => {
                self.value_unique(it.elements())?.into()
            }
            (Builtin::Length, Value::String(text, _))
            | (Builtin::Blength, Value::Binary(text, _)) => {
                (self.symbols.text(*text).chars().count() as i64).into()
            }
            (Builtin::Value, Value::String(text, _)) => parse_number(self.symbols.text(*text)),
            (Builtin::Abs, Value::Integer(number, _)) => number.saturating_abs().into(),
            (Builtin::Abs, Value::Real(number, _)) => number.abs().into(),
            (Builtin::Odd, _) if let Some(number) = value.whole() => (number % 2 != 0).into(),
            (Builtin::Real(function), _) if let Some(number) = value.number() => {
                self.real(function(number))?
            }
            (Builtin::RolesOf, _) => self.roles_of(value)?,
            _ => return Err(self.refuse(builtin, value)),
        })
    }

    fn of_two(&mut self, builtin: Builtin, first: &Value, second: &Value) -> Eval {
        match (builtin, first, second) {
            (Builtin::UsedIn, _, Value::String(role, _)) => self.used_in(first, *role),
            (Builtin::ValueIn, Value::Aggregate(it, _), _) => {
                Ok(self.value_in(it.elements(), second)?.into())
            }
            (_, _, Value::Indeterminate) => Ok(Value::Indeterminate),
            (Builtin::Atan, ..) if let Some((a, b)) = first.number().zip(second.number()) => {
                self.real((a / b).atan())
            }
            (Builtin::Format, _, Value::String(picture, _))
                if let Some(number) = first.number() =>
            {
                let text = format(
                    number,
                    matches!(first, Value::Integer(..)),
                    self.symbols.text(*picture),
                );
                Ok(text.map(|it| self.string(&it)).unwrap_or_default())
            }
            _ => Err(self.refuse(builtin, first)),
        }
    }

    #[cold]
    fn refuse(&mut self, builtin: Builtin, value: &Value) -> super::Halt {
        let name = match builtin {
            Builtin::Real(_) => "a function of a number".to_owned(),
            other => format!("{other:?}").to_ascii_uppercase(),
        };
        self.error(&format!(
            "{name} is applied to {}",
            super::describe::kind(value)
        ))
    }

    fn value_in(&mut self, elements: &[Value], value: &Value) -> Eval<Logic> {
        self.spend(elements.len())?;
        elements.iter().try_fold(Logic::False, |found, it| {
            Ok(found.max(self.equal(it, value)?))
        })
    }

    fn value_unique(&mut self, mut elements: &[Value]) -> Eval<Logic> {
        let mut unique = Logic::True;
        while let [first, rest @ ..] = elements {
            unique = unique.min(!self.value_in(rest, first)?);
            elements = rest;
        }
        Ok(unique)
    }
}

fn bounds(aggregate: &Aggregate) -> (i64, Option<i64>) {
    match aggregate.kind {
        Some(AggregateKind::Array) => (aggregate.first_index, Some(aggregate.last_index())),
        _ => aggregate.bounds,
    }
}

fn parse_number(text: &str) -> Value {
    let text = text.trim();
    let real = || {
        text.parse()
            .ok()
            .filter(|it: &f64| it.is_finite())
            .map(Value::from)
    };
    text.parse::<i64>()
        .ok()
        .map(Value::from)
        .or_else(real)
        .unwrap_or_default()
}
