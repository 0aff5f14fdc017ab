//! The cloud of points (clause 6): where the sender's sampling points fall on what arrived.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use stepwright_geometry::{self as geometry, Point, Transform};
use stepwright_schemas::entities::*;

use super::expansion::Expansion;
use super::group::{Body, Node};
use super::sum::Geometry;
use super::survey;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::shape::{self, Blame, Element, Reader};
use crate::subject::Subject;
use crate::value::{Computed, Value};

/// Two faces meet smoothly if their normals are nowhere further apart than this (clause 6.2).
const SMOOTH_DEGREES: f64 = 1.0;
/// Into how many stretches an edge is cut, at the least, to compare the normals along it.
const STRETCHES: usize = 8;

/// Projects to the nearest active region of the subject's faces.
pub(crate) fn smooth<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    points: &[[f64; 3]],
) -> Result<Computed> {
    project(context, subject, points, "has no face", |body| {
        let converted = body.convert()?;
        Ok(converted
            .shells()
            .into_iter()
            .cloned()
            .map(Target::Faces)
            .collect())
    })
}

/// Projects to the nearest of the subject's sharp edges.
pub(crate) fn sharp<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    points: &[[f64; 3]],
) -> Result<Computed> {
    project(context, subject, points, "has no sharp edge", |body| {
        Ok(sharp_edges(body)?.into_iter().map(Target::Edge).collect())
    })
}

enum Target {
    Faces(geometry::Shell),
    Edge(geometry::Curve),
}

impl Target {
    fn nearest(&self, point: &Point, placement: &Transform) -> Result<Point, geometry::Error> {
        let local = placement.inverse().point(point);
        let foot = match self {
            Self::Faces(shell) => shell.nearest(&local)?.point,
            Self::Edge(curve) => curve.nearest(&local)?,
        };
        Ok(placement.point(&foot))
    }
}

fn project<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    points: &[[f64; 3]],
    lack: &str,
    targets: impl Fn(&Body<'m>) -> Result<Vec<Target>>,
) -> Result<Computed> {
    let node = Node::of(subject.instance);
    let expansion = Expansion::of(context, node, &[Transform::identity()], |_, _| true)?;
    if let Some((_, reference, _)) = expansion.externals.first() {
        return Err(Fault::at_id(
            reference.instance,
            "refers to another file, into which points are not projected",
        ));
    }
    let points: Vec<_> = points.iter().map(|&point| Point::from(point)).collect();
    let mut feet = vec![None; points.len()];
    for (body, places) in &expansion.bodies {
        for target in targets(body)? {
            for place in places {
                let found: Vec<_> = points
                    .par_iter()
                    .map(|point| target.nearest(point, place))
                    .collect();
                for ((foot, found), point) in feet.iter_mut().zip(found).zip(&points) {
                    keep_nearer(foot, found.blame(body.element.instance())?, point);
                }
            }
        }
    }
    let feet = feet
        .into_iter()
        .map(|foot| foot.map(Into::into))
        .collect::<Option<_>>();
    let feet = feet.ok_or_else(|| Fault::at(subject.instance, lack))?;
    Ok(Computed {
        size: survey::extent(context, node).size(),
        ..Computed::exact(Value::Points(feet))
    })
}

fn keep_nearer(foot: &mut Option<Point>, found: Point, point: &Point) {
    if foot.is_none_or(|foot| (found - point).norm() < (foot - point).norm()) {
        *foot = Some(found);
    }
}

fn sharp_edges(body: &Body<'_>) -> Result<Vec<geometry::Curve>> {
    let mut reader = Reader::new(body.units);
    let instance = body.element.instance();
    if !matches!(
        body.element,
        Element::Solid(_) | Element::Shell(_) | Element::Face(_)
    ) {
        let converted = body.convert()?;
        if let Geometry::Curve(curve) = &converted.geometry {
            return Ok(vec![curve.clone()]);
        }
        let faces = converted
            .shells()
            .into_iter()
            .flat_map(|shell| shell.faces());
        return faces
            .flat_map(|face| face.edges())
            .map(|edge| edge.curve().blame(instance))
            .collect();
    }
    let (mut sharp, mut seen) = (Vec::new(), FxHashSet::default());
    for face in shape::faces(body.element)? {
        let face = face
            .cast::<OrientedFace>()
            .map_or(Ok(face), OrientedFace::face_element)?;
        for bound in face.bounds()? {
            let boundary = bound?.bound()?;
            if boundary.is::<PolyLoop>() {
                sharp.push(reader.boundary(boundary)?.curve().blame(instance)?);
            }
            let Some(path) = boundary.cast::<Path>() else {
                continue;
            };
            for edge in path.edge_list()? {
                let edge = edge?.edge_element()?;
                if seen.insert(edge.instance().id()) {
                    let curve = reader.edge(edge)?.curve().blame(edge.instance())?;
                    sharp.extend(is_sharp(&mut reader, edge, &curve)?.then_some(curve));
                }
            }
        }
    }
    Ok(sharp)
}

/// An edge is sharp unless it has just two sides, and they are tangent all along it.
fn is_sharp(reader: &mut Reader, edge: Edge<'_>, curve: &geometry::Curve) -> Result<bool> {
    let [first, second] = sides(edge)?[..] else {
        return Ok(true);
    };
    let faces = [reader.face(first)?, reader.face(second)?];
    for point in samples(curve).blame(edge.instance())? {
        let [a, b] = faces
            .each_ref()
            .map(|face| face.nearest(&point).blame(edge.instance()));
        if let Some((a, b)) = a?.normal.zip(b?.normal)
            && a.cross(&b).norm().atan2(a.dot(&b).abs()) > SMOOTH_DEGREES.to_radians()
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Points along a curve, away from its ends, where a face may have no normal.
fn samples(curve: &geometry::Curve) -> Result<Vec<Point>, geometry::Error> {
    let corners = curve.to_polyline(curve.length()?.amount() / 100.0)?;
    let each = STRETCHES.div_ceil(corners.len().max(2) - 1);
    let between = |(from, to): (&Point, &Point)| {
        let (from, along) = (*from, to - from);
        (0..each).map(move |step| from + along * ((step as f64 + 0.5) / each as f64))
    };
    corners
        .iter()
        .zip(corners.iter().skip(1))
        .flat_map(between)
        .map(|point| curve.nearest(&point))
        .collect()
}

/// The face on each side of an edge. A seam has the same face on both.
fn sides(edge: Edge<'_>) -> Result<Vec<Face<'_>>> {
    let mut faces = Vec::new();
    for oriented in edge.used_in(OrientedEdge::EDGE_ELEMENT) {
        for path in oriented?.used_in(Path::EDGE_LIST) {
            for bound in path?.used_in(FaceBound::BOUND) {
                faces.extend(
                    bound?
                        .used_in(Face::BOUNDS)
                        .collect::<Result<Vec<_>, _>>()?,
                );
            }
        }
    }
    Ok(faces)
}
