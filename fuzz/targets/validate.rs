//! `validate` ends without a panic, and passes nothing that it did not compute.
#![no_main]

#[path = "../../validator/tests/it/robustness/mutation.rs"]
mod mutation;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use stepwright::report::Status;
use stepwright::{Document, OpenOptions, ValidateOptions, validate};
use stepwright_runtime::Store;

fuzz_target!(|bytes: &[u8]| {
    let Ok(document) = Document::read(bytes, "fuzz.stp", &OpenOptions::default()) else {
        return;
    };
    for check in validate(&document, &ValidateOptions::default()).checks {
        match check.status {
            Status::Pass => {
                assert!(check.computed.is_some(), "{check:?}");
                assert!(check.deviation.is_none_or(f64::is_finite), "{check:?}");
            }
            Status::Unchecked => assert!(check.reason.is_some(), "{check:?}"),
            _ => {}
        }
    }
});

// Changes to bytes mostly break the syntax, so three in four are changes to values.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut rng = fastrand::Rng::with_seed(seed.into());
    if rng.u8(..4) > 0
        && let Ok(mut store) = Store::from_bytes(&data[..size])
        && mutation::mutate(&mut store, &mut rng).is_some()
    {
        let mut space = &mut data[..max_size];
        if store.write(&mut space).is_ok() {
            return max_size - space.len();
        }
    }
    fuzzer_mutate(data, size, max_size)
});
