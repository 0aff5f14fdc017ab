//! The surfaces and shells that plies lie on. One that many share is prepared once.

use rustc_hash::FxHashMap;
use stepwright_geometry::{self as geometry, Shell, Support, Transform};
use stepwright_schemas::entities::*;

use super::gauge::Converter;
use crate::fault::{Fault, Result};
use crate::layup::{Component, Sheet};
use crate::shape::{Element, Reader};
use crate::units::Units;

/// The supports made so far, by the instances that they are made of and the bits of their unit.
pub(super) type Supports = FxHashMap<(Vec<u64>, u64), Result<Ground>>;

/// What a ply lies on, in coordinates of its own.
#[derive(Clone)]
pub(super) struct Ground {
    pub(super) support: Support,
    /// The faces, if it is bounded.
    pub(super) shell: Option<Shell>,
    /// The surface, if it is one alone.
    pub(super) surface: Option<geometry::Surface>,
}

pub(super) fn is_bounded_sheet(element: &Element<'_>) -> bool {
    match element {
        Element::Shell(_) | Element::Face(_) => true,
        Element::Surface(surface) => surface.is::<CurveBoundedSurface>(),
        _ => false,
    }
}

/// The ground that the given components of a sheet make, and where it lies in the part.
pub(super) fn ground(
    converter: &mut Converter<'_>,
    sheet: &Sheet<'_>,
    surfaces: &[Component<'_>],
) -> Result<(Ground, Transform)> {
    let defining = sheet.defining.representation;
    let mut found = Vec::new();
    let mut placed = None;
    for component in surfaces {
        let holder = component.representation;
        let here = (
            converter.founding.place_within(holder, defining)?,
            Units::of(holder)?,
        );
        if placed.get_or_insert((holder, here)).1 != here {
            return Err(Fault::at(
                defining.instance(),
                "lies on surfaces in different coordinates",
            ));
        }
        let is_ground = |element: &Element<'_>| {
            matches!(
                element,
                Element::Shell(_) | Element::Face(_) | Element::Surface(_)
            )
        };
        found.extend(component.elements()?.into_iter().filter(is_ground));
    }
    if found.iter().any(is_bounded_sheet) {
        found.retain(is_bounded_sheet);
    }
    if let [Element::Face(face)] = found[..]
        && let Some(face) = face
            .cast::<FaceSurface>()
            .filter(|face| is_outlined_by(**face, &sheet.outer))
    {
        found = vec![Element::Surface(face.face_geometry()?)];
    }
    let (holder, (placement, units)) = placed
        .filter(|_| !found.is_empty())
        .ok_or_else(|| Fault::at(defining.instance(), "has no basis surface"))?;
    let key = (
        found
            .iter()
            .map(|element| element.instance().id())
            .collect(),
        units.length.to_bits(),
    );
    let ground = match converter.supports.get(&key) {
        Some(known) => known.clone(),
        None => {
            let made = Ground::of(converter.reader(holder)?, &found);
            converter.supports.entry(key).or_insert(made).clone()
        }
    };
    Ok((ground?, placement))
}

/// Whether the ply's outer bound is the face's own, so that the face only lends its surface.
fn is_outlined_by(face: Face<'_>, outer: &[Component<'_>]) -> bool {
    let items: Vec<_> = outer
        .iter()
        .flat_map(|component| component.items().unwrap_or_default())
        .collect();
    let mut bounds = face.bounds().into_iter().flatten().flatten();
    bounds.any(|bound| {
        items.contains(&bound.instance())
            || bound
                .bound()
                .is_ok_and(|own| items.contains(&own.instance()))
    })
}

impl Ground {
    fn of(reader: &mut Reader, elements: &[Element<'_>]) -> Result<Self> {
        if let [only @ Element::Surface(surface)] = elements
            && !is_bounded_sheet(only)
        {
            let surface = reader.surface(*surface)?;
            return Ok(Self {
                support: Support::of_surface(surface.clone()),
                shell: None,
                surface: Some(surface),
            });
        }
        let mut faces = Vec::new();
        for &element in elements {
            match element {
                Element::Shell(shell) => faces.extend_from_slice(reader.shell(shell)?.faces()),
                Element::Face(face) => faces.push(reader.face(face)?),
                Element::Surface(surface) => faces.push(reader.sheet(surface)?),
                _ => {}
            }
        }
        let shell = Shell::new(faces);
        Ok(Self {
            support: Support::of_shell(&shell),
            shell: Some(shell),
            surface: None,
        })
    }
}
