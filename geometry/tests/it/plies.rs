//! Contours, and what they enclose on one surface.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use stepwright_geometry::*;

use crate::faces::{small_circle, spheres};
use crate::models::*;
use crate::*;

pub(crate) const TOLERANCE: f64 = 0.01;

pub(crate) fn region(support: &Support, curves: &[Curve]) -> Result<Region> {
    let contours = Vec::from_iter(curves.iter().cloned().map(contour));
    support.region(&contours[0], &contours[1..], TOLERANCE)
}

pub(crate) fn area(support: &Support, curves: &[Curve]) -> Measure {
    region(support, curves).unwrap().area
}

pub(crate) fn square(low: f64, high: f64) -> Curve {
    closed_polyline(&rectangle([low, high], [low, high]))
}

#[test]
fn loose_curves_are_chained_in_any_order_and_direction() {
    let [a, b, c, d] = rectangle([0.0, 4.0], [0.0, 3.0])[..] else {
        panic!()
    };
    let curves = [
        line(a, b),
        line(d, c),
        circle(a, 1.0),
        line(a, d),
        line(b, c),
    ];
    let contours = Contour::chain(&curves, TOLERANCE).unwrap();
    assert_eq!(contours.len(), 2);
    assert_measure(contours[1].length().unwrap(), 14.0, [2.0, 1.5, 0.0]);
    assert_refused(Contour::new(&curves, TOLERANCE), "more than one");
}

#[test]
fn a_gap_is_reported_or_goes_into_the_estimate() {
    let short = |gap: f64| {
        let mut corners = rectangle([0.0, 4.0], [0.0, 3.0]);
        corners.push(p(0.0, gap, 0.0));
        Contour::new(&[Curve::polyline(corners).unwrap().labelled(5)], TOLERANCE)
    };
    assert_close(gap_of(short(0.5)), 0.5, 1e-12);
    assert_eq!(short(0.5).unwrap_err().label(), Some(5));
    assert_close(short(0.004).unwrap().length().unwrap().error(), 0.004, 1e-6);
}

#[test]
fn cutouts_are_taken_from_a_flat_ply() {
    let outline = square(0.0, 10.0);
    let plane = Support::plane_through(&contour(outline.clone()), TOLERANCE).unwrap();
    let (hole, notch) = (circle(p(5.0, 5.0, 0.0), 2.0), square(0.0, 1.0));
    let got = area(&plane, &[outline.reversed(), hole.clone(), notch]);
    let centre = (499.5 - 20.0 * PI) / (99.0 - 4.0 * PI);
    assert_measure(got, 99.0 - 4.0 * PI, [centre, centre, 0.0]);

    let [outer, inner] = [&outline, &hole].map(|curve| contour(curve.clone()));
    let encloses = |a, b| plane.encloses(a, b, TOLERANCE).unwrap();
    assert!(encloses(&outer, &inner) && !encloses(&inner, &outer) && !encloses(&outer, &outer));
    assert_refused(
        region(&plane, &[outline.clone(), square(9.0, 11.0)]),
        "not inside",
    );
    assert_refused(
        region(&plane, &[outline.clone(), hole.clone(), square(5.0, 9.0)]),
        "overlaps",
    );
    assert_refused(region(&plane, &[outline, hole.clone(), hole]), "overlaps");
}

#[test]
fn a_contour_that_is_off_its_surface_or_crosses_itself_is_refused() {
    let surface = Surface::plane(Frame::world());
    let plane = Support::of_surface(surface.clone());
    assert_close(gap_of(region(&plane, &[parallel(1.0, 0.25)])), 0.25, 1e-12);
    let sheet = Support::of_surface(surface.trimmed([0.0, 5.0], [0.0, 9.0], [true; 2]).unwrap());
    assert_close(gap_of(region(&sheet, &[square(1.0, 7.0)])), 2.0, 1e-12);
    let bow = [
        p(0.0, 0.0, 0.0),
        p(9.0, 6.0, 0.0),
        p(9.0, 0.0, 0.0),
        p(0.0, 2.0, 0.0),
    ];
    assert_refused(region(&plane, &[closed_polyline(&bow)]), "crosses itself");
}

#[test]
fn on_a_sphere_a_contour_encloses_the_smaller_side() {
    let mut rng = Rng::with_seed(4);
    for sphere in spheres().into_iter().map(Support::of_surface) {
        for _ in 0..10 {
            let (frame, height) = (random_frame(&mut rng, 0.0), 4.0 * rng.f64());
            let rims = [
                small_circle(frame, height).reversed(),
                small_circle(frame, 4.5),
            ];
            assert_amount(area(&sphere, &rims), 5.0 * TAU * (4.5 - height), 1e-8);
        }
    }
}

#[test]
fn a_band_round_a_cylinder_is_two_rings_or_one_slit_contour() {
    let surface = Surface::cylinder(Frame::world(), 3.0).unwrap();
    let cylinder = Support::of_surface(surface.clone());
    let across_the_seam = drawn(&surface, &rectangle([-1.0, 1.0], [2.0, 4.0]));
    assert_measure(
        area(&cylinder, std::slice::from_ref(&across_the_seam)),
        12.0,
        [3.0 * 1f64.sin(), 0.0, 3.0],
    );
    let slit = drawn(&surface, &rectangle([1.0, 1.0 + TAU], [-1.0, 5.0]));
    assert_measure(area(&cylinder, &[slit]), 18.0 * TAU, [0.0, 0.0, 2.0]);
    let rings = [parallel(3.0, -1.0), parallel(3.0, 5.0), across_the_seam];
    assert_measure(area(&cylinder, &rings[..2]), 18.0 * TAU, [0.0, 0.0, 2.0]);
    assert_amount(area(&cylinder, &rings), 18.0 * TAU - 12.0, EXACT);
    assert_refused(region(&cylinder, &rings[..1]), "neither side");
}
