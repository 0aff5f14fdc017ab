//! Re-wrapping, shuffling and renumbering leave a report unchanged.

use std::collections::HashMap;

use fastrand::Rng;
use stepwright::report::{Check, Validation, Value};

use super::{MODELS, report, text};

fn rewrap(text: &str, rng: &mut Rng) -> Vec<u8> {
    let line_end = ["\n", "\r\n", "\r"][rng.usize(..3)].as_bytes();
    let flat = text.replace('\n', "");
    let lines: Vec<_> = flat.as_bytes().chunks(rng.usize(1..100)).collect();
    lines.join(line_end)
}

/// The models have one instance to a line.
fn shuffle(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    let is_instance = |line: &&str| line.starts_with('#');
    let first = lines.iter().position(is_instance).unwrap();
    let last = lines.iter().rposition(is_instance).unwrap();
    rng.shuffle(&mut lines[first..=last]);
    lines.join("\n")
}

/// The models have no `#` in a string.
fn renumber(text: &str, rng: &mut Rng) -> String {
    let mut new_ids = HashMap::new();
    let mut pieces = text.split('#');
    let mut renumbered = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (id, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap());
        let new_id = new_ids.entry(id).or_insert_with(|| rng.u64(1..1 << 50));
        renumbered += &format!("#{new_id}{rest}");
    }
    renumbered
}

/// The checks in an order that does not depend on ids.
fn sorted(report: &Validation) -> Vec<(String, &Check)> {
    let key = |c: &Check| format!("{:?} {} {} {:?}", c.level, c.subject, c.property, c.stored);
    let mut checks: Vec<_> = report
        .checks
        .iter()
        .map(|check| (key(check), check))
        .collect();
    checks.sort_by(|a, b| a.0.cmp(&b.0));
    checks
}

/// Sums taken in another order may differ in their last digits.
fn is_same(a: Option<&Value>, b: Option<&Value>) -> bool {
    let close = |a: &f64, b: &f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
    match (a, b) {
        (Some(Value::Number(a)), Some(Value::Number(b))) => close(a, b),
        (Some(Value::Point(a)), Some(Value::Point(b))) => a.iter().zip(b).all(|(a, b)| close(a, b)),
        _ => a == b,
    }
}

#[test]
fn line_ends_change_nothing_at_all() {
    for (seed, model) in (0..).zip(MODELS) {
        let text = text(model);
        let wrapped = rewrap(&text, &mut Rng::with_seed(seed));
        assert_eq!(report(&wrapped), report(text.as_bytes()), "{model}");
    }
}

#[test]
fn the_order_and_ids_of_instances_change_no_result() {
    for model in MODELS {
        let text = text(model);
        let original = report(text.as_bytes());
        assert!(original.summary.pass > 10, "{model}");
        for seed in 0..3 {
            let rng = &mut Rng::with_seed(seed);
            let other = report(renumber(&shuffle(&text, rng), rng).as_bytes());
            assert_eq!(
                (other.status, other.summary),
                (original.status, original.summary)
            );
            for ((key, found), (wanted_key, wanted)) in sorted(&other).iter().zip(sorted(&original))
            {
                let case = format!("{model}, seed {seed}: {found:?}, not {wanted:?}");
                assert_eq!((key, found.status), (&wanted_key, wanted.status), "{case}");
                assert!(
                    is_same(found.computed.as_ref(), wanted.computed.as_ref()),
                    "{case}"
                );
            }
        }
    }
}
