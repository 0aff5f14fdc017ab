//! The whole validator, on files that were saved another way or damaged, and on outputs that fail.

mod damage;
mod input;
mod mutation;
#[cfg(target_os = "linux")]
mod output;
mod resaving;

use std::path::{Path, PathBuf};

use stepwright::report::Validation;
use stepwright::{Document, OpenError, OpenOptions, ValidateOptions, validate};

/// Between them: planes, quadrics and splines, a solid, meshes, and both kinds of orientation.
const MODELS: [&str; 6] = [
    "../examples/flat-panel-move-ply.stp",
    "tests/models/flat-panel-ap203.stp",
    "tests/models/barrel-inch.stp",
    "tests/models/blade.stp",
    "tests/models/dome.stp",
    "tests/models/sandwich.stp",
];

fn path(model: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(model)
}

fn text(model: &str) -> String {
    std::fs::read_to_string(path(model)).unwrap()
}

fn document(bytes: &[u8]) -> Result<Document, OpenError> {
    Document::read(bytes, "model.stp", &OpenOptions::default())
}

fn report(bytes: &[u8]) -> Validation {
    validate(&document(bytes).unwrap(), &ValidateOptions::default())
}
