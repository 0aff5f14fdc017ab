//! Holding a stored value against a computed one.

use crate::report::Status;
use crate::thresholds::{Band, Thresholds};
use crate::value::{Computed, Kind, Value, distance};

/// Angles in a list are the same if they round to the same multiple of this, in degrees.
pub(crate) const ANGLE_RESOLUTION: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Verdict {
    pub(crate) status: Status,
    /// A fraction for measures, millimetres for points, and the difference for counts.
    pub(crate) deviation: Option<f64>,
    /// The largest deviation that passes.
    pub(crate) limit: Option<f64>,
    /// Why the status is `unchecked`.
    pub(crate) doubt: Option<String>,
}

impl Verdict {
    pub(crate) fn exact(equal: bool) -> Self {
        let status = if equal { Status::Pass } else { Status::Fail };
        Self {
            status,
            deviation: None,
            limit: None,
            doubt: None,
        }
    }

    pub(crate) fn unchecked(doubt: impl Into<String>) -> Self {
        Self {
            status: Status::Unchecked,
            deviation: None,
            limit: None,
            doubt: Some(doubt.into()),
        }
    }
}

pub(crate) fn judge(
    kind: Kind,
    stored: &Value,
    computed: &Computed,
    thresholds: &Thresholds,
) -> Verdict {
    let limits = thresholds.limits(kind, computed.size);
    let within = |deviation, error| within(deviation, error, limits);
    if !computed.size.is_finite() {
        return Verdict::unchecked("the subject's size is not finite");
    }
    match (stored, &computed.value) {
        (&Value::Count(a), &Value::Count(b)) => within(a.abs_diff(b) as f64, 0.0),
        (&Value::Number(a), &Value::Number(b)) => {
            let scale = [b.abs(), a.abs(), 1.0]
                .into_iter()
                .find(|&scale| scale != 0.0)
                .unwrap_or(1.0);
            within((a - b).abs() / scale, computed.error / scale)
        }
        (&Value::Point(a), &Value::Point(b)) => within(distance(a, b), computed.error),
        (Value::Points(a), Value::Points(b)) if a.len() == b.len() && !a.is_empty() => {
            let distances = a.iter().zip(b).map(|(&a, &b)| distance(a, b));
            // Unlike `f64::max`, this order keeps a NaN.
            within(
                distances
                    .map(f64::abs)
                    .max_by(f64::total_cmp)
                    .unwrap_or(f64::NAN),
                computed.error,
            )
        }
        (Value::Text(a), Value::Text(b)) if kind == Kind::Angles => {
            Verdict::exact(same_angles(a, b))
        }
        (Value::Text(a), Value::Text(b)) => {
            Verdict::exact(a.split_whitespace().eq(b.split_whitespace()))
        }
        (Value::List(a), Value::List(b)) => Verdict::exact(a == b),
        _ => Verdict::unchecked("the stored and the computed value are of different kinds"),
    }
}

/// A verdict stands only if it holds wherever within its error the true value lies.
pub(crate) fn within(deviation: f64, error: f64, limits: Band<f64>) -> Verdict {
    if deviation.is_nan() || error.is_nan() || error < 0.0 {
        return Verdict::unchecked("the computed value is not a finite number");
    }
    let status_at = |deviation: f64| {
        if deviation <= limits.pass {
            Status::Pass
        } else if limits.warn.is_some_and(|warn| deviation <= warn) {
            Status::Warn
        } else {
            Status::Fail
        }
    };
    let status = status_at(deviation + error);
    let verdict = if status == status_at((deviation - error).max(0.0)) {
        Verdict {
            status,
            ..Verdict::exact(true)
        }
    } else {
        Verdict::unchecked(format!(
            "too close to call: the deviation is uncertain by {error:.1e}"
        ))
    };
    Verdict {
        deviation: Some(deviation).filter(|deviation| deviation.is_finite()),
        limit: Some(limits.pass),
        ..verdict
    }
}

/// Senders write 45 as `45`, `+45` or `45.000`.
fn same_angles(stored: &str, computed: &str) -> bool {
    let numbers = |text: &str| -> Option<Vec<f64>> {
        text.split_whitespace()
            .map(|word| word.parse().ok())
            .collect()
    };
    numbers(stored)
        .zip(numbers(computed))
        .is_some_and(|(a, b)| {
            a.len() == b.len()
                && a.iter()
                    .zip(&b)
                    .all(|(a, b)| (a - b).abs() <= ANGLE_RESOLUTION * 0.6)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(stored: f64, computed: f64, error: f64, thresholds: &Thresholds) -> Status {
        judge(
            Kind::Area,
            &Value::Number(stored),
            &Computed::number(computed, error),
            thresholds,
        )
        .status
    }

    fn point(offset: f64, size: f64, thresholds: &Thresholds) -> Status {
        let computed = Computed::point([0.0; 3], 0.0, size);
        judge(
            Kind::Point,
            &Value::Point([offset, 0.0, 0.0]),
            &computed,
            thresholds,
        )
        .status
    }

    #[test]
    fn measures_are_judged_by_their_share() {
        let (industry, interop) = (Thresholds::industry(), Thresholds::interop());
        assert_eq!(area(100.4, 100.0, 0.0, &industry), Status::Pass);
        assert_eq!(area(100.6, 100.0, 0.0, &industry), Status::Fail);
        assert_eq!(area(100.6, 100.0, 0.0, &interop), Status::Pass);
        assert_eq!(area(105.0, 100.0, 0.0, &interop), Status::Warn);
        assert_eq!(area(111.0, 100.0, 0.0, &interop), Status::Fail);
        assert_eq!(area(0.0, 0.0, 0.0, &industry), Status::Pass);
        assert_eq!(area(1e-3, 0.0, 0.0, &industry), Status::Fail);
    }

    #[test]
    fn points_are_judged_by_the_subjects_size() {
        let (industry, interop) = (Thresholds::industry(), Thresholds::interop());
        assert_eq!(point(0.019, 5.0, &industry), Status::Pass);
        assert_eq!(point(0.021, 5.0, &industry), Status::Fail);
        assert_eq!(point(0.9, 1000.0, &industry), Status::Pass);
        assert_eq!(point(1.1, 1000.0, &industry), Status::Fail);
        assert_eq!(point(0.9, 5.0, &interop), Status::Pass);
        assert_eq!(point(0.9, 100.0, &interop), Status::Warn);
        assert_eq!(point(1.1, 100.0, &interop), Status::Fail);
    }

    #[test]
    fn an_error_that_straddles_the_limit_gives_no_verdict() {
        let industry = Thresholds::industry();
        assert_eq!(area(100.4, 100.0, 0.2, &industry), Status::Unchecked);
        assert_eq!(area(100.0, 100.0, 5.0, &industry), Status::Unchecked);
        assert_eq!(area(200.0, 100.0, 5.0, &industry), Status::Fail);
    }

    #[test]
    fn nothing_that_is_not_finite_passes() {
        let industry = Thresholds::industry();
        for odd in [f64::NAN, f64::INFINITY] {
            assert_ne!(area(odd, 1.0, 0.0, &industry), Status::Pass);
            assert_ne!(area(1.0, odd, 0.0, &industry), Status::Pass);
            assert_ne!(area(odd, odd, 0.0, &industry), Status::Pass);
            assert_ne!(area(1.0, 1.0, odd, &industry), Status::Pass);
            assert_ne!(point(odd, 1.0, &industry), Status::Pass);
            assert_ne!(point(5.0, odd, &industry), Status::Pass);
            let corners = Value::Points(vec![[odd, 0.0, 0.0], [1.0; 3]]);
            let verdict = judge(
                Kind::Box,
                &Value::Points(vec![[0.0; 3], [1.0; 3]]),
                &Computed::exact(corners),
                &industry,
            );
            assert_ne!(verdict.status, Status::Pass);
        }
    }

    #[test]
    fn angles_are_compared_as_numbers() {
        assert!(same_angles("-45.0  +0 22.500", "-45 0 22.5"));
        assert!(!same_angles("45 0", "0 45"));
        assert!(!same_angles("0 45", "0 45 90"));
        assert!(!same_angles("0 nan", "0 nan"));
    }
}
