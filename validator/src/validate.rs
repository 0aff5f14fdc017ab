//! Recomputing and judging what a file stores.

use crate::catalogue::{Failure, Method, Property};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::geometric::{self, Node};
use crate::judge::judge;
use crate::report::{Check, FORMAT_VERSION, Status, Summary, Validation};
use crate::stored::{Inventory, Stored};
use crate::subject::{Level, Subject};
use crate::value::{Computed, Kind, Value};
use crate::{Document, Thresholds, composite, explain};

/// What to check, and how strictly.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValidateOptions {
    /// The limits to judge by.
    pub thresholds: Thresholds,
    /// 1 checks the mandatory properties; 2, the default, the optional ones too.
    pub level: u8,
}

impl Default for ValidateOptions {
    fn default() -> Self {
        Self {
            thresholds: Thresholds::default(),
            level: 2,
        }
    }
}

/// Recomputes each validation property that the file stores, and judges it.
pub fn validate(document: &Document, options: &ValidateOptions) -> Validation {
    let context = Context::new(document);
    let inventory = Inventory::read(&context);
    let is_wanted = |stored: &&Stored<'_>| {
        stored
            .property
            .is_none_or(|row| row.vp_level <= options.level)
    };
    let wanted = inventory.stored.iter().filter(is_wanted);
    let known = wanted.clone().filter(|stored| stored.value.is_ok());
    geometric::prepare(
        &context,
        known.filter_map(|stored| stored.property.zip(stored.subject.as_ref().ok())),
    );
    let checks: Vec<_> = wanted
        .map(|stored| check(&context, stored, &options.thresholds))
        .collect();

    let mut source = document.source();
    source
        .notes
        .extend(composite::remarks(&context, &inventory.stored));
    let mut status = checks
        .iter()
        .map(|check| check.status)
        .max()
        .unwrap_or(Status::Unchecked);
    if source.unreadable_instances > 0 {
        // What such an instance held is lost, whether or not a stored property covers it.
        status = status.max(Status::Warn);
    }
    Validation {
        format_version: FORMAT_VERSION,
        source,
        status,
        thresholds: options.thresholds.name().to_owned(),
        vp_level: options.level,
        summary: Summary::of(&checks),
        above_level: inventory.stored.len() - checks.len(),
        out_of_scope: inventory.out_of_scope,
        checks,
    }
}

pub(crate) fn check<'m>(
    context: &Context<'m>,
    stored: &Stored<'m>,
    thresholds: &Thresholds,
) -> Check {
    let mut check = unjudged(stored);
    match (&stored.subject, stored.property, &stored.value) {
        (Ok(subject), Some(property), Ok(value)) => Case {
            context,
            subject,
            property,
            stored: value,
            thresholds,
        }
        .decide(&mut check),
        (Err(fault), _, _) | (_, _, Err(fault)) => check.reason = Some(fault.to_string()),
        (_, None, _) => check.reason = Some("the property is not known".to_owned()),
    }
    check
}

fn unjudged(stored: &Stored<'_>) -> Check {
    let subject = stored.subject.as_ref().ok();
    Check {
        item: stored.items.first().copied().unwrap_or_default(),
        level: subject.map_or(Level::Unknown, |subject| subject.level),
        subject: subject
            .map(|subject| subject.name.clone())
            .unwrap_or_default(),
        subject_id: subject.map(Subject::id),
        property: stored
            .property
            .map_or(stored.label.as_str(), |row| row.name)
            .to_owned(),
        practice: stored.practice.map(|practice| practice.name()),
        clause: stored.property.map(|row| row.clause),
        stored: stored.value.as_ref().ok().cloned(),
        computed: None,
        unit: stored.property.and_then(|row| row.kind.unit()),
        uncertainty: None,
        deviation: None,
        limit: None,
        relative: stored
            .property
            .is_some_and(|row| matches!(row.kind, Kind::Length | Kind::Area | Kind::Volume)),
        status: Status::Unchecked,
        reason: None,
    }
}

/// A stored property of which everything is known.
struct Case<'a, 'm> {
    context: &'a Context<'m>,
    subject: &'a Subject<'m>,
    property: &'static Property,
    stored: &'a Value,
    thresholds: &'a Thresholds,
}

impl Case<'_, '_> {
    fn decide(&self, check: &mut Check) {
        let computed = match self.compute() {
            Ok(computed) => computed,
            Err(fault) => return check.reason = Some(fault.to_string()),
        };
        let verdict = judge(self.property.kind, self.stored, &computed, self.thresholds);
        let (status, cause) = match verdict.status {
            Status::Fail | Status::Warn if let Some(reading) = self.other_reading() => (
                Status::Warn,
                Some(format!("agrees only with another reading: {reading}")),
            ),
            Status::Fail | Status::Warn => (verdict.status, self.explain(&computed)),
            status => (status, verdict.doubt),
        };
        check.status = status;
        check.reason = [cause, computed.remark]
            .into_iter()
            .flatten()
            .reduce(|a, b| format!("{a}; {b}"));
        check.deviation = verdict.deviation;
        check.limit = verdict.limit;
        check.uncertainty = Some(computed.error).filter(|error| error.is_normal());
        check.computed = Some(computed.value);
    }

    fn compute(&self) -> Result<Computed> {
        match (self.property.method, self.stored) {
            (Method::Compute(compute), _) => compute(self.context, self.subject),
            (Method::Shape(quantity), _) => {
                let passes = &|computed: &Computed| self.agrees_with(computed);
                quantity.compute_against(self.context, Node::of(self.subject.instance), passes)
            }
            (Method::Project(project), Value::Points(points)) => {
                project(self.context, self.subject, points)
            }
            (Method::Project(_), _) => Err(Fault::new("no points are stored")),
        }
    }

    fn agrees_with(&self, computed: &Computed) -> bool {
        judge(self.property.kind, self.stored, computed, self.thresholds).status == Status::Pass
    }

    fn other_reading(&self) -> Option<&'static str> {
        self.property.readings.iter().find_map(|&(name, compute)| {
            let other = compute(self.context, self.subject).ok()?;
            self.agrees_with(&other).then_some(name)
        })
    }

    fn explain(&self, computed: &Computed) -> Option<String> {
        let agrees_with = &|other: &Computed| self.agrees_with(other);
        let failure = Failure {
            property: self.property,
            stored: self.stored,
            computed,
            agrees_with,
        };
        explain::common_cause(&failure)
            .or_else(|| self.property.explain?(self.context, self.subject, &failure))
    }
}
