use std::f64::consts::{PI, TAU};

use stepwright_geometry::*;

use crate::faces::spheres;
use crate::models::*;
use crate::*;

fn properties(faces: Vec<Face>) -> SolidProperties {
    solid_of(faces).properties().unwrap()
}

#[test]
fn a_box_far_from_the_origin() {
    let shell = cuboid(p(1e6, 0.0, 0.0), p(1e6 + 2.0, 3.0, 4.0));
    let solid = Solid::new(shell, Vec::new());
    assert_measure(
        solid.properties().unwrap().volume,
        24.0,
        [1e6 + 1.0, 1.5, 2.0],
    );
    assert_measure(
        solid.properties().unwrap().area,
        52.0,
        [1e6 + 1.0, 1.5, 2.0],
    );
    assert_close(solid.size().unwrap(), 29f64.sqrt(), 1e-12);
}

#[test]
fn a_cylinder_and_a_cone() {
    let cylinder = properties(Style::PLAIN.turned(&[[3.0, 0.0], [3.0, 4.0]]));
    assert_measure(cylinder.volume, 36.0 * PI, [0.0, 0.0, 2.0]);
    assert_measure(cylinder.area, 42.0 * PI, [0.0, 0.0, 2.0]);
    let cone = solid_of(Style::PLAIN.turned(&[[3.0, 0.0], [0.0, 4.0]]));
    assert_measure(
        cone.properties().unwrap().volume,
        12.0 * PI,
        [0.0, 0.0, 1.0],
    );
    assert_measure(
        cone.properties().unwrap().area,
        24.0 * PI,
        [0.0, 0.0, 5.0 / 6.0],
    );
    let pointed = solid_of(
        Style {
            seam_edges: false,
            ..Style::PLAIN
        }
        .turned(&[[3.0, 0.0], [0.0, 4.0]]),
    );
    let [_, high] = pointed
        .bounds(&Transform::identity())
        .unwrap()
        .corners()
        .unwrap();
    assert_near(high, [3.0, 3.0, 4.0], 1e-12);
}

#[test]
fn a_sphere_however_it_is_bounded() {
    let (south, north) = (p(0.0, 0.0, -5.0), p(0.0, 0.0, 5.0));
    let upright = Frame::new(Point::origin(), Some(-Vector::y()), None).unwrap();
    let seam = || Edge::new(Curve::circle(upright, 5.0).unwrap(), south, north, true);
    let shared = seam();
    let boundaries = [
        vec![],
        vec![Loop::vertex(north)],
        vec![Loop::of_edges(vec![shared.clone(), shared.reversed()])],
        vec![Loop::of_edges(vec![seam(), seam().reversed()])],
    ];
    for sphere in spheres() {
        for loops in &boundaries {
            let ball = properties(vec![Face::new(sphere.clone(), loops.clone(), true)]);
            assert_measure(ball.volume, 500.0 * PI / 3.0, [0.0; 3]);
            assert_measure(ball.area, 100.0 * PI, [0.0; 3]);
        }
    }
}

#[test]
fn a_torus() {
    let ring = solid_of(vec![whole(
        Surface::torus(frame_at(p(1.0, 2.0, 3.0)), 10.0, 2.0).unwrap(),
    )]);
    assert_measure(
        ring.properties().unwrap().volume,
        40.0 * PI * TAU,
        [1.0, 2.0, 3.0],
    );
    assert_measure(
        ring.properties().unwrap().area,
        20.0 * TAU * TAU,
        [1.0, 2.0, 3.0],
    );
    assert_close(ring.size().unwrap(), 1168f64.sqrt(), 1e-12);
}

#[test]
fn a_void_is_taken_away_whichever_way_it_faces() {
    let outer = cuboid(p(-5.0, -5.0, -5.0), p(5.0, 5.0, 5.0));
    let void = Shell::new(vec![whole(
        Surface::sphere(frame_at(p(1.0, 0.0, 0.0)), 3.0).unwrap(),
    )]);
    for void in [void.reversed(), void] {
        let got = Solid::new(outer.clone(), vec![void.clone()])
            .properties()
            .unwrap();
        let volume = 1000.0 - 36.0 * PI;
        assert_measure(got.volume, volume, [-36.0 * PI / volume, 0.0, 0.0]);
        assert_amount(got.area, 600.0 + 36.0 * PI, EXACT);
        assert_measure(got.wetted_area, 600.0, [0.0; 3]);
        assert_refused(
            Solid::new(void, vec![outer.clone()]).properties(),
            "voids are larger",
        );
    }
}

#[test]
fn an_open_shell_has_no_volume_even_if_its_normals_cancel() {
    let mut faces = Style::PLAIN.turned(&[[3.0, 0.0], [3.0, 4.0]]);
    faces.truncate(1);
    let error = Solid::new(Shell::new(faces).labelled(4), Vec::new())
        .properties()
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.label()),
        (&ErrorKind::OpenShell { edges: 2 }, Some(4))
    );
}

#[test]
fn a_face_that_is_turned_over_follows_its_neighbours() {
    let mut faces = Style::PLAIN.turned(&[[3.0, 0.0], [3.0, 4.0]]);
    faces[2] = faces[2].reversed();
    assert_measure(properties(faces).volume, 36.0 * PI, [0.0, 0.0, 2.0]);
}

#[test]
fn faces_that_share_no_edges_are_sewn() {
    let stations = [[3.0, 0.0], [3.0, 4.0]];
    let mut faces = Style::PLAIN.turned(&stations);
    faces[2] = Style {
        arcs_per_circle: 3,
        ..Style::PLAIN
    }
    .turned(&stations)[2]
        .clone();
    assert_measure(properties(faces).volume, 36.0 * PI, [0.0, 0.0, 2.0]);
}

#[test]
fn edges_that_miss_their_surface_show_in_the_estimate() {
    let rim = |z| Loop::of_edges(Style::PLAIN.parallel(3.0, z));
    let (bottom, top) = (rim(0.0), rim(4.0));
    let wall = Surface::cylinder(Frame::world(), 3.01).unwrap();
    let got = properties(vec![
        Face::new(wall, vec![bottom.clone(), top.clone().reversed()], true),
        Face::new(
            Surface::plane(Frame::world()),
            vec![bottom.reversed()],
            false,
        ),
        Face::new(Surface::plane(level_frame(4.0, 0.0)), vec![top], true),
    ]);
    // The surfaces decide, and the cracks between them are closed.
    assert_close(got.volume.amount(), 4.0 * PI * 3.01 * 3.01, 1e-5);
    assert!((0.1..1.0).contains(&got.volume.error()));
    assert_close(got.area.error(), 0.12 * PI, 0.01);
}

#[test]
fn a_turned_circle_that_crosses_the_axis_is_the_body_that_its_normal_leaves() {
    let upright = Frame::new(p(3.0, 0.0, 0.0), Some(-Vector::y()), None).unwrap();
    let meridian = Curve::circle(upright, 5.0).unwrap();
    let surface = Surface::revolution(meridian, Point::origin(), Vector::z()).unwrap();
    for outer in [true, false] {
        let face = Face::new(surface.clone(), vec![Loop::vertex(p(0.0, 0.0, 4.0))], outer);
        let torus = Surface::degenerate_torus(Frame::world(), 3.0, 5.0, outer).unwrap();
        let want = properties(vec![whole(torus)]).volume.amount();
        assert_measure(properties(vec![face]).volume, want, [0.0; 3]);
    }
}

#[test]
fn wrong_loops_on_a_sphere_are_overruled_by_a_pole_or_by_the_neighbours() {
    let cap = |radius: f64, pole: Option<Point>| {
        let z = (25.0 - radius * radius).sqrt();
        let rim = Loop::of_edges(Style::PLAIN.parallel(radius, z)).reversed();
        let loops = [rim.clone()].into_iter().chain(pole.map(Loop::vertex));
        solid_of(vec![
            Face::new(Surface::plane(level_frame(z, 0.0)), vec![rim], false),
            Face::new(spheres()[0].clone(), loops.collect(), true),
        ])
        .properties()
    };
    assert_amount(cap(4.0, None).unwrap().volume, 52.0 * PI / 3.0, EXACT);
    assert_amount(
        cap(5.0, Some(p(0.0, 0.0, 5.0))).unwrap().volume,
        250.0 * PI / 3.0,
        EXACT,
    );
    assert_refused(cap(5.0, None), "either side");
}
