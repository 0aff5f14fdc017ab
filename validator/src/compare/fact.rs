//! What is known about a thing, and how two such facts differ.

use rustc_hash::FxHashSet;
use stepwright_geometry::{Curve, Point, Vector};

use crate::Thresholds;
use crate::composite::orientations::Degrees;
use crate::fault::{Fault, Result};
use crate::judge::{Verdict, judge, within};
use crate::report::{Change, Difference, Status};
use crate::thresholds::Band;
use crate::value::{Computed, Kind, Value};

/// The curves are sampled so that no chord strays by more than this share of their size.
const DEFLECTION: f64 = 1e-3;

pub(super) struct Fact {
    pub(super) aspect: String,
    pub(super) datum: Result<Datum>,
}

pub(super) enum Datum {
    /// The thing's own name, which says nothing about the model.
    Name(String),
    Text(String),
    /// What holds the thing.
    Holder(String),
    /// Names in order. That some were added or dropped is said of those things themselves.
    Order(Vec<String>),
    /// A value that is judged as a stored property of its kind would be.
    Property(Kind, Computed),
    /// A number that is judged like a measure, and its unit.
    Amount(f64, Option<&'static str>),
    /// In radians.
    Angle(f64),
    Direction(Vector),
    /// Curves and their size. How they are cut, and which way they run, does not matter.
    Curves(Vec<Curve>, f64),
}

impl Fact {
    pub(super) fn is_substance(&self) -> bool {
        !matches!(self.datum, Ok(Datum::Name(_)))
    }
}

impl Datum {
    fn value(&self) -> Option<Value> {
        Some(match self {
            Self::Name(text) | Self::Text(text) | Self::Holder(text) => Value::Text(text.clone()),
            Self::Order(names) => Value::List(names.clone()),
            Self::Property(_, computed) => computed.value.clone(),
            Self::Amount(number, _) => Value::Number(*number),
            Self::Angle(radians) => Value::Number(Degrees::of(*radians).get()),
            Self::Direction(direction) => Value::Point((*direction).into()),
            Self::Curves(..) => return None,
        })
    }

    fn unit(&self) -> Option<&'static str> {
        match self {
            Self::Name(_) | Self::Text(_) | Self::Holder(_) | Self::Order(_) => None,
            Self::Property(kind, _) => kind.unit(),
            Self::Amount(_, unit) => *unit,
            Self::Angle(_) | Self::Direction(_) => Some("deg"),
            Self::Curves(..) => Some("mm"),
        }
    }

    fn against(&self, after: &Self, thresholds: &Thresholds) -> Result<Verdict> {
        let degrees = |radians: f64| {
            within(
                radians.abs().to_degrees(),
                0.0,
                Band {
                    pass: thresholds.angle(),
                    warn: None,
                },
            )
        };
        Ok(match (self, after) {
            (Self::Order(a), Self::Order(b)) => Verdict::exact(common(a, b).eq(common(b, a))),
            (Self::Property(kind, a), Self::Property(_, b)) => {
                let reference = Computed {
                    error: a.error + b.error,
                    ..a.clone()
                };
                judge(*kind, &b.value, &reference, thresholds)
            }
            (&Self::Amount(a, _), &Self::Amount(b, _)) => judge(
                Kind::Length,
                &Value::Number(b),
                &Computed::number(a, 0.0),
                thresholds,
            ),
            (Self::Angle(a), Self::Angle(b)) => degrees((a - b).sin().atan2((a - b).cos())),
            (Self::Direction(a), Self::Direction(b)) => degrees(a.cross(b).norm().atan2(a.dot(b))),
            (Self::Curves(a, size), Self::Curves(b, _)) => {
                let limits = thresholds.limits(Kind::Point, *size);
                let deflection = size * DEFLECTION;
                let apart = farthest(a, b, deflection, limits.pass)?.max(farthest(
                    b,
                    a,
                    deflection,
                    limits.pass,
                )?);
                within(apart, 0.0, limits)
            }
            _ => Verdict::exact(self.value() == after.value()),
        })
    }
}

pub(super) fn map<T>(
    value: Result<Option<T>>,
    datum: impl FnOnce(T) -> Datum,
) -> Result<Option<Datum>> {
    Ok(value?.map(datum))
}

pub(super) fn of<T>(
    value: Result<T, &Fault>,
    datum: impl FnOnce(T) -> Option<Datum>,
) -> Result<Option<Datum>> {
    Ok(datum(value?))
}

pub(super) fn count(count: usize) -> Datum {
    Datum::Property(Kind::Count, Computed::count(count))
}

pub(super) fn millimetres(length: f64) -> Datum {
    Datum::Amount(length, Some("mm"))
}

/// The names that the other list has too.
fn common<'a>(names: &'a [String], other: &'a [String]) -> impl Iterator<Item = &'a String> {
    let other: FxHashSet<_> = other.iter().collect();
    names.iter().filter(move |name| other.contains(name))
}

/// How far samples of some curves lie from the others. Distances below `enough` are not refined.
fn farthest(sampled: &[Curve], others: &[Curve], deflection: f64, enough: f64) -> Result<f64> {
    let unmeasurable = |error| Fault::new(format_args!("a contour {error}"));
    let mut farthest = 0.0_f64;
    // Neighbouring samples mostly lie on the same curve.
    let mut likeliest = 0;
    for curve in sampled {
        let corners = curve.to_polyline(deflection).map_err(unmeasurable)?;
        for corner in &corners {
            let mut nearest = f64::INFINITY;
            for place in (likeliest..others.len()).chain(0..likeliest) {
                let foot: Point = others[place].nearest(corner).map_err(unmeasurable)?;
                if (foot - corner).norm() < nearest {
                    (nearest, likeliest) = ((foot - corner).norm(), place);
                }
                if nearest <= enough {
                    break;
                }
            }
            farthest = farthest.max(nearest);
        }
    }
    Ok(farthest)
}

/// Fills in how a fact differs between the files, unless it is the same. A fact that one side
/// lacks is something that the thing has lost or gained.
pub(super) fn difference(
    facts: [Option<&Fact>; 2],
    thresholds: &Thresholds,
    blank: Difference,
) -> Option<Difference> {
    let aspect = facts
        .into_iter()
        .flatten()
        .next()
        .map(|fact| fact.aspect.clone());
    let [before, after] = facts.map(|fact| fact.map(|fact| fact.datum.as_ref()).transpose());
    let verdict = match (before, after) {
        (Err(fault), _) => Verdict::unchecked(format!("in the first file, {fault}")),
        (_, Err(fault)) => Verdict::unchecked(format!("in the second file, {fault}")),
        (Ok(Some(a)), Ok(Some(b))) => a
            .against(b, thresholds)
            .unwrap_or_else(|fault| Verdict::unchecked(fault.to_string())),
        _ => Verdict::exact(false),
    };
    let [before, after] = [before, after].map(|datum| datum.ok().flatten());
    let either = before.or(after);
    let change = match (verdict.status, before, after) {
        (Status::Pass, ..) => return None,
        (Status::Unchecked, ..) => Change::Unchecked,
        (_, _, None) => Change::Dropped,
        (_, None, _) => Change::Added,
        (_, Some(Datum::Holder(_)), _) => Change::Moved,
        (_, Some(Datum::Order(_)), _) => Change::Reordered,
        _ => Change::Changed,
    };
    Some(Difference {
        change,
        aspect,
        first: before.and_then(Datum::value),
        second: after.and_then(Datum::value),
        unit: either.and_then(Datum::unit),
        deviation: verdict.deviation,
        limit: verdict.limit,
        relative: matches!(
            either,
            Some(Datum::Amount(..) | Datum::Property(Kind::Length | Kind::Area | Kind::Volume, _))
        ),
        status: verdict.status,
        reason: verdict.doubt,
        ..blank
    })
}
