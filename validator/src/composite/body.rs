//! Cores and explicit plies: solids, facets and bevelled sheets.

use stepwright_geometry::{self as geometry, Bounds, Measure, Mesh, Shell, Transform};
use stepwright_schemas::Instance;

use super::gauge::Converter;
use super::sheet::SheetJob;
use crate::fault::{Fault, Result};
use crate::layup::{Component, Shape};
use crate::shape::{self, Bevel, Blame, Element};
use crate::units::Units;

/// How many mapped items one body may expand, which also ends a cycle of them.
const MOST_MAPPED_ITEMS: usize = 10_000;

pub(crate) struct Body {
    /// Open facets have an area but no volume.
    pub(crate) volume: Result<Measure>,
    pub(crate) area: Measure,
    pub(crate) bounds: Bounds,
    pub(crate) facets: Option<usize>,
}

/// A body as geometry values, which can be measured on any thread.
pub(super) enum BodyJob<'m> {
    Explicit {
        holder: Instance<'m>,
        matter: Matter,
    },
    Bevelled {
        holder: Instance<'m>,
        bevel: Bevel<'m>,
        base: Shell,
    },
}

#[derive(Default)]
pub(super) struct Matter {
    solids: Vec<(geometry::Solid, Transform)>,
    meshes: Vec<Mesh>,
}

impl<'m> BodyJob<'m> {
    pub(super) fn new(converter: &mut Converter<'_>, shape: &Shape<'m>) -> Result<Option<Self>> {
        if let Some(body) = shape.body {
            let mut matter = Matter::read(converter, body)?;
            if let Some(facets) = shape.facets.filter(|facets| facets.id() != body.id()) {
                matter.meshes = Matter::read(converter, facets)?.meshes;
            }
            return Ok(Some(Self::Explicit {
                holder: body.representation.instance(),
                matter,
            }));
        }
        let Some((representation, base)) = &shape.bevelled else {
            return Ok(None);
        };
        let base = SheetJob::new(converter, base).faces()?;
        Ok(Bevel::of(*representation)?.map(|bevel| Self::Bevelled {
            holder: representation.instance(),
            bevel,
            base,
        }))
    }

    pub(super) fn measure(self) -> Result<Body> {
        match self {
            Self::Explicit { holder, matter } => matter.measure(holder),
            Self::Bevelled {
                holder,
                bevel,
                base,
            } => {
                let solid = bevel.on(&base)?;
                let bounds = base.bounds(&Transform::identity()).blame(holder)?;
                Ok(Body {
                    volume: Ok(solid.volume),
                    area: solid.area,
                    bounds,
                    facets: None,
                })
            }
        }
    }
}

impl Matter {
    fn read(converter: &mut Converter<'_>, body: Component<'_>) -> Result<Self> {
        let mut matter = Self::default();
        let mut pending = vec![(body, converter.founding.place(body.representation)?)];
        let mut expanded = 0;
        while let Some((component, placement)) = pending.pop() {
            let reader = converter.reader(component.representation)?;
            for element in component.elements()? {
                match element {
                    Element::Solid(solid) => matter.solids.push((reader.solid(solid)?, placement)),
                    Element::Tessellated(item) => matter.meshes.extend(
                        reader
                            .tessellation(item)?
                            .mesh
                            .map(|mesh| mesh.transformed(&placement)),
                    ),
                    Element::Mapped(item) if expanded == MOST_MAPPED_ITEMS => {
                        return Err(Fault::at(
                            item.instance(),
                            format_args!("maps itself, or over {MOST_MAPPED_ITEMS} others"),
                        ));
                    }
                    Element::Mapped(item) => {
                        let (source, mapping) =
                            shape::mapping(item, Units::of(component.representation)?)?;
                        pending.push((Component::whole(source), mapping.then(&placement)));
                        expanded += 1;
                    }
                    _ => {}
                }
            }
        }
        Ok(matter)
    }

    /// Facets beside exact solids are only a picture of them.
    fn measure(self, holder: Instance<'_>) -> Result<Body> {
        let facets = (!self.meshes.is_empty()).then(|| self.meshes.iter().map(Mesh::facets).sum());
        if self.solids.is_empty() {
            facets.ok_or_else(|| Fault::at(holder, "holds neither solids nor facets"))?;
            let mesh = Mesh::joined(&self.meshes).blame(holder)?;
            return Ok(Body {
                volume: mesh.volume().blame(holder),
                area: mesh.area(),
                bounds: mesh.bounds(&Transform::identity()),
                facets,
            });
        }
        let (mut volume, mut area, mut bounds) =
            (Measure::default(), Measure::default(), Bounds::empty());
        for (solid, placement) in &self.solids {
            let properties = solid.properties().blame(holder)?.transformed(placement);
            volume += properties.volume;
            area += properties.area;
            bounds = bounds.union(&solid.bounds(placement).blame(holder)?);
        }
        Ok(Body {
            volume: Ok(volume),
            area,
            bounds,
            facets,
        })
    }
}
