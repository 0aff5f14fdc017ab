//! How exactly values are written, and so when a stored one needs no rewriting.

use crate::value::{Computed, Value};

const DIGITS: i32 = 12;
/// Well above what rounding to those digits changes.
const NOISE: f64 = 1e-9;

/// The size against which a value's digits count. A coordinate near zero has none of its own.
pub(super) fn magnitude(computed: &Computed) -> f64 {
    let floor = if matches!(computed.value, Value::Number(_)) {
        0.0
    } else {
        computed.size.max(1e-3)
    };
    numbers(&computed.value)
        .iter()
        .fold(floor, |most, number| most.max(number.abs()))
}

pub(super) fn rounded(number: f64, magnitude: f64) -> f64 {
    let decimals = (DIGITS - 1)
        .saturating_sub(magnitude.log10().floor() as i32)
        .clamp(0, 330);
    // Adding zero turns -0 into 0.
    format!("{number:.*}", decimals as usize)
        .parse()
        .unwrap_or(number)
        + 0.0
}

pub(super) fn is_current(stored: &Value, computed: &Computed) -> bool {
    let (old, new) = (numbers(stored), numbers(&computed.value));
    if new.is_empty() {
        return *stored == computed.value;
    }
    let limit = NOISE * magnitude(computed);
    old.len() == new.len()
        && old
            .iter()
            .zip(new)
            .all(|(old, new)| (old - new).abs() <= limit)
}

fn numbers(value: &Value) -> &[f64] {
    match value {
        Value::Number(number) => std::slice::from_ref(number),
        Value::Point(point) => point,
        Value::Points(points) => points.as_flattened(),
        Value::Count(_) | Value::Text(_) | Value::List(_) => &[],
    }
}
