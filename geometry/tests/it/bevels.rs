use std::f64::consts::{FRAC_PI_4, PI, SQRT_2};

use stepwright_geometry::*;

use crate::models::*;
use crate::*;

fn base(loops: Vec<Loop>) -> Shell {
    Shell::new(vec![Face::planar(loops).unwrap()])
}

#[test]
fn a_square_of_two_faces_becomes_a_frustum_on_the_side_of_its_normal() {
    let halves = [[-5.0, 1.0], [1.0, 5.0]].map(|x| Loop::polygon(rectangle(x, [-5.0, 5.0])));
    let square = Shell::new(
        halves
            .map(|half| Face::planar(vec![half]).unwrap())
            .to_vec(),
    );
    let core = beveled_sheet(&square.reversed(), 2.0, FRAC_PI_4).unwrap();
    assert_measure(core.volume, 392.0 / 3.0, [0.0, 0.0, -41.0 / 49.0]);
    assert_amount(core.area, 136.0 + 64.0 * SQRT_2, EXACT);
}

#[test]
fn a_ring_narrows_from_both_sides() {
    let ring = base(
        [10.0, 4.0]
            .map(|radius| Loop::of_curve(parallel(radius, 0.0)))
            .to_vec(),
    );
    let core = beveled_sheet(&ring, 2.0, FRAC_PI_4).unwrap();
    assert_amount(core.volume, 112.0 * PI, 1e-8);
    assert_amount(core.area, 112.0 * PI + 56.0 * PI * SQRT_2, 1e-8);
    assert_refused(beveled_sheet(&ring, 9.0, FRAC_PI_4), "so wide");
}

#[test]
fn walls_that_collide_and_curved_bases_are_refused() {
    let square = Loop::polygon(rectangle([0.0, 20.0], [0.0, 20.0]));
    assert_refused(
        beveled_sheet(&base(vec![square.clone()]), 11.0, FRAC_PI_4),
        "so wide",
    );
    let pierced = base(vec![square, Loop::of_curve(circle(p(3.0, 10.0, 0.0), 2.0))]);
    assert_refused(beveled_sheet(&pierced, 1.0, FRAC_PI_4), "so wide");
    let dome = Shell::new(vec![whole(Surface::sphere(Frame::world(), 1.0).unwrap())]);
    assert_refused(beveled_sheet(&dome, 0.1, 0.0), "curved");
}
