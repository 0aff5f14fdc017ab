//! What contours enclose on shells of many faces.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use stepwright_geometry::*;

use crate::faces::small_circle;
use crate::models::*;
use crate::plies::{area, region, square};
use crate::*;

fn support(faces: Vec<Face>) -> Support {
    Support::of_shell(&Shell::new(faces))
}

/// A polygon about the middle of a 6 by 6 square. Half of them have corners on whole numbers, so
/// that they run along the edges and through the vertices of a grid.
fn random_star(rng: &mut Rng) -> Vec<Point> {
    let snapped = rng.bool();
    let corner = |index: u32| {
        let radius = if snapped {
            f64::from(rng.u32(1..4))
        } else {
            0.2 + 2.8 * rng.f64()
        };
        let way = polar(1.0, f64::from(index) * TAU / 8.0, 0.0).coords;
        p(3.0, 3.0, 0.0) + if snapped { way.map(f64::round) } else { way } * radius
    };
    let mut corners: Vec<Point> = (0..8).map(corner).collect();
    corners.rotate_left(rng.usize(..8));
    if rng.bool() {
        corners.reverse();
    }
    corners
}

#[test]
fn cutting_a_surface_into_faces_changes_no_ply() {
    let lines = [0.0, 1.0, 2.0, 3.0, 4.0, 4.7, 6.0];
    let mut rng = Rng::with_seed(5);
    let surfaces = [
        Surface::plane(random_frame(&mut rng, 100.0)),
        Surface::cone(Frame::world(), 10.0, 0.3).unwrap(),
        Surface::torus(Frame::world(), 30.0, 10.0)
            .unwrap()
            .trimmed([0.0, 6.1], [0.0, 6.1], [true; 2])
            .unwrap(),
        hills(&mut rng, 6),
    ];
    for (kind, surface) in surfaces.into_iter().enumerate() {
        let mut faces = grid(&surface, &lines, &lines, |_, _| true);
        faces[14] = faces[14].reversed();
        rng.shuffle(&mut faces);
        let (shell, single) = (support(faces), Support::of_surface(surface.clone()));
        for _ in 0..40 {
            let corners = random_star(&mut rng);
            println!("surface {kind}: {corners:?}");
            let outline = [drawn(&surface, &corners)];
            let (got, want) = (area(&shell, &outline), area(&single, &outline));
            assert_amount(
                got,
                if kind == 0 {
                    shoelace(&corners)
                } else {
                    want.amount()
                },
                1e-8,
            );
            assert_near(got.centroid().unwrap(), want.centroid().unwrap(), 1e-6);
        }
    }
}

#[test]
fn a_shell_s_holes_are_left_out_or_filled() {
    let hole = circle(p(3.0, 3.0, 0.0), 1.0);
    let side = |x, holes: &[Curve]| {
        let holes = holes.iter().cloned().map(Loop::of_curve);
        Face::planar(
            holes
                .chain([Loop::polygon(rectangle(x, [0.0, 10.0]))])
                .collect(),
        )
        .unwrap()
    };
    let plate = support(vec![
        side([0.0, 5.0], std::slice::from_ref(&hole)),
        side([5.0, 10.0], &[]),
    ]);
    let check = |curves: &[Curve], area: f64, filled: Option<f64>| {
        let got = region(&plate, curves).unwrap();
        assert_amount(got.area, area, EXACT);
        let rounded = |area: f64| (area * 1e6).round();
        assert_eq!(
            got.area_with_holes_filled.map(|m| rounded(m.amount())),
            filled.map(rounded)
        );
    };
    check(&[square(0.0, 10.0)], 100.0 - PI, Some(100.0));
    check(&[square(1.0, 8.0).reversed()], 49.0 - PI, Some(49.0));
    check(&[square(1.5, 4.5)], 9.0 - PI, Some(9.0));
    check(&[square(4.0, 9.0)], 25.0, Some(25.0));
    check(
        &[square(1.0, 8.0), hole.clone()],
        49.0 - PI,
        Some(49.0 - PI),
    );
    check(&[square(1.0, 8.0), square(1.5, 6.0)], 28.75, Some(28.75));
    check(&[square(3.0, 8.0)], 25.0 - PI / 4.0, None);
    assert_close(
        gap_of(region(&plate, &[square(6.0, 11.0)])),
        2f64.sqrt(),
        0.5,
    );
    assert_refused(
        region(&plate, &[square(4.0, 9.0), square(0.5, 1.5)]),
        "not inside",
    );
}

#[test]
fn a_hole_between_faces_cannot_be_filled() {
    let lines = [0.0, 1.0, 2.0, 3.0];
    let frame = support(grid(
        &Surface::plane(Frame::world()),
        &lines,
        &lines,
        |i, j| (i, j) != (1, 1),
    ));
    let got = region(&frame, &[square(0.5, 2.5)]).unwrap();
    assert_measure(got.area, 3.0, [1.5, 1.5, 0.0]);
    assert_eq!(got.area_with_holes_filled, None);
}

#[test]
fn a_ply_passes_from_a_face_to_an_island_in_it() {
    let rim = Loop::of_curve(circle(p(5.0, 5.0, 0.0), 2.0));
    let around = Face::planar(vec![
        Loop::polygon(rectangle([0.0, 10.0], [0.0, 10.0])),
        rim.clone(),
    ]);
    let plate = support(vec![around.unwrap(), Face::planar(vec![rim]).unwrap()]);
    for [low, high] in [
        [1.0, 9.0],
        [1.0, 5.0],
        [4.0, 6.0],
        [3.2, 6.8],
        [3.0, 7.0],
        [0.0, 5.5],
    ] {
        let centre = (low + high) / 2.0;
        assert_measure(
            area(&plate, &[square(low, high)]),
            (high - low).powi(2),
            [centre, centre, 0.0],
        );
    }
}

#[test]
fn plies_cross_the_seams_of_a_barrel_and_go_round_it() {
    let surface = Surface::cylinder(Frame::world(), 3.0).unwrap();
    for seed in 0..12 {
        let mut faces =
            Style::random(&mut Rng::with_seed(seed)).turned(&[[3.0, 0.0], [3.0, 4.0], [3.0, 9.0]]);
        faces.truncate(2);
        let barrel = support(faces);
        let patch = |u, v| area(&barrel, &[drawn(&surface, &rectangle(u, v))]);
        assert_measure(
            patch([-1.0, 1.0], [2.0, 7.0]),
            30.0,
            [3.0 * 1f64.sin(), 0.0, 4.5],
        );
        assert_amount(patch([-2.0, 3.5], [0.0, 4.0]), 66.0, EXACT);
        assert_measure(
            patch([1.0, 1.0 + TAU], [1.0, 6.0]),
            15.0 * TAU,
            [0.0, 0.0, 3.5],
        );
        let rings = [parallel(3.0, 8.0), parallel(3.0, 1.0).reversed()];
        assert_measure(area(&barrel, &rings), 21.0 * TAU, [0.0, 0.0, 4.5]);
        assert_refused(region(&barrel, &rings[..1]), "neither side");
    }
}

#[test]
fn on_a_closed_shell_a_contour_encloses_the_smaller_side() {
    let mut rng = Rng::with_seed(6);
    let sphere = Surface::sphere(Frame::world(), 5.0).unwrap();
    for _ in 0..60 {
        let cut = Loop::of_curve(small_circle(
            random_frame(&mut rng, 0.0),
            8.0 * rng.f64() - 4.0,
        ));
        let caps =
            [cut.clone(), cut.reversed()].map(|rim| Face::new(sphere.clone(), vec![rim], true));
        let (frame, height) = (random_frame(&mut rng, 0.0), 9.0 * rng.f64() - 4.5);
        let got = area(&support(caps.to_vec()), &[small_circle(frame, height)]);
        assert_amount(got, 5.0 * TAU * (5.0 - height.abs()), 1e-8);
    }
    let cube = Support::of_shell(&cuboid(Point::origin(), p(4.0, 4.0, 4.0)));
    let corner = closed_polyline(&[p(4.0, 0.0, 0.0), p(0.0, 4.0, 0.0), p(0.0, 0.0, 4.0)]);
    assert_measure(area(&cube, &[corner]), 24.0, [8.0 / 9.0; 3]);
}

#[test]
fn a_tiny_ply_does_not_inherit_the_error_of_its_faces() {
    let surface = hills(&mut Rng::with_seed(8), 6);
    let shell = support(grid(&surface, &[0.0, 3.0, 6.0], &[0.0, 6.0], |_, _| true));
    let outline = drawn(&surface, &rectangle([2.995, 3.005], [2.0, 2.01]));
    let want = area(
        &Support::of_surface(surface),
        std::slice::from_ref(&outline),
    );
    for outline in [outline.reversed(), outline] {
        assert_amount(area(&shell, &[outline]), want.amount(), 1e-7);
    }
}
