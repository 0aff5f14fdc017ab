//! A part of a surface, bounded by loops.

use std::sync::{Arc, OnceLock};

use super::loops::Kind;
use super::nearest::Outline;
use crate::error::{Blame, ensure};
use crate::region::{Domain, Ring};
use crate::{
    Bounds, Edge, ErrorKind, Frame, Loop, Measure, Point, Result, Surface, Transform, Vector, sign,
};

/// A loop shorter than this many millimetres is a point.
const POINT_LOOP: f64 = 1e-7;

/// A part of a surface, with a side that its normal points to. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Face {
    data: Arc<Data>,
    reversed: bool,
    pub(crate) label: Option<u64>,
}

#[derive(Debug)]
struct Data {
    surface: Surface,
    loops: Vec<Loop>,
    same_sense: bool,
    area: OnceLock<Result<Measure>>,
    /// Kept only for faces that are asked about points, since it is many times their size.
    outline: OnceLock<Result<Box<Outline>>>,
}

impl Face {
    /// The part of `surface` that `loops` bound; without loops, all of it.
    ///
    /// `same_sense` says whether the face's normal is the surface's. The loops are traced when the
    /// face is first measured, and faults show then.
    pub fn new(surface: Surface, loops: Vec<Loop>, same_sense: bool) -> Self {
        let data = Data {
            surface,
            loops,
            same_sense,
            area: OnceLock::new(),
            outline: OnceLock::new(),
        };
        Self {
            data: Arc::new(data),
            reversed: false,
            label: None,
        }
    }

    /// The face on the plane through the largest loop, which runs anticlockwise about the normal.
    pub fn planar(loops: Vec<Loop>) -> Result<Self> {
        let mut best: Option<(Point, Vector)> = None;
        for boundary in &loops {
            let mut points = Vec::new();
            for edge in boundary.edges() {
                points.extend(edge.curve()?.samples(7));
            }
            let plane = fit_plane(&points);
            best = best
                .filter(|best| best.1.norm() >= plane.1.norm())
                .or(Some(plane));
        }
        let (origin, normal) = best.ok_or(ErrorKind::Unbounded)?;
        let normal = match normal.try_normalize(0.0) {
            Some(normal) => normal,
            // Any plane through a line gives a face without area.
            None => any_normal(&loops),
        };
        let plane = Surface::plane(Frame::new(origin, Some(normal), None)?);
        Ok(Self::new(plane, loops, true))
    }

    /// The same face, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// The same face with the opposite normal.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self {
            reversed: !self.reversed,
            ..self.clone()
        }
    }

    /// The moved face.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let Data {
            surface,
            loops,
            same_sense,
            ..
        } = &*self.data;
        let loops = loops.iter().map(|boundary| boundary.transformed(transform));
        Self {
            reversed: self.reversed,
            label: self.label,
            ..Self::new(surface.transformed(transform), loops.collect(), *same_sense)
        }
    }

    /// The edges of its loops, as they were given.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.data.loops.iter().flat_map(Loop::edges)
    }

    /// The area and its centroid.
    pub fn area(&self) -> Result<Measure> {
        let area = self
            .data
            .area
            .get_or_init(|| self.with_domain(Domain::area));
        area.clone().blame(self.blamed())
    }

    /// The exact box of the moved face.
    pub fn bounds(&self, transform: &Transform) -> Result<Bounds> {
        let mut bounds = Bounds::empty();
        for edge in self.edges() {
            edge.undirected()?.widen(&mut bounds, transform)?;
        }
        self.widen(&mut bounds, transform).map(|()| bounds)
    }

    /// Widens a box that holds the face's edges until it holds the face.
    pub(super) fn widen(&self, bounds: &mut Bounds, transform: &Transform) -> Result<()> {
        let mut domain = None;
        if self.has_rim() {
            let rings = &domain
                .insert(self.trace())
                .as_ref()
                .map_err(Clone::clone)?
                .rings;
            for edge in rings.iter().flat_map(|ring| &ring.edges) {
                edge.undirected()?.widen(bounds, transform)?;
            }
        }
        if !self.has_rim() && self.data.surface.patch().has_no_summits() {
            return Ok(());
        }
        let surface = self.sheet()?;
        let place = surface.place().then(transform);
        for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            let direction = place.source_of_axis(axis) * side;
            let limit = if side > 0.0 { bounds.max } else { bounds.min }[axis];
            let height = side * (limit - place.point(&Point::origin())[axis]) / place.scale();
            surface.patch().summits(&direction, height, |uv| {
                let domain = domain.get_or_insert_with(|| self.trace());
                let inside = domain.as_ref().is_ok_and(|domain| domain.contains(uv));
                if inside {
                    bounds.include(&transform.point(&surface.point(uv)));
                }
                inside
            });
        }
        domain.transpose()?;
        ensure(bounds.diagonal().is_finite(), ErrorKind::NoConvergence).blame(self.blamed())
    }

    /// Whether the surface's own limits bound the face.
    pub(super) fn has_rim(&self) -> bool {
        let is_rim = |boundary: &Loop| matches!(boundary.kind, Kind::Rim);
        self.edges().next().is_none() || self.data.loops.iter().any(is_rim)
    }

    pub(crate) fn surface(&self) -> &Surface {
        &self.data.surface
    }

    /// A bare surface has no label but the surface's.
    pub(super) fn blamed(&self) -> Option<u64> {
        self.label.or(self.data.surface.label)
    }

    /// 1 if the face's normal is the placed `du × dv` of the domain's surface, else -1.
    pub(crate) fn sense(&self, domain: &Domain) -> f64 {
        sign(self.data.same_sense != self.reversed) * domain.surface.orientation()
    }

    /// Whether the domain's rings have the face on their left as seen against its normal.
    pub(crate) fn follows(&self, domain: &Domain) -> bool {
        (self.sense(domain) > 0.0) != domain.surface.place().is_mirror()
    }

    /// The edges of the domain, each with the face on its left.
    pub(crate) fn boundary(&self, domain: &Domain) -> Vec<Edge> {
        let follows = self.follows(domain);
        let edges = domain.rings.iter().flat_map(|ring| &ring.edges);
        edges
            .map(|edge| {
                if follows {
                    edge.clone()
                } else {
                    edge.reversed()
                }
            })
            .collect()
    }

    pub(crate) fn outline(&self) -> Result<&Outline> {
        let outline = self
            .data
            .outline
            .get_or_init(|| Outline::new(self.trace()?).map(Box::new));
        outline
            .as_deref()
            .map_err(Clone::clone)
            .blame(self.blamed())
    }

    pub(super) fn with_domain<T>(&self, job: impl FnOnce(&Domain) -> Result<T>) -> Result<T> {
        match self.data.outline.get() {
            Some(Ok(outline)) => job(&outline.domain),
            _ => job(&self.trace()?),
        }
        .blame(self.blamed())
    }

    /// The face on the other side of the same loops.
    pub(super) fn complement(&self) -> Self {
        let loops = self.data.loops.iter().cloned().map(Loop::reversed);
        Self {
            reversed: self.reversed,
            label: self.label,
            ..Self::new(
                self.data.surface.clone(),
                loops.collect(),
                self.data.same_sense,
            )
        }
    }

    /// The surface, or the sheet of it that the face is on.
    fn sheet(&self) -> Result<Surface> {
        let surface = &self.data.surface;
        let Some([first, second]) = surface.sheets() else {
            return Ok(surface.clone());
        };
        let (mut preference, mut length) = (0.0, 0.0);
        for edge in self.edges() {
            let (point, tangent) = edge.at(0.4)?;
            preference += first.distance_to(&point) - second.distance_to(&point);
            length += tangent.norm();
        }
        let take_second = match length > 0.0 {
            true => preference > 0.0,
            // With no edges the face is all of a body, and looks out of it.
            false => {
                [&first, &second].map(|sheet| sheet.looks_outward() == self.data.same_sense)
                    == [false, true]
            }
        };
        let alike = length > 0.0
            && preference.abs() < 1e-7 * length
            && first.looks_outward() != second.looks_outward();
        ensure(
            !alike,
            ErrorKind::Unsupported("its surface covers itself twice"),
        )?;
        Ok(if take_second { second } else { first })
    }

    fn trace(&self) -> Result<Domain> {
        self.sheet()
            .and_then(|surface| self.trace_on(surface))
            .blame(self.blamed())
    }

    fn trace_on(&self, surface: Surface) -> Result<Domain> {
        let along_normal = self.data.same_sense == (surface.orientation() > 0.0);
        let anticlockwise = along_normal != surface.place().is_mirror();
        let (mut rings, mut witnesses) = (Vec::new(), Vec::new());
        for boundary in &self.data.loops {
            let (chains, seam) = boundary.without_seams();
            if let Kind::Vertex(point) = boundary.kind {
                witnesses.push(point);
            } else if let Some(seam) = seam {
                witnesses.push(seam.at(0.5)?.0);
            }
            for chain in chains {
                let mut ring = Ring::trace(&surface, chain)?;
                if seam.is_none() {
                    ring.role = boundary.role();
                }
                if !anticlockwise {
                    ring.reverse();
                }
                rings.extend((ring.fit.length > POINT_LOOP).then_some(ring));
            }
        }
        // On a surface that closes up, a face with nothing but seams is all of it.
        let periodic = surface.patch().ranges.iter().any(|range| range.periodic);
        if self.has_rim() || (rings.is_empty() && periodic && surface.is_bounded()) {
            rings.extend(Ring::rim_of(&surface)?);
        } else if rings.is_empty() {
            return Ok(Domain::empty(surface));
        }
        Domain::new(surface, rings, &witnesses)
    }
}

/// The mean of a polygon's corners, and twice its vector area.
pub(crate) fn fit_plane(corners: &[Point]) -> (Point, Vector) {
    let sum: Vector = corners.iter().map(|corner| corner.coords).sum();
    let centre = Point::from(sum / corners.len().max(1) as f64);
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let normal = sides.map(|(a, b)| (a - centre).cross(&(b - centre))).sum();
    (centre, normal)
}

/// A direction across the first edge.
fn any_normal(loops: &[Loop]) -> Vector {
    let first = loops.iter().flat_map(Loop::edges).next();
    let [start, end] = first.map(Edge::vertices).unwrap_or_default();
    Frame::new(start, Some(end - start), None).map_or_else(|_| Vector::z(), |frame| frame.x())
}
