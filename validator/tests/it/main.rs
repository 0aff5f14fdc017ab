//! Integration tests, a module to a topic.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod composite;
mod conformance;
mod reports;
mod robustness;
mod shapes;
mod stamp;
