//! Damage never crashes the validator, and never passes for a whole file.

use std::panic;

use fastrand::Rng;
use stepwright::report::{Check, Status};
use stepwright_runtime::Store;

use super::mutation::mutate;
use super::{MODELS, document, report, text};

fn is_sound(check: &Check) -> bool {
    match check.status {
        Status::Pass => check.computed.is_some() && check.deviation.is_none_or(f64::is_finite),
        Status::Unchecked => check.reason.is_some(),
        _ => true,
    }
}

#[test]
fn mutated_models_get_a_sound_report() {
    for model in MODELS {
        let text = text(model);
        let (original, whole) = (
            Store::from_bytes(text.as_bytes()).unwrap(),
            report(text.as_bytes()),
        );
        let mut noticed = 0;
        for seed in 0..40 {
            let (mut store, rng) = (original.clone(), &mut Rng::with_seed(seed));
            let changes: Vec<_> = (0..4).filter_map(|_| mutate(&mut store, rng)).collect();
            let mut bytes = Vec::new();
            store.write(&mut bytes).unwrap();
            let case = format!("{model}, seed {seed}: {changes:?}");
            let found = panic::catch_unwind(|| report(&bytes)).expect(&case);
            assert!(found.checks.iter().all(is_sound), "{case}");
            noticed += usize::from(found.summary != whole.summary);
        }
        assert!(noticed >= 10, "{model}: the mutations reach too little");
    }
}

/// Takes away one instance at a time, so that references to it dangle. A check that still passes
/// must not have needed it, and so computes what it did before.
#[test]
fn a_lost_or_unreadable_instance_changes_no_passing_value() {
    for model in MODELS {
        let text = text(model);
        let (whole, store) = (
            report(text.as_bytes()),
            Store::from_bytes(text.as_bytes()).unwrap(),
        );
        let rng = &mut Rng::with_seed(1);
        let used: Vec<_> = store
            .records()
            .filter(|r| r.users().next().is_some())
            .collect();
        for record in rng.choose_multiple(used, 12) {
            let line = text.lines().nth(record.line() as usize - 1).unwrap();
            for replacement in [String::new(), line.replacen('(', "(NaN,", 1)] {
                let found = report(text.replacen(line, &replacement, 1).as_bytes());
                assert!(
                    replacement.is_empty() || found.status != Status::Pass,
                    "{model}: {line}"
                );
                for check in found
                    .checks
                    .iter()
                    .filter(|check| check.status == Status::Pass)
                {
                    let before = whole.checks.iter().find(|other| other.item == check.item);
                    assert_eq!(check.computed, before.unwrap().computed, "{model}: {line}");
                }
            }
        }
    }
}

#[test]
fn a_cut_off_model_is_refused() {
    let (text, rng) = (text(MODELS[1]), &mut Rng::with_seed(0));
    let end = text.trim_end().len();
    for len in (0..50).map(|_| rng.usize(1..end)).chain(end - 30..end) {
        let error = document(&text.as_bytes()[..len]).unwrap_err();
        assert!(error.to_string().contains("cut off"), "{len}: {error}");
    }
}
