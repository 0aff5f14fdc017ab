use std::f64::consts::{FRAC_PI_2, PI, TAU};

use stepwright_geometry::Trim::{Parameter, Point as At};
use stepwright_geometry::*;

use crate::models::*;
use crate::*;

fn length(curve: Result<Curve>) -> Measure {
    curve.unwrap().length().unwrap()
}

#[test]
fn arcs_follow_their_sense_and_cross_the_seam() {
    let circle = parallel(2.0, 0.0);
    let (top, bottom) = (At(p(0.0, 2.0, 0.0)), At(p(0.0, -2.0, 0.0)));
    assert_measure(
        length(circle.trimmed(top, bottom, true)),
        TAU,
        [-4.0 / PI, 0.0, 0.0],
    );
    assert_measure(
        length(circle.trimmed(top, bottom, false)),
        TAU,
        [4.0 / PI, 0.0, 0.0],
    );
    assert_amount(
        length(circle.trimmed(Parameter(6.0), Parameter(1.0), true)),
        2.0 * (TAU - 5.0),
        EXACT,
    );
    assert_amount(length(circle.trimmed(top, top, false)), 2.0 * TAU, EXACT);
    assert_amount(
        length(circle.trimmed(Parameter(0.0), Parameter(TAU + 1e-5), true)),
        2.0 * TAU,
        EXACT,
    );
}

#[test]
fn conics_have_their_known_lengths() {
    let world = Frame::world();
    // Four times the complete elliptic integral E(m = 3/4), times two.
    assert_measure(
        length(Curve::ellipse(world, 2.0, 1.0)),
        9.688_448_220_547_675,
        [0.0; 3],
    );
    let parabola = Curve::parabola(world, 3.0).unwrap();
    let arc = parabola.trimmed(Parameter(0.0), At(p(12.0, 12.0, 0.0)), true);
    assert_amount(length(arc), 3.0 * (2.0 * 5f64.sqrt() + 2f64.asinh()), EXACT);
    // A sector of the unit hyperbola has half its parameter for area.
    let end = p(3f64.cosh(), 3f64.sinh(), 0.0);
    let arc = Curve::hyperbola(world, 1.0, 1.0)
        .unwrap()
        .trimmed(Parameter(0.0), At(end), true);
    let sides = vec![
        arc.unwrap(),
        line(end, Point::origin()),
        line(Point::origin(), p(1.0, 0.0, 0.0)),
    ];
    let sector = Face::planar(vec![Loop::of_curve(Curve::composite(sides).unwrap())]).unwrap();
    assert_amount(sector.area().unwrap(), 1.5, EXACT);
}

#[test]
fn a_closed_spline_is_trimmed_across_its_start() {
    let (points, weights) = rational_arc(0.0, 4);
    let circle = Curve::b_spline(2, points, Some(weights), Knots::Bezier).unwrap();
    let [from, to] = [-1.0, 0.5].map(|angle| At(polar(1.0, angle, 0.0)));
    assert_amount(length(circle.trimmed(from, to, true)), 1.5, EXACT);
    assert_amount(length(circle.trimmed(from, to, false)), TAU - 1.5, EXACT);
    assert_measure(length(circle.trimmed(to, to, true)), TAU, [0.0; 3]);
}

#[test]
fn each_knot_form_has_its_parameters() {
    let points = Vec::from_iter((0..7).map(|index| p(f64::from(index), 0.0, 0.0)));
    let unclamped = knots(&Vec::from_iter((0..11).map(f64::from)), &[1; 11]);
    let forms = [
        (Knots::Uniform, [0.0, 4.0], [1.0, 5.0]),
        (unclamped, [3.0, 7.0], [1.0, 5.0]),
        (Knots::QuasiUniform, [0.0, 4.0], [0.0, 6.0]),
        (Knots::Bezier, [0.0, 2.0], [0.0, 6.0]),
    ];
    for (knots, range, [first, last]) in forms {
        let curve = Curve::b_spline(3, points.clone(), None, knots).unwrap();
        assert_measure(curve.length().unwrap(), last - first, [3.0, 0.0, 0.0]);
        assert_near(curve.point_at(range[1]).unwrap(), [last, 0.0, 0.0], 1e-12);
        assert_refused(curve.point_at(range[0] - 0.1), "outside");
    }
}

#[test]
fn every_degree_up_to_the_limit_is_evaluated() {
    for degree in 2..32 {
        // The Bézier form of the parabola (t, t²).
        let n = degree as f64;
        let points = (0..=degree)
            .map(|i| i as f64)
            .map(|i| p(i / n, i * (i - 1.0) / (n * (n - 1.0)), 0.0));
        let curve = Curve::b_spline(degree, points.collect(), None, Knots::Bezier);
        assert_amount(length(curve), 5f64.sqrt() / 2.0 + 2f64.asinh() / 4.0, EXACT);
    }
}

#[test]
fn composites_reverse_and_trim_across_their_joints() {
    let arc = parallel(1.0, 0.0)
        .trimmed(Parameter(0.0), Parameter(FRAC_PI_2), true)
        .unwrap();
    let hook = Curve::composite(vec![line(p(1.0, -2.0, 0.0), p(1.0, 0.0, 0.0)), arc]).unwrap();
    assert_amount(
        length(hook.trimmed(Parameter(0.5), Parameter(2.0), true)),
        2.0,
        EXACT,
    );
    let back = hook
        .reversed()
        .trimmed(Parameter(0.0), At(p(1.0, -0.5, 0.0)), true)
        .unwrap();
    assert_amount(back.length().unwrap(), FRAC_PI_2 + 0.5, EXACT);
    assert_near(back.ends().unwrap()[0], [0.0, 1.0, 0.0], 1e-12);
}

#[test]
fn offsets_keep_their_side_in_a_mirror() {
    let inner = Curve::offset(parallel(5.0, 0.0), 2.0, Vector::z()).unwrap();
    assert_close(inner.length().unwrap().amount(), 3.0 * TAU, EXACT);
    let mirror = Transform::new(
        Point::origin(),
        [Vector::x(), -Vector::y(), Vector::z()],
        2.0,
    )
    .unwrap();
    assert_close(
        inner.transformed(&mirror).length().unwrap().amount(),
        6.0 * TAU,
        EXACT,
    );
}

#[test]
fn a_pcurve_in_degrees_and_inches_is_a_helix() {
    let cylinder = Surface::cylinder(Frame::world(), 10.0).unwrap();
    let scale = cylinder.parameter_scale(25.4, 1f64.to_radians());
    let helix = Curve::on_surface(cylinder, line(Point::origin(), p(720.0, 1.0, 0.0)), scale);
    assert_measure(length(helix), (20.0 * TAU).hypot(25.4), [0.0, 0.0, 12.7]);
}

#[test]
fn boxes_nearest_points_and_polylines_are_tight() {
    let ellipse = Curve::ellipse(Frame::world(), 4.0, 3.0).unwrap();
    let turn = Transform::from(level_frame(1.0, 0.3));
    let [_, high] = ellipse.bounds(&turn).unwrap().corners().unwrap();
    let (sin, cos) = 0.3f64.sin_cos();
    assert_near(
        high,
        [
            (4.0 * cos).hypot(3.0 * sin),
            (4.0 * sin).hypot(3.0 * cos),
            1.0,
        ],
        1e-12,
    );

    let on_it = p(4.0 * cos, 3.0 * sin, 0.0);
    let beside = on_it + Vector::new(3.0 * cos, 4.0 * sin, 1.0);
    assert_near(ellipse.nearest(&beside).unwrap(), on_it, 1e-10);

    let points = parallel(10.0, 0.0).to_polyline(0.01).unwrap();
    let sag = |ends: &[Point]| 10.0 - ends[0].coords.lerp(&ends[1].coords, 0.5).norm();
    assert!(
        points
            .windows(2)
            .all(|ends| (0.002..=0.01).contains(&sag(ends)))
    );
}

#[test]
fn bad_definitions_are_refused() {
    let points = rectangle([0.0, 1.0], [0.0, 1.0]);
    let spline = |degree, weights, knots| Curve::b_spline(degree, points.clone(), weights, knots);
    assert_refused(
        spline(3, None, knots(&[1.0, 0.0], &[4, 4])),
        "do not ascend",
    );
    assert_refused(
        spline(3, None, knots(&[0.0, 1.0], &[4, usize::MAX])),
        "number of knots",
    );
    assert_refused(spline(3, None, knots(&[1.0, 1.0], &[4, 4])), "no interval");
    assert_refused(
        spline(3, None, knots(&[0.0, f64::NAN], &[4, 4])),
        "not finite",
    );
    assert_refused(
        spline(3, Some(vec![1.0, 0.0, 1.0, 1.0]), Knots::Bezier),
        "weight",
    );
    assert_refused(spline(2, None, Knots::Bezier), "whole Bézier");
    assert_refused(spline(4, None, Knots::Uniform), "too few");
    assert_refused(spline(usize::MAX, None, Knots::Uniform), "degree");
    assert_refused(Curve::circle(Frame::world(), -1.0), "radius");
    assert_refused(
        Frame::new(Point::origin(), Some(Vector::x()), Some(Vector::x())),
        "parallel",
    );
    assert_refused(parallel(1e200, 0.0).length(), "converge");

    let endless = Curve::line(Point::origin(), Vector::x())
        .unwrap()
        .labelled(7);
    let error = endless.length().unwrap_err();
    assert_eq!(
        (error.kind(), error.label()),
        (&ErrorKind::Unbounded, Some(7))
    );

    let doubled = (0..40).try_fold(parallel(1.0, 0.0), |c, _| {
        Curve::composite(vec![c.clone(), c])
    });
    assert_refused(doubled, "nested");
}

#[test]
fn edges_survive_merged_vertices_and_curves_that_almost_close() {
    let (start, end) = (p(0.0, 0.0, 0.0), p(0.5, 0.0, 0.0));
    assert_amount(
        length(Edge::new(line(start, end), start, start, true).curve()),
        0.5,
        EXACT,
    );

    let mut corners = rectangle([0.0, 4.0], [0.0, 3.0]);
    corners.push(p(0.0, 0.001, 0.0));
    let last_side = Edge::new(
        Curve::polyline(corners).unwrap(),
        p(0.0, 3.0, 0.0),
        start,
        true,
    );
    assert_amount(length(last_side.curve()), 2.999, EXACT);
}
