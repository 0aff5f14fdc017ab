//! Numerical tools that know nothing of curves and surfaces.

pub(crate) mod quadrature;
pub(crate) mod tree;

pub(crate) fn lerp(from: f64, to: f64, fraction: f64) -> f64 {
    from + (to - from) * fraction
}

/// Like `f64::clamp`, but it cannot panic.
pub(crate) fn clamp(value: f64, min: f64, max: f64) -> f64 {
    value.max(min).min(max)
}

/// The `steps + 1` evenly spaced values from `from` to `to`.
pub(crate) fn spaced(from: f64, to: f64, steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| match step == steps {
        true => to,
        false => lerp(from, to, step as f64 / steps as f64),
    })
}

/// A zero of `function` between two `(argument, value)` pairs whose values differ in sign, by the
/// method of Anderson and Björck.
pub(crate) fn root(
    mut function: impl FnMut(f64) -> f64,
    (mut kept, mut kept_value): (f64, f64),
    (mut last, mut last_value): (f64, f64),
) -> f64 {
    let resolution = 1e-13 * (last - kept).abs();
    for _ in 0..64 {
        let step = last_value * (last - kept) / (last_value - kept_value);
        if !step.is_finite() || step.abs() <= resolution || last - step == last {
            break;
        }
        let value = function(last - step);
        if value * last_value < 0.0 {
            (kept, kept_value) = (last, last_value);
        } else {
            let shrink = 1.0 - value / last_value;
            kept_value *= if shrink > 0.1 { shrink } else { 0.5 };
        }
        (last, last_value) = (last - step, value);
    }
    last
}
