//! The public interface, against closed forms and invariants.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bevels;
mod curves;
mod faces;
mod invariance;
mod meshes;
mod models;
mod plies;
mod plies_on_shells;
mod solids;

use std::fmt::Debug;

use stepwright_geometry::{ErrorKind, Measure, Point, Result};

const EXACT: f64 = 1e-9;

#[track_caller]
fn assert_close(got: f64, want: f64, relative: f64) {
    let deviation = (got - want).abs() / want.abs();
    assert!(
        deviation <= relative,
        "{got} is not {want}: off by {deviation:e}"
    );
}

#[track_caller]
fn assert_near(got: Point, want: impl Into<Point>, distance: f64) {
    let want = want.into();
    assert!((got - want).norm() <= distance, "{got} is not {want}");
}

/// The amount is right, and the estimate is neither too bold nor too timid.
#[track_caller]
fn assert_amount(measure: Measure, want: f64, relative: f64) {
    assert_close(measure.amount(), want, relative);
    let error = measure.error() / want;
    assert_close(measure.amount(), want, error + 1e-12);
    assert!(error < 1e-4, "the error estimate is {error:e}");
}

#[track_caller]
fn assert_measure(measure: Measure, amount: f64, centroid: impl Into<Point>) {
    assert_amount(measure, amount, EXACT);
    let centroid = centroid.into();
    assert_near(
        measure.centroid().unwrap(),
        centroid,
        EXACT * (10.0 + centroid.coords.norm()),
    );
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[track_caller]
fn gap_of<T: Debug>(result: Result<T>) -> f64 {
    match *result.unwrap_err().kind() {
        ErrorKind::OpenContour { gap } | ErrorKind::OffSurface { gap } => gap,
        ref other => panic!("{other}"),
    }
}
