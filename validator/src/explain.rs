//! Causes of failure that any property can have.

use crate::catalogue::Failure;
use crate::value::{Computed, Kind, Value};

/// Millimetres in each unit that a number may have been meant in.
const UNITS: [(f64, &str); 4] = [
    (10.0, "centimetres"),
    (25.4, "inches"),
    (304.8, "feet"),
    (1000.0, "metres"),
];

pub(crate) fn common_cause(failure: &Failure<'_>) -> Option<String> {
    placeholder(failure)
        .or_else(|| unit_factor(failure))
        .or_else(|| order(failure))
}

fn placeholder(failure: &Failure<'_>) -> Option<String> {
    let is_zero = |number: &f64| !number.is_normal();
    let all_zero = match failure.stored {
        Value::Number(number) => is_zero(number),
        Value::Point(point) => point.iter().all(is_zero),
        Value::Points(points) => points.iter().flatten().all(is_zero),
        _ => false,
    };
    all_zero.then(|| "the stored value is zero, which looks like a placeholder".to_owned())
}

fn unit_factor(failure: &Failure<'_>) -> Option<String> {
    let power = match failure.property.kind {
        Kind::Length | Kind::Point | Kind::NotionalPoint | Kind::Box => 1,
        Kind::Area => 2,
        Kind::Volume => 3,
        _ => return None,
    };
    UNITS.iter().find_map(|&(millimetres, unit)| {
        let mut factors = [millimetres.powi(power), millimetres.powi(-power)].into_iter();
        let agrees = factors.any(|factor| (failure.agrees_with)(&scaled(failure.computed, factor)));
        agrees.then(|| format!("off by a unit factor: {unit} and millimetres are confused"))
    })
}

fn scaled(computed: &Computed, factor: f64) -> Computed {
    let scale = |point: &[f64; 3]| point.map(|coordinate| coordinate * factor);
    let value = match &computed.value {
        Value::Number(number) => Value::Number(number * factor),
        Value::Point(point) => Value::Point(scale(point)),
        Value::Points(points) => Value::Points(points.iter().map(scale).collect()),
        other => other.clone(),
    };
    Computed {
        value,
        error: computed.error * factor,
        size: computed.size * factor,
        remark: None,
    }
}

fn order(failure: &Failure<'_>) -> Option<String> {
    let (Value::List(stored), Value::List(computed)) = (failure.stored, &failure.computed.value)
    else {
        return None;
    };
    let place = stored
        .iter()
        .zip(computed)
        .take_while(|(a, b)| a == b)
        .count();
    let name = |list: &[String]| {
        list.get(place)
            .map_or("nothing".to_owned(), |name| format!("'{name}'"))
    };
    Some(format!(
        "place {} should hold {}, and holds {}",
        place + 1,
        name(stored),
        name(computed)
    ))
}
