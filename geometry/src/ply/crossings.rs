//! Where a contour may pass from one face to another.
//!
//! Every close approach to an edge is reported. One too many does no harm, so running along an edge
//! or through a vertex needs no special treatment.

use rustc_hash::FxHashSet;

use crate::curve::Chord;
use crate::numeric::clamp;
use crate::numeric::tree::BoxTree;
use crate::{Curve, Edge, Result, Vector};

/// The edges of a shell, in nearly straight pieces.
#[derive(Debug)]
pub(super) struct EdgeIndex {
    pieces: Vec<(Curve, Chord)>,
    tree: BoxTree,
}

fn is_flat(chord: &Chord) -> bool {
    chord.sag <= 0.03 * chord.length()
}

impl EdgeIndex {
    pub(super) fn new<'a>(edges: impl Iterator<Item = &'a Edge>) -> Result<Self> {
        let mut seen = FxHashSet::default();
        let mut pieces = Vec::new();
        for edge in edges.filter(|edge| seen.insert(edge.key())) {
            let curve = edge.undirected()?;
            pieces.extend(
                curve
                    .chords(is_flat)?
                    .into_iter()
                    .map(|chord| (curve.clone(), chord)),
            );
        }
        let tree = BoxTree::new(pieces.iter().map(|(_, chord)| chord.bounds()));
        Ok(Self { pieces, tree })
    }

    /// The ascending parameters at which `contour` comes locally nearest to an edge within `reach`.
    pub(super) fn approaches(&self, contour: &Curve, reach: f64) -> Result<Vec<f64>> {
        let mut found = Vec::new();
        for own in contour.chords(is_flat)? {
            let along = own.ends[1] - own.ends[0];
            self.tree
                .overlapping(&own.bounds().widened(reach), |piece| {
                    let (edge, other) = &self.pieces[piece];
                    let across = other.ends[1] - other.ends[0];
                    let apart = own.ends[0] - other.ends[0];
                    let [s, t] = closest(apart, [along, across], [[0.0, 1.0]; 2]);
                    if (apart + along * s - across * t).norm() > reach + 1.5 * (own.sag + other.sag)
                    {
                        return;
                    }
                    // Pieces that run side by side may cross twice.
                    let grazing = along.cross(&across).norm() < 0.3 * along.norm() * across.norm();
                    let starts: &[[f64; 2]] = if grazing {
                        &[[0.0, t], [1.0, t], [s, t]]
                    } else {
                        &[[s, t]]
                    };
                    for start in starts {
                        let (t, distance) = approach([(contour, &own), (edge, other)], *start);
                        found.extend((distance <= reach).then_some(t));
                    }
                });
        }
        found.sort_by(f64::total_cmp);
        Ok(found)
    }
}

/// The steps, each within its limits, that make `apart + s rates[0] - t rates[1]` shortest. Between
/// parallels, the first step is as short as can be.
fn closest(apart: Vector, [a, b]: [Vector; 2], limits: [[f64; 2]; 2]) -> [f64; 2] {
    let within =
        |step: f64, [min, max]: [f64; 2]| clamp(if step.is_nan() { 0.0 } else { step }, min, max);
    let (aa, ab, bb) = (a.dot(&a), a.dot(&b), b.dot(&b));
    let determinant = aa * bb - ab * ab;
    let s = match determinant > 1e-14 * aa * bb {
        true => within(
            (ab * b.dot(&apart) - bb * a.dot(&apart)) / determinant,
            limits[0],
        ),
        false => 0.0,
    };
    let t = within((b.dot(&apart) + ab * s) / bb, limits[1]);
    [within((ab * t - a.dot(&apart)) / aa, limits[0]), t]
}

/// From fractions of two pieces to the first one's parameter where they are nearest, and their
/// distance there.
fn approach(pieces: [(&Curve, &Chord); 2], mut fractions: [f64; 2]) -> (f64, f64) {
    let parameter = |piece: usize, fraction: f64| {
        let [from, to] = pieces[piece].1.parameters;
        crate::numeric::lerp(from, to, fraction)
    };
    let mut best = (0.0, f64::INFINITY);
    for _ in 0..16 {
        let [(p, a), (q, b)] = [0, 1].map(|piece| {
            let (
                curve,
                Chord {
                    parameters: [from, to],
                    ..
                },
            ) = pieces[piece];
            let (point, tangent) = curve.at(parameter(piece, fractions[piece]), from.midpoint(*to));
            (point, tangent * (to - from))
        });
        let distance = (p - q).norm();
        if distance < best.1 {
            best = (parameter(0, fractions[0]), distance);
        }
        let [s, t] = closest(p - q, [a, b], fractions.map(|f| [-f, 1.0 - f]));
        if s.abs() + t.abs() < 1e-11 || distance < 1e-12 * a.norm() {
            break;
        }
        fractions = [fractions[0] + s, fractions[1] + t];
    }
    best
}
