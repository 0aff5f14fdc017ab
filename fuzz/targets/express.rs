//! The EXPRESS parser and resolver give a schema, or an error that can be printed.
#![no_main]

use libfuzzer_sys::fuzz_target;
use stepwright_codegen::{Schema, Source};

fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = Schema::from_source(Source::from_bytes("fuzz.exp", bytes)) {
        assert!(!error.to_string().is_empty());
    }
});
