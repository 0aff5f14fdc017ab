//! Tests of the runtime through its public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod containers;
mod corpus;
mod editing;
mod faults;
mod properties;
mod refusals;
mod saved_forms;
mod support;
mod values;
mod writing;
