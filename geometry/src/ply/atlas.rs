//! What is worked out once about a shell, for all the contours on it.

use super::crossings::EdgeIndex;
use crate::brep::{Outline, Sewing, Side};
use crate::error::require;
use crate::region::{Cycles, Domain};
use crate::{Bounds, Edge, Face, Measure, Point, Result, Shell, Transform, Uv};

/// Different edges meet if they are within this part of the shell's size.
const SEWING: f64 = 2e-5;

/// The fractions of a shared edge at which its two faces may be compared.
const CONTACTS: [f64; 3] = [0.437, 0.171, 0.809];

#[derive(Debug)]
pub(super) struct Atlas {
    pub(super) shell: Shell,
    pub(super) charts: Vec<Chart>,
    pub(super) rim: Vec<RimEdge>,
    pub(super) edges: EdgeIndex,
    /// How far the edges are from the faces, at worst.
    pub(super) gap: f64,
    /// The area, if there is no rim.
    pub(super) closed_area: Option<Measure>,
}

#[derive(Debug)]
pub(super) struct Chart {
    face: Face,
    pub(super) area: Measure,
    /// Anticlockwise in the face's parameters is anticlockwise on the shell.
    pub(super) upright: bool,
    pub(super) rings: Vec<RingFacts>,
    pub(super) borders: Vec<Border>,
}

#[derive(Debug)]
pub(super) struct RingFacts {
    /// Parameters just outside the face.
    pub(super) beyond: Option<Uv>,
    /// The face lies outside the ring.
    pub(super) is_hole: bool,
    /// Of a hole that no other face borders: the area of the surface in it.
    pub(super) opening: Option<Measure>,
}

/// A point of a face's boundary.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub(super) ring: usize,
    pub(super) mark: f64,
}

#[derive(Debug)]
pub(super) struct Border {
    pub(super) neighbour: usize,
    /// Points that both faces have, as this face and the neighbour know them.
    pub(super) contacts: Vec<(Point, [Spot; 2])>,
}

#[derive(Debug)]
pub(super) struct RimEdge {
    pub(super) face: usize,
    pub(super) spot: Spot,
    pub(super) bounds: Bounds,
}

impl Chart {
    pub(super) fn outline(&self) -> Result<&Outline> {
        self.face.outline()
    }

    fn new(face: &Face, flipped: bool) -> Result<Self> {
        let domain = &face.outline()?.domain;
        Ok(Self {
            face: face.clone(),
            area: face.area()?,
            upright: face.follows(domain) != flipped,
            rings: (0..domain.rings.len())
                .map(|ring| RingFacts::new(domain, ring))
                .collect(),
            borders: Vec::new(),
        })
    }

    /// The point at a fraction of an edge of [`Face::boundary`].
    fn spot(&self, edge: usize, fraction: f64) -> Result<Spot> {
        let outline = self.outline()?;
        let (ring, edge) = outline.places[edge];
        let follows = self.face.follows(&outline.domain);
        let mark = edge as f64 + if follows { fraction } else { 1.0 - fraction };
        Ok(Spot { ring, mark })
    }
}

impl RingFacts {
    fn new(domain: &Domain, ring: usize) -> Self {
        let (path, patch) = (&domain.rings[ring].path, domain.surface.patch());
        let is_hole = path.round_axis(patch).is_none() && path.area() < 0.0;
        let rise = |stroke: &crate::region::Stroke| (stroke.end() - stroke.start()).norm();
        let strokes = path
            .strokes
            .iter()
            .filter(|stroke| stroke.marks[0] < stroke.marks[1]);
        let longest = strokes.max_by(|a, b| rise(a).total_cmp(&rise(b)));
        // As far out as may be, to be clear of a contour that runs along the ring.
        let beyond = longest.and_then(|stroke| {
            let (uv, rate) = stroke.at(0.0);
            let right = Uv::new(rate.y, -rate.x) * (stroke.span[1] - stroke.span[0]);
            let outside = |uv: Uv| match is_hole {
                true => path.winding(uv) < 0,
                false => patch.confine(uv) == uv && !domain.contains(uv),
            };
            let mut steps = (2..24).map(|power| right * 0.5f64.powi(power));
            let step = steps.find(|step| outside(uv + step) && outside(uv + step / 2.0))?;
            Some(uv + step / 2.0)
        });
        Self {
            beyond,
            is_hole,
            opening: None,
        }
    }
}

impl Atlas {
    pub(super) fn new(shell: &Shell) -> Result<Self> {
        let faces = shell.faces();
        require(!faces.is_empty(), "it has no faces")?;
        let (mut boundaries, mut gap) = (Vec::new(), 0.0f64);
        for face in faces {
            let domain = &face.outline()?.domain;
            boundaries.push(face.boundary(domain));
            gap = gap.max(domain.fit.gap).max(domain.fit.jump);
        }
        let slices = Vec::from_iter(boundaries.iter().map(Vec::as_slice));
        let sewing = Sewing::new(&slices, SEWING * shell.size()? + 2.0 * gap)?;
        let charts = faces.iter().zip(sewing.flips(faces.len())?);
        let charts = charts
            .map(|(face, flipped)| Chart::new(face, flipped))
            .collect::<Result<Vec<_>>>()?;
        let mut atlas = Self {
            shell: shell.clone(),
            closed_area: sewing
                .rim
                .is_empty()
                .then(|| charts.iter().map(|chart| chart.area).sum()),
            charts,
            rim: Vec::new(),
            edges: EdgeIndex::new(boundaries.iter().flatten())?,
            gap,
        };
        atlas.add_borders(&sewing, &slices)?;
        atlas.add_rim(&sewing.rim, &slices)?;
        Ok(atlas)
    }

    fn add_borders(&mut self, sewing: &Sewing, boundaries: &[&[Edge]]) -> Result<()> {
        for joint in &sewing.joints {
            let [a, b] = joint.sides;
            let fractions = match joint.contact {
                Some(contact) => vec![contact],
                None => CONTACTS.map(|fraction| [fraction, 1.0 - fraction]).to_vec(),
            };
            let mut contacts = Vec::new();
            for [here, there] in fractions {
                let (point, _) = boundaries[a.face][a.edge].at(here)?;
                let spots = [
                    self.charts[a.face].spot(a.edge, here)?,
                    self.charts[b.face].spot(b.edge, there)?,
                ];
                contacts.push((point, spots));
            }
            let swapped = contacts
                .iter()
                .map(|&(point, [a, b])| (point, [b, a]))
                .collect();
            for (face, neighbour, contacts) in
                [(a.face, b.face, contacts), (b.face, a.face, swapped)]
            {
                self.charts[face].borders.push(Border {
                    neighbour,
                    contacts,
                });
            }
        }
        Ok(())
    }

    fn add_rim(&mut self, sides: &[Side], boundaries: &[&[Edge]]) -> Result<()> {
        for &Side { face, edge } in sides {
            self.rim.push(RimEdge {
                face,
                spot: self.charts[face].spot(edge, CONTACTS[0])?,
                bounds: boundaries[face][edge]
                    .undirected()?
                    .bounds(&Transform::identity())?,
            });
        }
        for edges in self
            .rim
            .chunk_by(|a, b| (a.face, a.spot.ring) == (b.face, b.spot.ring))
        {
            let (chart, index) = (&mut self.charts[edges[0].face], edges[0].spot.ring);
            let domain = &chart.outline()?.domain;
            let ring = &domain.rings[index];
            if chart.rings[index].is_hole && edges.len() == ring.edges.len() {
                let hole = Cycles::new([ring.path.clone()], domain.surface.patch())?;
                let area = hole.area(&domain.surface, ring.fit.area_error())?;
                chart.rings[index].opening = Some(area.negated());
            }
        }
        Ok(())
    }

    /// The opening that a rim edge belongs to, if it lies within one face.
    pub(super) fn opening(&self, edge: &RimEdge) -> Option<Measure> {
        self.charts[edge.face].rings[edge.spot.ring].opening
    }
}
