//! Tests that span the crates, a module to a topic.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod compile_fail;
mod outside;
mod typed_reading;
mod typed_writing;
