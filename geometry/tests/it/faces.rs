use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;
use stepwright_geometry::*;

use crate::models::*;
use crate::*;

fn area(surface: &Surface, curves: &[Curve]) -> Measure {
    let loops = curves.iter().cloned().map(Loop::of_curve).collect();
    Face::new(surface.clone(), loops, true).area().unwrap()
}

/// A ball of radius 5 in each way that it can be written.
pub(crate) fn spheres() -> Vec<Surface> {
    let upright = Frame::new(Point::origin(), Some(-Vector::y()), Some(Vector::x())).unwrap();
    let [south, north] = [-FRAC_PI_2, FRAC_PI_2].map(Trim::Parameter);
    let meridian = Curve::circle(upright, 5.0)
        .unwrap()
        .trimmed(south, north, true)
        .unwrap();
    vec![
        Surface::sphere(Frame::world(), 5.0).unwrap(),
        spline_sphere(5.0, 0.0),
        Surface::revolution(meridian, Point::origin(), Vector::z()).unwrap(),
        Surface::offset(Surface::sphere(Frame::world(), 7.0).unwrap(), -2.0).unwrap(),
    ]
}

/// The circle at a height along the frame's z on a ball of radius 5.
pub(crate) fn small_circle(frame: Frame, height: f64) -> Curve {
    parallel((25.0 - height * height).sqrt(), height).transformed(&frame.into())
}

#[test]
fn a_loop_on_a_sphere_bounds_the_cap_on_its_left() {
    let mut rng = Rng::with_seed(1);
    let sideways = Frame::new(Point::origin(), Some(Vector::y()), None).unwrap();
    let slanted = Frame::new(Point::origin(), Some(Vector::new(4.0, 0.0, 3.0)), None).unwrap();
    // Round a pole, through both, through one, and anywhere.
    let mut cuts = vec![
        (Frame::world(), 3.0),
        (sideways, 0.0),
        (slanted, 3.0),
        (slanted, -3.0),
    ];
    cuts.extend((0..12).map(|_| (random_frame(&mut rng, 0.0), 9.8 * rng.f64() - 4.9)));
    for sphere in spheres() {
        for (frame, height) in &cuts {
            let (rim, axis) = (small_circle(*frame, *height), frame.z());
            let [cap, rest] = [rim.clone(), rim.reversed()].map(|rim| area(&sphere, &[rim]));
            assert_amount(cap, 5.0 * TAU * (5.0 - height), 1e-8);
            assert_amount(rest, 5.0 * TAU * (5.0 + height), 1e-8);
            assert_near(cap.centroid().unwrap(), axis * (5.0 + height) / 2.0, 1e-7);
        }
    }
}

#[test]
fn a_cap_and_a_band_meet_their_closed_forms() {
    let cap = area(&spheres()[0], &[small_circle(Frame::world(), 3.0)]);
    assert_measure(cap, 20.0 * PI, [0.0, 0.0, 4.0]);
    // The upper rim is a slanted cut. On a cylinder the loops' directions do not matter.
    let slope = Frame::new(p(0.0, 0.0, 10.0), Some(Vector::new(-3.0, 0.0, 4.0)), None).unwrap();
    let rims = [parallel(4.0, 0.0), Curve::ellipse(slope, 5.0, 4.0).unwrap()];
    let cylinder = Surface::cylinder(level_frame(0.0, 1.0), 4.0).unwrap();
    assert_measure(area(&cylinder, &rims), 80.0 * PI, [0.6, 0.0, 5.225]);
}

#[test]
fn two_loops_on_a_torus_bound_either_band() {
    let torus = Surface::torus(Frame::world(), 10.0, 2.0).unwrap();
    let (bottom, top) = (parallel(10.0, -2.0), parallel(10.0, 2.0));
    let outer = area(&torus, &[bottom.clone(), top.reversed()]);
    let inner = area(&torus, &[bottom.reversed(), top]);
    assert_measure(outer, 2.0 * TAU * (10.0 * PI + 4.0), [0.0; 3]);
    assert_measure(inner, 2.0 * TAU * (10.0 * PI - 4.0), [0.0; 3]);

    let section = |u| {
        Curve::on_surface(
            torus.clone(),
            line(p(u, 0.0, 0.0), p(u, TAU, 0.0)),
            [1.0; 2],
        )
        .unwrap()
    };
    assert_amount(
        area(&torus, &[section(5.0), section(1.0).reversed()]),
        80.0 * TAU,
        EXACT,
    );
    let hole = drawn(&torus, &rectangle([-0.5, 0.5], [0.0, PI])).reversed();
    assert_amount(area(&torus, &[hole]), 20.0 * (TAU * TAU - PI), EXACT);
}

#[test]
fn a_torus_that_crosses_its_axis_is_an_apple_or_a_lemon() {
    let angle = 0.6f64.acos();
    let part = |outer| whole(Surface::degenerate_torus(Frame::world(), 3.0, 5.0, outer).unwrap());
    let lemon = 10.0 * TAU * (4.0 - 3.0 * angle);
    assert_measure(part(false).area().unwrap(), lemon, [0.0; 3]);
    assert_measure(
        part(true).area().unwrap(),
        10.0 * TAU * (4.0 + 3.0 * (PI - angle)),
        [0.0; 3],
    );

    let upper_half = area(
        &Surface::torus(Frame::world(), -3.0, 5.0).unwrap(),
        &[parallel(2.0, 0.0)],
    );
    assert_amount(upper_half, lemon / 2.0, EXACT);
    assert!(upper_half.centroid().unwrap().z > 1.0);
}

#[test]
fn trimmed_and_swept_surfaces_are_faces_by_themselves() {
    let tube = Surface::extrusion(parallel(2.0, 0.0), Vector::new(0.0, 0.0, 3.0)).unwrap();
    assert_refused(whole(tube.clone()).area(), "unbounded");
    let half = |sense| {
        whole(tube.trimmed([0.0, PI], [1.0, 2.0], [sense, true]).unwrap())
            .area()
            .unwrap()
    };
    assert_measure(half(true), 3.0 * TAU, [0.0, 4.0 / PI, 4.5]);
    assert_measure(half(false), 3.0 * TAU, [0.0, -4.0 / PI, 4.5]);
    let thicker = Surface::offset(tube, 1.0)
        .unwrap()
        .trimmed([0.0, TAU], [0.0, 1.0], [true; 2]);
    assert_close(
        whole(thicker.unwrap()).area().unwrap().amount(),
        9.0 * TAU,
        EXACT,
    );

    let sheet = Surface::plane(Frame::world())
        .trimmed([0.0, 4.0], [0.0, 4.0], [true; 2])
        .unwrap();
    let loops = vec![Loop::of_curve(circle(p(2.0, 2.0, 0.0), 1.0)), Loop::rim()];
    assert_measure(
        Face::new(sheet, loops, true).area().unwrap(),
        16.0 - PI,
        [2.0, 2.0, 0.0],
    );
}

#[test]
fn a_small_face_of_a_huge_cylinder_keeps_its_digits() {
    let cylinder = Surface::cylinder(Frame::world(), 1e6).unwrap();
    let face = area(
        &cylinder,
        &[drawn(&cylinder, &rectangle([1.0, 1.000_001], [0.0, 2.0]))],
    );
    assert_close(face.amount(), 2.0, 1e-8);
    assert_near(face.centroid().unwrap(), polar(1e6, 1.000_000_5, 1.0), 1e-6);
}

#[test]
fn the_cells_of_a_spline_add_up_to_it() {
    let surface = hills(&mut Rng::with_seed(2), 5);
    let cells = Shell::new(grid(
        &surface,
        &[0.0, 1.3, 5.0],
        &[0.0, 2.0, 3.7, 5.0],
        |_, _| true,
    ));
    let all = whole(surface).area().unwrap();
    assert_measure(cells.area().unwrap(), all.amount(), all.centroid().unwrap());
}

#[test]
fn boxes_reach_the_inside_of_faces() {
    let mut rng = Rng::with_seed(3);
    for sphere in spheres() {
        let cap = Face::new(
            sphere,
            vec![Loop::of_curve(small_circle(Frame::world(), 3.0))],
            true,
        );
        for _ in 0..6 {
            let frame = random_frame(&mut rng, 0.0);
            let [low, high] = cap.bounds(&frame.into()).unwrap().corners().unwrap();
            let reach = |cos: f64| {
                if cos > 0.6 {
                    5.0
                } else {
                    3.0 * cos + 4.0 * (1.0 - cos * cos).sqrt()
                }
            };
            assert_near(high, frame.z().map(reach), 1e-7);
            assert_near(low, -(-frame.z()).map(reach), 1e-7);
        }
    }
    let surface = hills(&mut rng, 4);
    let stations = (0..=200).map(|index| f64::from(index) / 50.0);
    let samples = stations
        .clone()
        .flat_map(|u| stations.clone().map(move |v| (u, v)));
    let sampled = Bounds::of_points(samples.map(|(u, v)| surface.point_at(u, v).unwrap()));
    let exact = whole(surface).bounds(&Transform::identity()).unwrap();
    assert!(exact.union(&sampled).diagonal() - exact.diagonal() < 1e-12);
    assert_close(exact.diagonal(), sampled.diagonal(), 1e-5);
}

#[test]
fn the_nearest_point_is_in_the_active_region() {
    let loops = vec![
        Loop::polygon(rectangle([-5.0, 5.0], [-5.0, 5.0])),
        Loop::of_curve(parallel(2.0, 0.0)),
    ];
    let plate = Face::planar(loops).unwrap();
    let foot = plate.nearest(&p(3.0, 0.0, 1.0)).unwrap();
    assert_eq!(
        (foot.point, foot.distance, foot.normal),
        (p(3.0, 0.0, 0.0), 1.0, Some(Vector::z()))
    );
    assert_near(
        plate.nearest(&p(0.0, 1.0, 1.0)).unwrap().point,
        [0.0, 2.0, 0.0],
        1e-12,
    );
    assert_near(
        plate.nearest(&p(9.0, 9.0, 1.0)).unwrap().point,
        [5.0, 5.0, 0.0],
        1e-12,
    );

    let cone = Shell::new(Style::PLAIN.turned(&[[3.0, 0.0], [0.0, 4.0]]));
    assert_close(
        cone.nearest(&p(0.0, -3.0, 4.0)).unwrap().distance,
        2.4,
        1e-12,
    );
    assert_near(
        cone.nearest_on_edges(&p(0.0, -4.0, 0.1)).unwrap().point,
        [0.0, -3.0, 0.0],
        1e-12,
    );
    for sphere in spheres() {
        let foot = whole(sphere).reversed().nearest(&p(0.0, 3.3, 4.4)).unwrap();
        assert_near(foot.point, [0.0, 3.0, 4.0], 1e-6);
        assert_near(foot.normal.unwrap().into(), [0.0, -0.6, -0.8], 1e-6);
    }
}

#[test]
fn faults_name_the_face_and_the_gap() {
    let plane = Surface::plane(Frame::world());
    let lifted = Face::new(
        plane.clone(),
        vec![Loop::of_curve(parallel(1.0, 2.0))],
        true,
    )
    .labelled(9);
    assert_eq!(lifted.area().unwrap_err().label(), Some(9));
    assert_close(gap_of(lifted.area()), 2.0, 1e-12);
    let open = Curve::polyline(rectangle([0.0, 5.0], [0.0, 3.0])).unwrap();
    assert_close(
        gap_of(Face::new(plane, vec![Loop::of_curve(open)], true).area()),
        3.0,
        1e-12,
    );
    let cylinder = Surface::cylinder(Frame::world(), 1.0).unwrap();
    let endless = Face::new(cylinder, vec![Loop::of_curve(parallel(1.0, 0.0))], true);
    assert_refused(endless.area(), "bounds nothing");
}

#[test]
fn an_outer_boundary_curve_encloses_its_inside_either_way() {
    let sphere = &spheres()[0];
    let curve = drawn(sphere, &rectangle([0.0, 1.0], [0.0, PI / 6.0]));
    for curve in [curve.reversed(), curve] {
        let face = Face::new(sphere.clone(), vec![Loop::of_curve(curve).outer()], true);
        assert_amount(face.area().unwrap(), 12.5, EXACT);
    }
}

#[test]
fn edges_out_of_order_are_chained_by_their_vertices() {
    let corners = rectangle([0.0, 4.0], [0.0, 3.0]);
    let edge = |(a, b): (usize, usize)| {
        Edge::new(line(corners[a], corners[b]), corners[a], corners[b], true)
    };
    let jumbled = Loop::of_edges([(0, 1), (2, 3), (2, 1), (3, 0)].map(edge).to_vec());
    let face = Face::new(Surface::plane(Frame::world()), vec![jumbled], true);
    assert_measure(face.area().unwrap(), 12.0, [2.0, 1.5, 0.0]);
}

#[test]
fn a_trimmed_sweep_may_name_the_parameters_of_the_untrimmed_curve() {
    let arc = parallel(2.0, 0.0).trimmed(Trim::Parameter(PI), Trim::Parameter(TAU), true);
    let wall = Surface::extrusion(arc.unwrap(), Vector::z()).unwrap();
    for u in [[0.0, PI], [PI, TAU]] {
        let face = whole(wall.trimmed(u, [0.0, 1.0], [true; 2]).unwrap());
        assert_measure(face.area().unwrap(), TAU, [0.0, -4.0 / PI, 0.5]);
    }
}
