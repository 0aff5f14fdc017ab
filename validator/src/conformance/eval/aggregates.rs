//! Aggregate operators (ISO 10303-11, 12.6), and giving a value its declared type.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use stepwright_codegen::model::AggregateKind;

use super::{Eval, Halt, Machine};
use crate::conformance::program::{AggregateCoercion, Coercion};
use crate::conformance::value::{Aggregate, Logic, Tag, Value};

/// How deep the values that rules build may nest; dropping and hashing them recurses.
const MAX_NESTING: usize = 1000;

/// The elements left when each of `taken` has removed one of its like.
pub(super) fn without(aggregate: &Aggregate, taken: &[Value]) -> Vec<Value> {
    split(aggregate, taken, false)
}

/// A select may hold equal numbers of different types, so elements of the same type pair off first.
fn split(aggregate: &Aggregate, taken: &[Value], keep_matched: bool) -> Vec<Value> {
    let mut waiting = FxHashMap::<_, Vec<Tag>>::default();
    for value in taken.iter().filter(|it| it.exists()) {
        waiting.entry(value.key()).or_default().push(value.tag());
    }
    let mut matched = vec![false; aggregate.len()];
    for any_type in [false, true] {
        for (element, matched) in aggregate
            .elements()
            .iter()
            .zip(&mut matched)
            .filter(|it| !*it.1)
        {
            if let Some(tags) = waiting.get_mut(&element.key())
                && let Some(at) = tags
                    .iter()
                    .position(|&tag| any_type || tag == element.tag())
            {
                tags.swap_remove(at);
                *matched = true;
            }
        }
    }
    let kept = aggregate
        .elements()
        .iter()
        .zip(matched)
        .filter(|it| it.1 == keep_matched);
    kept.map(|it| it.0.clone()).collect()
}

impl Machine<'_> {
    pub(super) fn shallow(&self, value: Value) -> Eval {
        if value.nesting() > MAX_NESTING {
            Err(Halt::Depth)
        } else {
            Ok(value)
        }
    }

    /// The aggregate for changing, with any copy paid for.
    pub(super) fn unshared<'a>(
        &mut self,
        aggregate: &'a mut Rc<Aggregate>,
    ) -> Eval<&'a mut Aggregate> {
        if Rc::strong_count(aggregate) > 1 {
            self.spend(aggregate.len())?;
        }
        Ok(Rc::make_mut(aggregate))
    }

    /// `IN`.
    pub(super) fn member(&mut self, element: &Value, aggregate: &Value) -> Eval<Logic> {
        match (element, aggregate) {
            (Value::Indeterminate, _) | (_, Value::Indeterminate) => Ok(Logic::Unknown),
            (_, Value::Aggregate(aggregate, _)) if aggregate.contains(element) => Ok(Logic::True),
            (_, Value::Aggregate(aggregate, _)) => {
                let may_have_gaps = matches!(aggregate.kind, None | Some(AggregateKind::Array));
                Ok(
                    if may_have_gaps && aggregate.contains(&Value::Indeterminate) {
                        Logic::Unknown
                    } else {
                        Logic::False
                    },
                )
            }
            (_, other) => Err(self.mismatch("IN", "an aggregate", other)),
        }
    }

    pub(super) fn union(&mut self, mut left: Rc<Aggregate>, right: Value) -> Eval {
        // In `list_of_lists + list`, the right operand is one element.
        let holds_aggregates = left.elements().first().is_some_and(|it| {
            it.nesting() == right.nesting() && matches!(it, Value::Aggregate(..))
        });
        match right {
            Value::Aggregate(right, _) if !holds_aggregates => {
                if left.kind.is_none() && right.is_set() {
                    left = Rc::new(Aggregate::distinct(left.elements().iter().cloned()));
                }
                self.spend(right.len())?;
                let result = self.unshared(&mut left)?;
                result.kind = result.kind.or(right.kind);
                right
                    .elements()
                    .iter()
                    .for_each(|it| result.add(it.clone()));
            }
            element if left.is_set() && left.contains(&element) => {}
            element => self.unshared(&mut left)?.add(element),
        }
        self.shallow(Value::Aggregate(left, Tag::NONE))
    }

    pub(super) fn prepend(&mut self, element: Value, mut right: Rc<Aggregate>) -> Eval {
        if right.is_unordered() {
            return self.union(right, element);
        }
        self.spend(right.len())?;
        Rc::make_mut(&mut right).insert(0, element);
        self.shallow(Value::Aggregate(right, Tag::NONE))
    }

    pub(super) fn difference(&mut self, left: &Aggregate, right: &Value) -> Eval {
        let taken = match right {
            Value::Aggregate(right, _) => right.elements(),
            element => std::slice::from_ref(element),
        };
        self.spend(left.len() + taken.len())?;
        Ok(Aggregate::new(left.kind, without(left, taken)).into())
    }

    pub(super) fn intersection(&mut self, left: &Aggregate, right: &Aggregate) -> Eval {
        if !(left.is_set() || right.is_set()) {
            self.spend(left.len() + right.len())?;
            return Ok(
                Aggregate::collect(AggregateKind::Bag, split(left, right.elements(), true)).into(),
            );
        }
        let (short, long) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        self.spend(short.len())?;
        Ok(Aggregate::distinct(
            short
                .elements()
                .iter()
                .filter(|it| long.contains(it))
                .cloned(),
        )
        .into())
    }

    pub(super) fn subset(&mut self, part: &Aggregate, whole: &Aggregate) -> Eval<Logic> {
        self.spend(part.len() + whole.len())?;
        Ok(without(part, whole.elements()).is_empty().into())
    }

    #[inline]
    pub(super) fn coerce(&mut self, value: Value, coercion: &Coercion) -> Eval {
        match (coercion, value) {
            (Coercion::Tag(tag), value) if value.tag() == Tag::NONE => Ok(value.tagged(*tag)),
            (Coercion::Aggregate(declared), Value::Aggregate(aggregate, tag)) => {
                Ok(Value::Aggregate(
                    self.coerce_aggregate(aggregate, declared)?,
                    if tag == Tag::NONE { declared.tag } else { tag },
                ))
            }
            (_, value) => Ok(value),
        }
    }

    fn coerce_aggregate(
        &mut self,
        aggregate: Rc<Aggregate>,
        declared: &AggregateCoercion,
    ) -> Eval<Rc<Aggregate>> {
        if aggregate.kind == Some(declared.kind) {
            return Ok(aggregate);
        }
        self.spend(aggregate.len())?;
        let elements = aggregate
            .elements()
            .iter()
            .map(|it| self.coerce(it.clone(), &declared.element));
        let elements: Vec<_> = elements.collect::<Eval<_>>()?;
        let mut result = match declared.kind {
            AggregateKind::Set => Aggregate::distinct(elements),
            kind => Aggregate::new(Some(kind), elements),
        };
        if let Some(first_index) = &declared.first_index {
            result.first_index = self.integer(first_index)?.unwrap_or(1);
        }
        Ok(Rc::new(result))
    }
}
