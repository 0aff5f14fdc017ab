//! Shapes whose measures are known.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use fastrand::Rng;
use stepwright_geometry::*;

pub(crate) fn p(x: f64, y: f64, z: f64) -> Point {
    Point::new(x, y, z)
}

pub(crate) fn polar(radius: f64, angle: f64, z: f64) -> Point {
    p(radius * angle.cos(), radius * angle.sin(), z)
}

pub(crate) fn frame_at(origin: Point) -> Frame {
    Frame::new(origin, None, None).unwrap()
}

/// On the z axis, with its x turned by `angle`.
pub(crate) fn level_frame(z: f64, angle: f64) -> Frame {
    Frame::new(p(0.0, 0.0, z), None, Some(polar(1.0, angle, 0.0).coords)).unwrap()
}

pub(crate) fn random_frame(rng: &mut Rng, reach: f64) -> Frame {
    let mut vector = || Vector::from_fn(|_, _| 2.0 * rng.f64() - 1.0);
    Frame::new((vector() * reach).into(), Some(vector()), Some(vector())).unwrap()
}

pub(crate) fn parallel(radius: f64, z: f64) -> Curve {
    Curve::circle(level_frame(z, 0.0), radius).unwrap()
}

pub(crate) fn circle(centre: Point, radius: f64) -> Curve {
    Curve::circle(frame_at(centre), radius).unwrap()
}

pub(crate) fn line(from: Point, to: Point) -> Curve {
    let line = Curve::line(from, to - from).unwrap();
    line.trimmed(Trim::Parameter(0.0), Trim::Parameter(1.0), true)
        .unwrap()
}

pub(crate) fn closed_polyline(corners: &[Point]) -> Curve {
    Curve::polyline(corners.iter().chain(&corners[..1]).copied().collect()).unwrap()
}

pub(crate) fn rectangle([x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) -> Vec<Point> {
    vec![
        p(x0, y0, 0.0),
        p(x1, y0, 0.0),
        p(x1, y1, 0.0),
        p(x0, y1, 0.0),
    ]
}

pub(crate) fn contour(curve: Curve) -> Contour {
    Contour::new(&[curve], 1e-6).unwrap()
}

/// The image on a surface of a polygon in its parameters.
pub(crate) fn drawn(surface: &Surface, corners: &[Point]) -> Curve {
    Curve::on_surface(surface.clone(), closed_polyline(corners), [1.0, 1.0]).unwrap()
}

pub(crate) fn shoelace(corners: &[Point]) -> f64 {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.map(|(a, b)| a.x * b.y - a.y * b.x).sum::<f64>().abs() / 2.0
}

pub(crate) fn knots(values: &[f64], multiplicities: &[usize]) -> Knots {
    Knots::Explicit {
        values: values.to_vec(),
        multiplicities: multiplicities.to_vec(),
    }
}

/// The control points and weights of `quarters` rational quarter circles of radius one.
pub(crate) fn rational_arc(start: f64, quarters: usize) -> (Vec<Point>, Vec<f64>) {
    let weight = |index: usize| if index % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 };
    let point = |index: usize| polar(weight(index).recip(), start + index as f64 * TAU / 8.0, 0.0);
    (0..=2 * quarters)
        .map(|index| (point(index), weight(index)))
        .unzip()
}

/// A Bézier profile of `(radius, height)` points, turned about z into a rational B-spline.
pub(crate) fn turned_spline(
    seam: f64,
    degree: usize,
    profile: &[Point],
    weights: &[f64],
) -> Surface {
    let (round, round_weights) = rational_arc(seam, 4);
    let row = |r: &Point| {
        profile
            .iter()
            .map(|m| p(r.x * m.x, r.y * m.x, m.y))
            .collect()
    };
    let weights = round_weights
        .iter()
        .map(|r| weights.iter().map(|m| r * m).collect());
    let knots = [Knots::Bezier, Knots::Bezier];
    Surface::b_spline(
        [2, degree],
        round.iter().map(row).collect(),
        Some(weights.collect()),
        knots,
    )
    .unwrap()
}

pub(crate) fn spline_sphere(radius: f64, seam: f64) -> Surface {
    let (meridian, weights) = rational_arc(-TAU / 4.0, 2);
    turned_spline(
        seam,
        2,
        &Vec::from_iter(meridian.iter().map(|m| m * radius)),
        &weights,
    )
}

pub(crate) fn cuboid(low: Point, high: Point) -> Shell {
    let corner =
        |index: usize| Point::from([0, 1, 2].map(|axis| [low, high][index >> axis & 1][axis]));
    let sides = [
        [0, 2, 3, 1],
        [4, 5, 7, 6],
        [0, 1, 5, 4],
        [2, 6, 7, 3],
        [0, 4, 6, 2],
        [1, 3, 7, 5],
    ];
    let face =
        |side: [usize; 4]| Face::planar(vec![Loop::polygon(side.map(corner).to_vec())]).unwrap();
    Shell::new(sides.map(face).to_vec())
}

pub(crate) fn solid_of(faces: Vec<Face>) -> Solid {
    Solid::new(Shell::new(faces), Vec::new())
}

pub(crate) fn whole(surface: Surface) -> Face {
    Face::new(surface, Vec::new(), true)
}

/// How a wall of a turned solid is written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wall {
    Cone,
    Revolution,
    Spline,
}

/// The choices that leave a turned solid the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) wall: Wall,
    /// Of the surfaces, and of the vertices.
    pub(crate) seams: [f64; 2],
    pub(crate) seam_edges: bool,
    pub(crate) arcs_per_circle: usize,
    pub(crate) curves_backwards: bool,
}

impl Style {
    pub(crate) const PLAIN: Self = Self {
        wall: Wall::Cone,
        seams: [0.0, 0.0],
        seam_edges: true,
        arcs_per_circle: 1,
        curves_backwards: false,
    };

    pub(crate) fn random(rng: &mut Rng) -> Self {
        Self {
            wall: [Wall::Cone, Wall::Revolution, Wall::Spline][rng.usize(..3)],
            seams: [0, 1].map(|_| if rng.bool() { 0.0 } else { rng.f64() * TAU }),
            seam_edges: rng.bool(),
            arcs_per_circle: rng.usize(1..4),
            curves_backwards: rng.bool(),
        }
    }

    /// The edges of a parallel, anticlockwise. A point on the axis has none.
    pub(crate) fn parallel(&self, radius: f64, z: f64) -> Vec<Edge> {
        let count = if radius > 0.0 {
            self.arcs_per_circle
        } else {
            0
        };
        let vertex = |index: usize| {
            polar(
                radius,
                self.seams[1] + (index % count) as f64 * TAU / count as f64,
                z,
            )
        };
        let edge = |index: usize| match self.curves_backwards {
            true => {
                Edge::new(parallel(radius, z), vertex(index + 1), vertex(index), false).reversed()
            }
            false => Edge::new(parallel(radius, z), vertex(index), vertex(index + 1), true),
        };
        (0..count).map(edge).collect()
    }

    fn wall(&self, [r0, z0]: [f64; 2], [r1, z1]: [f64; 2]) -> Surface {
        let seam = self.seams[0];
        match self.wall {
            Wall::Cone => {
                Surface::cone(level_frame(z0, seam), r0, ((r1 - r0) / (z1 - z0)).atan()).unwrap()
            }
            Wall::Revolution => {
                let start = polar(r0, seam, z0);
                let meridian = Curve::line(start, polar(r1, seam, z1) - start).unwrap();
                Surface::revolution(meridian, Point::origin(), Vector::z()).unwrap()
            }
            Wall::Spline => turned_spline(seam, 1, &[p(r0, z0, 0.0), p(r1, z1, 0.0)], &[1.0, 1.0]),
        }
    }

    /// The walls through rising `[radius, z]` stations, then a lid at each end that has a radius.
    pub(crate) fn turned(&self, stations: &[[f64; 2]]) -> Vec<Face> {
        let rims = Vec::from_iter(
            stations
                .iter()
                .map(|[radius, z]| self.parallel(*radius, *z)),
        );
        let mut faces = Vec::new();
        for (ends, rims) in stations.windows(2).zip(rims.windows(2)) {
            let [low, high] = [0, 1].map(|end| polar(ends[end][0], self.seams[1], ends[end][1]));
            let back = Vec::from_iter(rims[1].iter().rev().map(Edge::reversed));
            let seam = Edge::new(line(low, high), low, high, true);
            let rim = |edges: &Vec<Edge>, apex| match edges.is_empty() {
                true => Loop::vertex(apex),
                false => Loop::of_edges(edges.clone()),
            };
            let loops = match self.seam_edges {
                true => vec![Loop::of_edges(
                    [
                        rims[0].clone(),
                        vec![seam.clone()],
                        back,
                        vec![seam.reversed()],
                    ]
                    .concat(),
                )],
                false => vec![rim(&back, high), rim(&rims[0], low)],
            };
            faces.push(Face::new(self.wall(ends[0], ends[1]), loops, true));
        }
        for (end, up) in [(0, false), (stations.len() - 1, true)] {
            if stations[end][0] > 0.0 {
                let rim = Loop::of_edges(rims[end].clone());
                let plane = Surface::plane(level_frame(stations[end][1], self.seams[0]));
                faces.push(Face::new(
                    plane,
                    vec![if up { rim } else { rim.reversed() }],
                    up,
                ));
            }
        }
        faces
    }
}

/// Faces between lines of constant parameters, which share their edges.
pub(crate) fn grid(
    surface: &Surface,
    us: &[f64],
    vs: &[f64],
    keep: impl Fn(usize, usize) -> bool,
) -> Vec<Face> {
    let edge = |from: Point, to: Point| {
        let curve = Curve::on_surface(surface.clone(), line(from, to), [1.0, 1.0]).unwrap();
        let [start, end] = curve.ends().unwrap();
        Edge::new(curve, start, end, true)
    };
    let along_u = Vec::from_iter(vs.iter().map(|v| {
        Vec::from_iter(
            us.windows(2)
                .map(|u| edge(p(u[0], *v, 0.0), p(u[1], *v, 0.0))),
        )
    }));
    let along_v = Vec::from_iter(us.iter().map(|u| {
        Vec::from_iter(
            vs.windows(2)
                .map(|v| edge(p(*u, v[0], 0.0), p(*u, v[1], 0.0))),
        )
    }));
    let cells = (0..us.len() - 1).flat_map(|i| (0..vs.len() - 1).map(move |j| (i, j)));
    let face = |(i, j): (usize, usize)| {
        let edges = vec![
            along_u[j][i].clone(),
            along_v[i + 1][j].clone(),
            along_u[j + 1][i].reversed(),
            along_v[i][j].reversed(),
        ];
        Face::new(surface.clone(), vec![Loop::of_edges(edges)], true)
    };
    cells.filter(|(i, j)| keep(*i, *j)).map(face).collect()
}

/// A bicubic sheet with hills, over parameters from 0 to `spans`.
pub(crate) fn hills(rng: &mut Rng, spans: usize) -> Surface {
    let row = |i: usize, rng: &mut Rng| {
        (0..spans + 3)
            .map(|j| p(10.0 * i as f64, 10.0 * j as f64, 8.0 * rng.f64()))
            .collect()
    };
    let points = (0..spans + 3).map(|i| row(i, rng)).collect();
    Surface::b_spline(
        [3, 3],
        points,
        None,
        [Knots::QuasiUniform, Knots::QuasiUniform],
    )
    .unwrap()
}
