//! Value and instance comparison (ISO 10303-11, 12.2).

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use stepwright_codegen::model::Definition;
use stepwright_codegen::syntax::BinaryOp;

use super::{Eval, Machine};
use crate::conformance::symbols::Symbol;
use crate::conformance::value::{Aggregate, InstanceIndex, Logic, Tag, Value};

/// The pairs of instances compared so far. A pair still in progress counts as equal, which ends cycles.
type Compared = FxHashMap<(InstanceIndex, InstanceIndex), Logic>;

impl Machine<'_> {
    /// `:=:`.
    pub(super) fn same(&mut self, left: &Value, right: &Value) -> Eval<Logic> {
        match (left, right) {
            (Value::Indeterminate, _) | (_, Value::Indeterminate) => Ok(Logic::Unknown),
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) => {
                self.pairwise(a, b, &mut Self::same)
            }
            _ => Ok((left.key() == right.key()).into()),
        }
    }

    /// `=`.
    #[inline]
    pub(super) fn equal(&mut self, left: &Value, right: &Value) -> Eval<Logic> {
        match (left, right) {
            (Value::String(a, _), Value::String(b, _)) => Ok((a == b).into()),
            (Value::Integer(a, _), Value::Integer(b, _)) => Ok((a == b).into()),
            _ => self.equal_within(left, right, &mut Compared::default()),
        }
    }

    fn equal_within(
        &mut self,
        left: &Value,
        right: &Value,
        compared: &mut Compared,
    ) -> Eval<Logic> {
        match (left, right) {
            (Value::Instance(a), Value::Instance(b)) if a == b => Ok(Logic::True),
            // Most pairs differ in their first attribute, which needs no bookkeeping to see.
            (&Value::Instance(a), &Value::Instance(b)) if self.plainly_differ(a, b) => {
                Ok(Logic::False)
            }
            (&Value::Instance(a), &Value::Instance(b)) => {
                if let Some(&known) = compared.get(&(a, b)) {
                    return Ok(known);
                }
                compared.insert((a, b), Logic::True);
                let result = self.deeper(|this| this.equal_entities(left, right, compared))?;
                compared.insert((a, b), result);
                Ok(result)
            }
            (Value::Instance(_) | Value::Built(_), Value::Instance(_) | Value::Built(_)) => {
                self.deeper(|this| this.equal_entities(left, right, compared))
            }
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) => {
                self.pairwise(a, b, &mut |this, a, b| this.equal_within(a, b, compared))
            }
            _ => self.same(left, right),
        }
    }

    fn plainly_differ(&self, a: InstanceIndex, b: InstanceIndex) -> bool {
        let first = |index| self.population.value(index, 0);
        self.population.class(a) == self.population.class(b)
            && matches!((first(a), first(b)), (Some(Value::String(a, _)), Some(Value::String(b, _))) if a != b)
    }

    fn equal_entities(
        &mut self,
        left: &Value,
        right: &Value,
        compared: &mut Compared,
    ) -> Eval<Logic> {
        let (Some(a), Some(b)) = (self.class_of(left)?, self.class_of(right)?) else {
            return Ok(Logic::False);
        };
        let (a, b) = (Rc::clone(&self.classes[a]), Rc::clone(&self.classes[b]));
        if !a.has_same_entities(&b) {
            return Ok(Logic::False);
        }
        let mut result = Logic::True;
        for (position, parameter) in a
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, it)| !it.derived)
        {
            self.spend(1)?;
            let other = b
                .position(parameter.attribute)
                .map(|it| self.stored(right, it))
                .transpose()?;
            result = result.min(self.equal_within(
                &self.stored(left, position)?,
                &other.unwrap_or_default(),
                compared,
            )?);
            if result == Logic::False {
                break;
            }
        }
        Ok(result)
    }

    fn pairwise(
        &mut self,
        a: &Aggregate,
        b: &Aggregate,
        test: &mut dyn FnMut(&mut Self, &Value, &Value) -> Eval<Logic>,
    ) -> Eval<Logic> {
        if a.len() != b.len() {
            return Ok(Logic::False);
        }
        self.spend(a.len())?;
        let mut result = Logic::True;
        if !(a.is_unordered() || b.is_unordered()) {
            for (a, b) in a.elements().iter().zip(b.elements()) {
                result = result.min(test(self, a, b)?);
                if result == Logic::False {
                    break;
                }
            }
            return Ok(result);
        }
        // Identical elements pair off through a hash; only the rest need trying one by one.
        let mut others = super::aggregates::without(b, a.elements());
        for element in super::aggregates::without(a, b.elements()) {
            self.spend(others.len())?;
            let mut best = (Logic::False, 0);
            for (position, other) in others.iter().enumerate() {
                best = best.max((test(self, &element, other)?, position));
                if best.0 == Logic::True {
                    break;
                }
            }
            if best.0 == Logic::False {
                return Ok(Logic::False);
            }
            others.swap_remove(best.1);
            result = result.min(best.0);
        }
        Ok(result)
    }

    /// `<`, `<=`, `>` or `>=`. On aggregates the two that allow equality are subset and superset.
    pub(super) fn order(&mut self, op: BinaryOp, left: &Value, right: &Value) -> Eval<Logic> {
        let ordering = match (left, right) {
            (Value::Indeterminate, _) | (_, Value::Indeterminate) => return Ok(Logic::Unknown),
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) if op == BinaryOp::LessOrEqual => {
                return self.subset(a, b);
            }
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) if op == BinaryOp::GreaterOrEqual => {
                return self.subset(b, a);
            }
            (Value::Integer(a, _), Value::Integer(b, _)) => Some(a.cmp(b)),
            (Value::Logical(a, _), Value::Logical(b, _)) => Some(a.cmp(b)),
            (Value::String(a, _), Value::String(b, _))
            | (Value::Binary(a, _), Value::Binary(b, _)) => {
                Some(self.symbols.text(*a).cmp(self.symbols.text(*b)))
            }
            (Value::Item(a, first), Value::Item(b, second)) => self
                .item_order(*first, *a, *b)
                .or_else(|| self.item_order(*second, *a, *b)),
            _ => left
                .number()
                .zip(right.number())
                .and_then(|(a, b)| a.partial_cmp(&b)),
        };
        let Some(ordering) = ordering else {
            let [left, right] = [left, right].map(super::describe::kind);
            return Err(self.error(&format!("{left} and {right} have no order")));
        };
        Ok(Logic::from(match op {
            BinaryOp::Less => ordering.is_lt(),
            BinaryOp::LessOrEqual => ordering.is_le(),
            BinaryOp::Greater => ordering.is_gt(),
            _ => ordering.is_ge(),
        }))
    }

    fn item_order(&self, enumeration: Tag, a: Symbol, b: Symbol) -> Option<Ordering> {
        let Definition::Enumeration(items) = &self
            .schema
            .underlying(enumeration.get(self.schema)?.id)
            .definition
        else {
            return None;
        };
        let position = |item| items.iter().position(|it| it == self.symbols.text(item));
        Some(position(a)?.cmp(&position(b)?))
    }
}
