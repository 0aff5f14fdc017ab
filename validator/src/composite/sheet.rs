//! Implicit plies: contours on a surface.

use stepwright_geometry::{self as geometry, Bounds, Contour, Measure, Shell, Transform};
use stepwright_schemas::Instance;

use super::curves::Curves;
use super::gauge::Converter;
use super::ground::{Ground, ground, is_bounded_sheet};
use crate::fault::{Fault, Result};
use crate::layup::Sheet;
use crate::shape::{Blame, Element};

pub(crate) struct SheetMeasures {
    pub(crate) outline: Result<Outline>,
    pub(crate) area: Result<Area>,
}

pub(crate) struct Outline {
    /// Never empty, and the largest comes first.
    pub(crate) outer: Vec<Contour>,
    pub(crate) cutouts: Vec<Contour>,
    pub(crate) outer_length: Measure,
    pub(crate) cutout_length: Measure,
    pub(crate) bounds: Bounds,
}

impl Outline {
    /// The outer contours, then the cutouts.
    pub(crate) fn curves(&self) -> impl Iterator<Item = &geometry::Curve> {
        self.outer.iter().chain(&self.cutouts).map(Contour::curve)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Area {
    pub(crate) net: Measure,
    /// As if the shell under the ply had no holes.
    pub(crate) holes_filled: Measure,
}

/// A sheet as geometry values, which can be measured on any thread.
pub(super) struct SheetJob<'m> {
    defining: Instance<'m>,
    ground: Result<(Ground, Transform)>,
    curves: Result<Curves<'m>>,
    /// Whether the ply is all of its ground, whose free edges are then the curves.
    is_whole_ground: bool,
}

impl<'m> SheetJob<'m> {
    pub(super) fn new(converter: &mut Converter<'_>, sheet: &Sheet<'m>) -> Self {
        let has_faces = |elements: Vec<Element<'_>>| elements.iter().any(is_bounded_sheet);
        let is_whole_ground =
            sheet.outer.is_empty() && sheet.defining.elements().is_ok_and(has_faces);
        let own = std::slice::from_ref(&sheet.defining);
        let surfaces = if is_whole_ground || sheet.surfaces.is_empty() {
            own
        } else {
            &sheet.surfaces
        };
        Self {
            defining: sheet.defining.representation.instance(),
            ground: ground(converter, sheet, surfaces),
            curves: Curves::read(converter, sheet, is_whole_ground),
            is_whole_ground,
        }
    }

    pub(super) fn measure(self) -> SheetMeasures {
        let outline = self.outline();
        let area = if self.is_whole_ground {
            self.whole_area()
        } else {
            outline
                .as_ref()
                .map_err(Fault::from)
                .and_then(|outline| self.area(outline))
        };
        SheetMeasures { outline, area }
    }

    /// The sheet as faces in the part's coordinates, for a bevelled core to stand on.
    pub(super) fn faces(&self) -> Result<Shell> {
        let (ground, placement) = self.ground.as_ref()?;
        if let Some(shell) = ground.shell.as_ref().filter(|_| self.is_whole_ground) {
            return Ok(shell.transformed(placement));
        }
        let outline = self.outline()?;
        let (Some(surface), [outer]) = (&ground.surface, &outline.outer[..]) else {
            return Err(Fault::at(
                self.defining,
                "is not one region of one surface, as the base of a bevel must be",
            ));
        };
        let boundary = |contour: &Contour| geometry::Loop::of_curve(contour.curve().clone());
        let loops =
            std::iter::once(boundary(outer).outer()).chain(outline.cutouts.iter().map(boundary));
        Ok(Shell::new(vec![geometry::Face::new(
            surface.transformed(placement),
            loops.collect(),
            true,
        )]))
    }

    fn outline(&self) -> Result<Outline> {
        let curves = self.curves.as_ref()?;
        let close = |bags: &[(Instance<'_>, Vec<geometry::Curve>)]| -> Result<Vec<Contour>> {
            let contours = bags
                .iter()
                .map(|(holder, bag)| Contour::chain(bag, curves.tolerance).blame(*holder));
            Ok(contours
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect())
        };
        let (mut outer, mut cutouts) = (close(&curves.outer)?, close(&curves.cutouts)?);
        if outer.is_empty() {
            return Err(Fault::at(self.defining, "has no outer contour"));
        }
        let bounds_of =
            |contour: &Contour| contour.bounds(&Transform::identity()).blame(self.defining);
        let boxes = outer.iter().map(bounds_of).collect::<Result<Vec<_>>>()?;
        let largest =
            (0..boxes.len()).max_by(|&a, &b| boxes[a].diagonal().total_cmp(&boxes[b].diagonal()));
        outer.swap(0, largest.unwrap_or(0));
        if self.is_whole_ground {
            cutouts = outer.split_off(1);
        }
        let length = |contours: &[Contour]| {
            contours
                .iter()
                .map(|contour| contour.length().blame(self.defining))
                .sum::<Result<Measure>>()
        };
        Ok(Outline {
            outer_length: length(&outer)?,
            cutout_length: length(&cutouts)?,
            bounds: boxes
                .iter()
                .fold(Bounds::empty(), |all, one| all.union(one)),
            outer,
            cutouts,
        })
    }

    fn whole_area(&self) -> Result<Area> {
        let (ground, placement) = self.ground.as_ref()?;
        let shell = ground
            .shell
            .as_ref()
            .ok_or_else(|| Fault::at(self.defining, "has no bounds"))?;
        let net = shell.area().blame(self.defining)?.transformed(placement);
        Ok(Area {
            net,
            holes_filled: net,
        })
    }

    fn area(&self, outline: &Outline) -> Result<Area> {
        let (Ground { support, .. }, placement) = self.ground.as_ref()?;
        let tolerance = self.curves.as_ref()?.tolerance;
        let onto_ground = |contours: &[Contour]| -> Vec<Contour> {
            let is_there = *placement == Transform::identity();
            contours
                .iter()
                .map(|contour| {
                    if is_there {
                        contour.clone()
                    } else {
                        contour.transformed(&placement.inverse())
                    }
                })
                .collect()
        };
        let encloses = |outer: &Contour, inner: &Contour| {
            support
                .encloses(outer, inner, tolerance)
                .blame(self.defining)
        };
        let region = |outer: &Contour, holes: &[Contour]| {
            let region = support
                .region(outer, holes, tolerance)
                .blame(self.defining)?;
            let holes_filled = region.area_with_holes_filled.unwrap_or(region.area);
            Ok(Area {
                net: region.area.transformed(placement),
                holes_filled: holes_filled.transformed(placement),
            })
        };
        let (outer, cutouts) = (onto_ground(&outline.outer), onto_ground(&outline.cutouts));
        // Nearly always the largest contour holds the rest. Sorting out islands tries every pair.
        let as_one_island = region(&outer[0], &[&outer[1..], &cutouts].concat());
        if as_one_island.is_ok() || outer.len() == 1 {
            return as_one_island;
        }
        let mut total = Area::default();
        for (outer, holes) in islands(outer, cutouts, self.defining, encloses)? {
            let Area { net, holes_filled } = region(&outer, &holes)?;
            total = Area {
                net: total.net + net,
                holes_filled: total.holes_filled + holes_filled,
            };
        }
        Ok(total)
    }
}

/// Pairs each island with its holes. A shape with no aspect for cutouts lists them among its
/// outer contours, so one that lies inside another is a hole, and one inside that an island again.
fn islands(
    outer: Vec<Contour>,
    cutouts: Vec<Contour>,
    defining: Instance<'_>,
    encloses: impl Fn(&Contour, &Contour) -> Result<bool>,
) -> Result<Vec<(Contour, Vec<Contour>)>> {
    let all: Vec<_> = outer.iter().chain(&cutouts).collect();
    let mut around = vec![Vec::new(); all.len()];
    for (inner, around) in around.iter_mut().enumerate() {
        for other in (0..all.len()).filter(|&other| other != inner) {
            if encloses(all[other], all[inner])? {
                around.push(other);
            }
        }
    }
    let mut islands: Vec<_> = outer
        .iter()
        .map(|contour| (contour.clone(), Vec::new()))
        .collect();
    let is_hole = |place: usize| around[place].len() % 2 == 1;
    for place in (0..all.len()).filter(|&place| place >= outer.len() || is_hole(place)) {
        let nearest = around[place]
            .iter()
            .find(|&&other| around[other].len() + 1 == around[place].len());
        let island = nearest
            .filter(|_| is_hole(place))
            .and_then(|&island| islands.get_mut(island));
        island
            .ok_or_else(|| Fault::at(defining, "has a cutout that lies in no outer contour"))?
            .1
            .push(all[place].clone());
    }
    Ok(islands
        .into_iter()
        .enumerate()
        .filter(|&(place, _)| !is_hole(place))
        .map(|(_, island)| island)
        .collect())
}
