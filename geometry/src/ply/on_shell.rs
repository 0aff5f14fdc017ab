//! The inside of a contour on a shell: the contour is cut into pieces, a face at a time.

use super::atlas::Atlas;
use super::cover::Piece;
use super::levels::{Levels, Pieces};
use super::{Inside, Region};
use crate::error::ensure;
use crate::region::Tracer;
use crate::{Contour, Curve, ErrorKind, Measure, Point, Result};

pub(super) fn inside<'a>(
    atlas: &'a Atlas,
    contour: &Contour,
    tolerance: f64,
) -> Result<Inside<'a>> {
    let reach = 1.5 * (tolerance + atlas.gap);
    let stretches = assign(atlas, contour.curve(), tolerance, reach)?;
    let mut pieces = trace(atlas, contour.curve(), &stretches, tolerance, reach)?;
    let mut levels = Levels::new(atlas, &pieces, reach)?;
    let on_the_left = |area: &Measure| {
        let half = atlas
            .closed_area
            .map_or(f64::INFINITY, |whole| whole.amount() / 2.0);
        (0.0..=half).contains(&area.amount())
    };
    let area = (levels.seen[0] >= levels.outside)
        .then(|| levels.area())
        .transpose()?;
    let area = match area.filter(on_the_left) {
        Some(area) => area,
        // With the inside on the left, it is not measured as whole faces less the rest of them.
        None => {
            pieces.values_mut().flatten().for_each(Piece::reverse);
            levels = Levels::new(atlas, &pieces, reach)?;
            levels.area()?.unsigned()
        }
    };
    let crosses_a_hole = stretches.iter().any(|stretch| stretch.face.is_none());
    let openings = levels.openings().filter(|_| !crosses_a_hole);
    Ok(Inside {
        region: Region {
            area,
            area_with_holes_filled: openings.map(|openings| area + openings),
        },
        round: levels.round,
        holds: Box::new(move |point| levels.holds(point)),
    })
}

struct Stretch {
    /// None across a hole.
    face: Option<usize>,
    parameters: [f64; 2],
}

/// Divides a contour among the faces.
fn assign(atlas: &Atlas, curve: &Curve, tolerance: f64, reach: f64) -> Result<Vec<Stretch>> {
    let [first, last] = curve.limits()?;
    let mut stretches: Vec<Stretch> = Vec::new();
    let mut from = first;
    for to in atlas
        .edges
        .approaches(curve, reach)?
        .into_iter()
        .chain([last])
    {
        let middle = curve.point(from.midpoint(to));
        let speck = [from, to]
            .iter()
            .all(|t| (curve.point(*t) - middle).norm() < 1e-4 * tolerance);
        let current = stretches.last().map(|stretch| stretch.face);
        let face = match current {
            None if speck => continue,
            Some(face) if speck => face,
            _ => face_at(atlas, &middle, current.flatten(), tolerance)?,
        };
        match stretches.last_mut() {
            Some(stretch) if stretch.face == face => stretch.parameters[1] = to,
            _ => stretches.push(Stretch {
                face,
                parameters: [from, to],
            }),
        }
        from = to;
    }
    Ok(stretches)
}

/// The face that holds a point, by preference the current one.
fn face_at(
    atlas: &Atlas,
    point: &Point,
    current: Option<usize>,
    tolerance: f64,
) -> Result<Option<usize>> {
    let on_it = 1e-4 * tolerance + atlas.gap.min(tolerance);
    if let Some(face) = current {
        let nearest = atlas.charts[face].outline()?.nearest(point, on_it)?;
        if nearest.is_some_and(|(distance, _)| distance <= on_it) {
            return Ok(current);
        }
    }
    let nearest = atlas.shell.nearest_face(point, f64::INFINITY)?;
    let (face, gap) = nearest.ok_or(ErrorKind::NoConvergence)?;
    if gap <= tolerance {
        return Ok(Some(face));
    }
    let (chart, outline) = (&atlas.charts[face], atlas.charts[face].outline()?);
    let surface = &outline.domain.surface;
    let edge = outline.nearest_edge(point, f64::INFINITY)?;
    let in_opening = edge.is_some_and(|edge| chart.rings[edge.ring].opening.is_some())
        && surface.distance_to(point) <= tolerance;
    ensure(in_opening, ErrorKind::OffSurface { gap }).map(|()| None)
}

fn trace(
    atlas: &Atlas,
    curve: &Curve,
    stretches: &[Stretch],
    tolerance: f64,
    reach: f64,
) -> Result<Pieces> {
    let mut runs: Vec<Vec<&Stretch>> = stretches.iter().map(|stretch| vec![stretch]).collect();
    if let [first, .., last] = stretches
        && first.face == last.face
    {
        runs.pop();
        runs[0].insert(0, last);
    }
    let mut pieces = Pieces::new();
    for run in &runs {
        let Some(face) = run[0].face else { continue };
        let outline = atlas.charts[face].outline()?;
        let mut tracer = Tracer::new(&outline.domain.surface);
        let traced = (run.iter())
            .try_for_each(|stretch| tracer.follow(curve, stretch.parameters, [0.0, 1.0]));
        let gap = tracer.fit.gap;
        ensure(gap <= tolerance + atlas.gap, ErrorKind::OffSurface { gap })?;
        traced?;
        ensure(tracer.fit.jump <= 4.0 * reach, ErrorKind::NoConvergence)?;
        let mut gate = |t: f64| -> Result<_> {
            let gate = outline.nearest_edge(&curve.point(t), 3.0 * reach)?;
            let gate = gate.ok_or(ErrorKind::NoConvergence)?;
            tracer.fit.add_link(gate.distance);
            Ok(gate)
        };
        let gates = match runs.len() {
            1 => None,
            _ => Some([
                gate(run[0].parameters[0])?,
                gate(run[run.len() - 1].parameters[1])?,
            ]),
        };
        let mut piece = Piece {
            path: tracer.path,
            fit: tracer.fit,
            gates,
        };
        if !atlas.charts[face].upright {
            piece.reverse();
        }
        pieces.entry(face).or_default().push(piece);
    }
    Ok(pieces)
}
