//! Volumes inside closed shells, by the divergence theorem.

use std::sync::{Arc, OnceLock};

use super::Sewing;
use crate::error::{Blame, ensure, require};
use crate::region::Flux;
use crate::{Bounds, Edge, ErrorKind, Face, Measure, Point, Result, Shell, Transform, sign};

/// Different edges meet if they are within this part of the shell's size.
const SEWING: f64 = 2e-5;

/// The normals of a closed shell sum to zero. If they leave this part of its area, a face is wrong.
const LEAK: f64 = 1e-3;

/// The volume inside a closed shell, less that of its voids. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Solid {
    data: Arc<Data>,
    label: Option<u64>,
}

#[derive(Debug)]
struct Data {
    outer: Shell,
    voids: Vec<Shell>,
    properties: OnceLock<Result<SolidProperties>>,
}

/// The measures of a solid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SolidProperties {
    /// The volume, without the voids.
    pub volume: Measure,
    /// The area of all its shells.
    pub area: Measure,
    /// The area of the outer shell alone.
    pub wetted_area: Measure,
}

impl SolidProperties {
    /// The measures of the moved solid.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        Self {
            volume: self.volume.transformed(transform),
            area: self.area.transformed(transform),
            wetted_area: self.wetted_area.transformed(transform),
        }
    }
}

impl Solid {
    /// The solid inside `outer` and outside `voids`. Each shell's normals may point in or out.
    pub fn new(outer: Shell, voids: Vec<Shell>) -> Self {
        let data = Data {
            outer,
            voids,
            properties: OnceLock::new(),
        };
        Self {
            data: Arc::new(data),
            label: None,
        }
    }

    /// The same solid, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// The outer shell, then the voids.
    pub fn shells(&self) -> impl Iterator<Item = &Shell> {
        std::iter::once(&self.data.outer).chain(&self.data.voids)
    }

    /// The moved solid.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let voids = self
            .data
            .voids
            .iter()
            .map(|void| void.transformed(transform));
        Self {
            label: self.label,
            ..Self::new(self.data.outer.transformed(transform), voids.collect())
        }
    }

    /// The exact box of the moved solid.
    pub fn bounds(&self, transform: &Transform) -> Result<Bounds> {
        self.data.outer.bounds(transform).blame(self.label)
    }

    /// A cheap stand-in for the diagonal of its box. It is never larger.
    pub fn size(&self) -> Result<f64> {
        self.data.outer.size().blame(self.label)
    }

    /// Volume and areas with their centroids. Computed once, with the faces in parallel.
    pub fn properties(&self) -> Result<SolidProperties> {
        // Not `get_or_init`: while it waits for faces, this thread may take up a job that asks again.
        let properties = self.data.properties.get().cloned().unwrap_or_else(|| {
            let properties = self.measure();
            self.data.properties.get_or_init(|| properties).clone()
        });
        properties.blame(self.label)
    }

    fn measure(&self) -> Result<SolidProperties> {
        let measure = |shell: &Shell| enclosed_by(shell).blame(shell.label);
        let (mut volume, wetted_area) = measure(&self.data.outer)?;
        let mut area = wetted_area;
        for void in &self.data.voids {
            let (void_volume, void_area) = measure(void)?;
            volume += void_volume.negated();
            area += void_area;
        }
        require(
            volume.amount() >= 0.0,
            "its voids are larger than its outer shell",
        )?;
        Ok(SolidProperties {
            volume: volume.finite()?,
            area,
            wetted_area,
        })
    }
}

struct FaceSums {
    area: Measure,
    flux: Flux,
    boundary: Vec<Edge>,
    gap: f64,
    /// Its loops would bound the rest of the surface just as well.
    two_sided: bool,
}

impl FaceSums {
    fn of(face: &Face, origin: &Point) -> Result<Self> {
        face.with_domain(|domain| {
            let (area, along_patch) = domain.area_and_flux(origin)?;
            let mut flux = Flux::default();
            flux.add(&along_patch, face.sense(domain));
            Ok(Self {
                area,
                flux,
                boundary: face.boundary(domain),
                gap: domain.fit.gap.max(domain.fit.jump),
                two_sided: domain.two_sided,
            })
        })
    }

    /// For a face that disagrees with its neighbours. On a closed surface either its normal is
    /// wrong or its loops are, and then it is the other side. Only a clearly smaller side is believed.
    fn takes_other_side(&mut self, face: &Face, origin: &Point) -> Result<bool> {
        if !self.two_sided {
            return Ok(false);
        }
        let other = Self::of(&face.complement(), origin)?;
        let ratio = other.area.amount() / self.area.amount();
        // Where the direction of the loops had no say, the complement is the same face.
        let same = other
            .boundary
            .first()
            .map(|edge| (edge.key(), edge.is_forward()))
            == self
                .boundary
                .first()
                .map(|edge| (edge.key(), edge.is_forward()));
        let fault = "its loops run against its neighbours', so it may be either side of them";
        require(same || !(0.5..2.0).contains(&ratio), fault)?;
        if ratio < 0.5 {
            *self = other;
        }
        Ok(ratio < 0.5)
    }
}

/// The volume and the area of a closed shell.
fn enclosed_by(shell: &Shell) -> Result<(Measure, Measure)> {
    require(!shell.faces().is_empty(), "it has no faces")?;
    // The moments are taken about a point nearby, so that far from the origin no digits are lost.
    let edges = shell.faces().iter().flat_map(|face| face.edges());
    let mut nearby = Bounds::of_points(edges.map(|edge| edge.vertices()[0]));
    if nearby.diagonal() == 0.0 {
        nearby = shell.rough_bounds(2)?;
    }
    let origin = nearby.centre();
    let mut faces = shell.for_each_face(|face| FaceSums::of(face, &origin))?;
    let area: f64 = faces.iter().map(|face| face.area.amount()).sum();
    let size = nearby.diagonal().max(area.sqrt() / 2.0);
    let gap = faces.iter().fold(0.0, |most, face| face.gap.max(most));
    let boundaries = Vec::from_iter(faces.iter().map(|face| &face.boundary[..]));
    let sewing = Sewing::new(&boundaries, SEWING * size + 2.0 * gap)?;
    let edges = sewing.rim.len();
    ensure(edges == 0, ErrorKind::OpenShell { edges })?;

    let flips = sewing.flips(faces.len())?;
    let mut total = Flux::default();
    for ((sums, face), flip) in faces.iter_mut().zip(shell.faces()).zip(flips) {
        let flip = flip && !sums.takes_other_side(face, &origin).blame(face.label)?;
        total.add(&sums.flux, sign(!flip));
    }
    let area: Measure = faces.iter().map(|face| face.area).sum();
    let leak = total.vector_area.norm();
    let sealed = leak <= LEAK * area.amount() + sewing.cracks + area.error();
    require(
        sealed,
        "its faces do not fit together into a closed surface",
    )?;
    let doubt = (leak + sewing.cracks) * size / 3.0;
    Ok((
        total
            .volume
            .unsigned()
            .doubting_near(&origin, doubt, size / 2.0),
        area,
    ))
}
