//! What becomes of each property of a group.

use super::group::Group;
use crate::catalogue::{Method, Property};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::geometric::Node;
use crate::judge::judge;
use crate::report::{Action, StampedProperty, Status};
use crate::stamp::digits::is_current;
use crate::stored::Stored;
use crate::subject::Subject;
use crate::value::{Computed, Value};
use crate::{Thresholds, validate};

pub(super) enum Fate {
    Write(Computed),
    /// The stored value is false, and nothing takes its place.
    Remove(Fault),
    /// It cannot be computed. What is stored stays.
    Leave(Fault),
    /// Sampling points that still lie on their face.
    Confirmed,
}

pub(super) struct Decision<'a, 'm> {
    pub(super) row: &'static Property,
    pub(super) stored: Vec<&'a Stored<'m>>,
    pub(super) fate: Fate,
}

/// `obstacle` is why nothing can be written for this subject.
pub(super) fn decide<'a, 'm>(
    context: &Context<'m>,
    group: &Group<'a, 'm>,
    obstacle: Option<&Fault>,
) -> Vec<Decision<'a, 'm>> {
    let subject = &group.subject;
    let stated = |row: &'static Property| {
        (
            row,
            row.compute(context, subject)
                .filter(|it| !it.as_ref().is_ok_and(is_empty_list)),
        )
    };
    let rows: Vec<_> = group.rows().map(stated).collect();
    let has_values = rows
        .iter()
        .any(|(_, computed)| matches!(computed, Some(Ok(_))));
    let mut decisions = Vec::new();
    for (row, computed) in rows {
        let stored: Vec<_> = group.stored_as(row).collect();
        let fate = match (computed, row.method) {
            (_, Method::Project(_)) => {
                decisions.extend(stored.into_iter().map(|one| Decision {
                    row,
                    stored: vec![one],
                    fate: cloud(context, one),
                }));
                continue;
            }
            (Some(computed), _) => certain(row, computed),
            (None, _) if stored.is_empty() => continue,
            (None, _) => unstated(context, subject, row, &stored, has_values),
        };
        let fate = match (fate, obstacle) {
            (Fate::Write(_), Some(fault)) => Fate::Leave(fault.clone()),
            (fate, _) => fate,
        };
        decisions.push(Decision { row, stored, fate });
    }
    decisions
}

/// Part 21 cannot hold a list of no items.
fn is_empty_list(computed: &Computed) -> bool {
    matches!(&computed.value, Value::List(names) if names.is_empty())
}

/// A value is written only if it would pass against itself, within its error.
fn certain(row: &Property, computed: Result<Computed>) -> Fate {
    match computed {
        Ok(computed) if passes(row, &computed.value, &computed) => Fate::Write(computed),
        Ok(_) => Fate::Leave(Fault::new("the computed value is too uncertain")),
        Err(fault) => Fate::Leave(fault),
    }
}

fn passes(row: &Property, stored: &Value, computed: &Computed) -> bool {
    judge(row.kind, stored, computed, &Thresholds::industry()).status == Status::Pass
}

/// A stored property that would not be written anew. It may yet have a meaning, as the plain area
/// of a part without solids does. A subject with no values at all may have its geometry elsewhere.
fn unstated<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    row: &Property,
    stored: &[&Stored<'m>],
    has_values: bool,
) -> Fate {
    let absence = || Fault::new(format_args!("the {} has no such property", subject.level));
    let Method::Shape(quantity) = row.method else {
        return Fate::Remove(absence());
    };
    let is_stored = |zero: &Computed| stored.iter().all(|it| it.value.as_ref() == Ok(&zero.value));
    match quantity.compute_against(context, Node::of(subject.instance), &|_| true) {
        Ok(zero)
            if [Value::Count(0), Value::Number(0.0)].contains(&zero.value) && !is_stored(&zero) =>
        {
            Fate::Remove(zero.remark.map_or_else(absence, Fault::new))
        }
        Err(fault) if fault.is_absence() || has_values && quantity.is_stated_at(subject.level) => {
            Fate::Remove(fault)
        }
        computed => certain(row, computed),
    }
}

fn cloud<'m>(context: &Context<'m>, stored: &Stored<'m>) -> Fate {
    let check = validate::check(context, stored, &Thresholds::industry());
    match check.status {
        Status::Pass => Fate::Confirmed,
        Status::Fail => Fate::Remove(Fault::new("the points no longer lie on the geometry")),
        Status::Warn | Status::Unchecked => {
            Fate::Leave(Fault::new(check.reason.unwrap_or_default()))
        }
    }
}

impl Decision<'_, '_> {
    /// Whether the file needs no change for it. This is what makes a second stamp change nothing.
    pub(super) fn is_settled(&self) -> bool {
        match &self.fate {
            Fate::Write(computed) => {
                let is_right = |stored: &&Stored<'_>| {
                    stored.label == self.row.item
                        && self.rewriting(stored, computed) == Action::Unchanged
                };
                !self.stored.is_empty() && self.stored.iter().all(is_right)
            }
            Fate::Remove(_) => false,
            Fate::Leave(_) | Fate::Confirmed => true,
        }
    }

    fn rewriting(&self, stored: &Stored<'_>, computed: &Computed) -> Action {
        match &stored.value {
            Ok(value) if is_current(value, computed) => Action::Unchanged,
            Ok(value) if passes(self.row, value, computed) => Action::Refreshed,
            _ => Action::Replaced,
        }
    }

    pub(super) fn report(&self, subject: &Subject<'_>) -> StampedProperty {
        // Of a property that is stored several times, the worst value is reported.
        let worst = match &self.fate {
            Fate::Write(computed) => self
                .stored
                .iter()
                .max_by_key(|stored| self.rewriting(stored, computed)),
            _ => self.stored.first(),
        };
        let before = worst.and_then(|stored| stored.value.clone().ok());
        let (action, after, fault) = match (&self.fate, worst) {
            (Fate::Write(computed), None) => (Action::Added, Some(computed.value.clone()), None),
            (Fate::Write(computed), Some(old)) => (
                self.rewriting(old, computed),
                Some(computed.value.clone()),
                None,
            ),
            (Fate::Remove(fault), _) => (Action::Removed, None, Some(fault)),
            (Fate::Leave(fault), None) => (Action::Skipped, None, Some(fault)),
            (Fate::Leave(fault), Some(_)) => (Action::Kept, before.clone(), Some(fault)),
            (Fate::Confirmed, _) => (Action::Unchanged, before.clone(), None),
        };
        StampedProperty {
            level: subject.level,
            subject: subject.name.clone(),
            subject_id: Some(subject.id()),
            property: self.row.name.to_owned(),
            action,
            before,
            after,
            unit: self.row.kind.unit(),
            reason: fault.map(ToString::to_string),
        }
    }
}
