//! Seeded property tests: how a solid is written and placed does not change its measures.

use std::f64::consts::PI;

use fastrand::Rng;
use stepwright_geometry::*;

use crate::models::*;
use crate::*;

/// Rising stations, which may start and end on the axis.
fn random_profile(rng: &mut Rng, walls: usize) -> Vec<[f64; 2]> {
    let mut z = 0.0;
    let station = |index: usize| {
        z += 0.5 + 5.0 * rng.f64();
        let pointed = (index == 0 || index == walls) && rng.bool();
        [if pointed { 0.0 } else { 1.0 + 9.0 * rng.f64() }, z]
    };
    (0..=walls).map(station).collect()
}

/// The volume, the area and the height of the centroid, frustum by frustum.
fn closed_form(stations: &[[f64; 2]]) -> [f64; 3] {
    let (mut volume, mut moment) = (0.0, 0.0);
    let mut area = PI * (stations[0][0].powi(2) + stations[stations.len() - 1][0].powi(2));
    for ends in stations.windows(2) {
        let ([a, z], [b, top]) = (ends[0], ends[1]);
        let slice = PI * (top - z) * (a * a + a * b + b * b) / 3.0;
        volume += slice;
        moment += slice * z + PI * (top - z).powi(2) * (a * a + 2.0 * a * b + 3.0 * b * b) / 12.0;
        area += PI * (a + b) * (b - a).hypot(top - z);
    }
    [volume, area, moment / volume]
}

fn random_motion(rng: &mut Rng) -> Transform {
    let frame = random_frame(rng, 1000.0);
    let y = if rng.bool() { frame.y() } else { -frame.y() };
    let unit = [1.0, 25.4, 0.1, 1000.0][rng.usize(..4)];
    Transform::new(frame.origin(), [frame.x(), y, frame.z()], unit).unwrap()
}

#[test]
fn motion_units_seams_and_the_cut_and_direction_of_edges_change_nothing() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let stations = random_profile(&mut rng, 3);
        let (style, motion) = (Style::random(&mut rng), random_motion(&mut rng));
        println!("seed {seed}: {style:?}");
        let solid = solid_of(style.turned(&stations));
        let [volume, area, height] = closed_form(&stations);
        let measured_then_moved = solid.properties().unwrap().transformed(&motion);
        let moved_then_measured = solid.transformed(&motion).properties().unwrap();
        for got in [measured_then_moved, moved_then_measured] {
            assert_measure(
                got.volume,
                volume * motion.scale().powi(3),
                motion.point(&p(0.0, 0.0, height)),
            );
            assert_amount(got.area, area * motion.scale().powi(2), EXACT);
        }
    }
}

/// What the normals leave over, times the size, is part of the volume's error estimate.
#[test]
fn the_vector_areas_of_a_closed_shell_cancel() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let style = Style {
            wall: Wall::Cone,
            ..Style::random(&mut rng)
        };
        let solid = solid_of(style.turned(&random_profile(&mut rng, 4)));
        let volume = solid
            .transformed(&random_motion(&mut rng))
            .properties()
            .unwrap()
            .volume;
        assert!(
            volume.error() < 1e-7 * volume.amount(),
            "seed {seed}: {volume:?}"
        );
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let [one, five] = [1, 5].map(|threads| {
        let mut rng = Rng::with_seed(7);
        let solid = solid_of(Style::random(&mut rng).turned(&random_profile(&mut rng, 200)));
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| solid.properties().unwrap())
    });
    assert_eq!(one, five);
}

#[test]
fn wild_numbers_give_an_error_or_a_finite_result() {
    let wild = [0.0, 1e-300, 1e-20, 1.0, -1.0, 3.0, 1e20, 1e300];
    for seed in 0..560 {
        let mut rng = Rng::with_seed(seed);
        let [a, b, c, d, e] = [0; 5].map(|_| wild[rng.usize(..wild.len())]);
        let build = || -> Result<Face> {
            let frame = Frame::new(p(a, 0.0, 1.0), Some(Vector::new(b, 1.0, 0.0)), None)?;
            let net = vec![rectangle([0.0, c], [a, d]), rectangle([b, 1.0], [1.0, c])];
            let curve = match seed % 3 {
                0 => Curve::ellipse(Frame::world(), e, 1.0)?,
                1 => Curve::b_spline(3, net.concat(), None, Knots::Uniform)?,
                _ => Curve::offset(parallel(1.0, 0.0), e, Vector::new(0.0, b, c))?,
            };
            let surface = match seed % 7 {
                0 => Surface::cone(frame, c, d)?,
                1 => Surface::torus(frame, c, d)?,
                2 => Surface::b_spline([1, 3], net, None, [Knots::Bezier, Knots::Uniform])?,
                3 => Surface::revolution(curve.clone(), p(c, d, 0.0), frame.x())?,
                4 => Surface::extrusion(curve.clone(), Vector::new(c, 0.0, d))?,
                5 => Surface::offset(spline_sphere(1.0, 0.0), d)?,
                _ => Surface::sphere(frame, d)?,
            };
            Ok(Face::new(
                surface,
                Vec::from_iter((seed % 5 > 0).then(|| Loop::of_curve(curve))),
                true,
            ))
        };
        let Ok(face) = build() else { continue };
        let volume = solid_of(vec![face.clone()])
            .properties()
            .map(|all| all.volume);
        for measure in [face.area(), volume].into_iter().flatten() {
            assert!(
                (measure.amount() + measure.error()).is_finite(),
                "seed {seed}"
            );
        }
        if let Ok(foot) = face.nearest(&p(1.0, 2.0, 3.0)) {
            assert!(foot.distance.is_finite(), "seed {seed}");
        }
        if let Ok(bounds) = face.bounds(&Transform::identity()) {
            assert!(!bounds.diagonal().is_nan(), "seed {seed}");
        }
    }
}
