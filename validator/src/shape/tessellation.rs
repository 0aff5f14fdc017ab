//! Tessellated solids, shells, faces, wires and point sets.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_geometry::{Bounds, Mesh, Point as Position, Transform};
use stepwright_schemas::editions::{AnyEdition, Ap242};
use stepwright_schemas::entities::*;
use stepwright_schemas::runtime::List;

use super::placement::triple;
use super::{Blame, Reader, unsupported};
use crate::fault::{Fault, Result};

type Instance<'m> = stepwright_schemas::Instance<'m, Ap242>;
type Indices<'m> = List<'m, Ap242, i64>;
type IndexLists<'m> = List<'m, Ap242, Indices<'m>>;

/// A tessellated item with all its parts.
pub(crate) struct Tessellation {
    /// The facets, if it has any.
    pub(crate) mesh: Option<Mesh>,
    /// The points of its facets, lines and vertices.
    points: Vec<Position>,
}

impl Tessellation {
    pub(crate) fn bounds(&self, placement: &Transform) -> Bounds {
        Bounds::of_points(self.points.iter().map(|point| placement.point(point)))
    }
}

impl Reader {
    pub(crate) fn tessellation(
        &mut self,
        item: TessellatedItem<'_, Ap242>,
    ) -> Result<Tessellation> {
        let mut gathered = Gathered::default();
        self.gather(item.instance(), &mut gathered)?;
        let instance = item.read_as::<AnyEdition>();
        let Gathered {
            points, triangles, ..
        } = gathered;
        let mesh =
            (!triangles.is_empty()).then(|| Mesh::new(points.clone(), triangles).blame(instance));
        Ok(Tessellation {
            mesh: mesh.transpose()?.map(|mesh| mesh.labelled(instance.id())),
            points,
        })
    }

    fn gather(&mut self, item: Instance<'_>, gathered: &mut Gathered) -> Result<()> {
        if !gathered.items.insert(item.id()) {
            return Ok(());
        }
        let Some(repositioned) = item.cast::<RepositionedTessellatedItem>() else {
            return self.gather_in_place(item, gathered);
        };
        // Its points are not those that other items take from the same list.
        let (first, shared) = (gathered.points.len(), std::mem::take(&mut gathered.places));
        self.gather_in_place(item, gathered)?;
        gathered.places = shared;
        let placement =
            Transform::from(self.frame(repositioned.location()?.read_as::<AnyEdition>())?);
        for point in gathered.points.iter_mut().skip(first) {
            *point = placement.point(point);
        }
        Ok(())
    }

    fn gather_in_place(&mut self, item: Instance<'_>, gathered: &mut Gathered) -> Result<()> {
        let Some(parts) = parts(item)? else {
            return gathered.add(item, self.units.length);
        };
        self.nested(item.read_as::<AnyEdition>(), |reader| {
            parts
                .into_iter()
                .try_for_each(|part| reader.gather(part, gathered))
        })
    }
}

fn parts(item: Instance<'_>) -> Result<Option<Vec<Instance<'_>>>> {
    Ok(Some(if let Some(solid) = item.cast::<TessellatedSolid>() {
        solid
            .items()?
            .to_vec()?
            .iter()
            .map(|part| part.instance())
            .collect()
    } else if let Some(shell) = item.cast::<TessellatedShell>() {
        shell
            .items()?
            .to_vec()?
            .iter()
            .map(|part| part.instance())
            .collect()
    } else if let Some(wire) = item.cast::<TessellatedWire>() {
        wire.items()?
            .to_vec()?
            .iter()
            .filter_map(|part| part.instance())
            .collect()
    } else if let Some(set) = item.cast::<TessellatedGeometricSet>() {
        set.children()?
            .to_vec()?
            .iter()
            .map(|part| part.instance())
            .collect()
    } else {
        return Ok(None);
    }))
}

/// Only the points in use are converted, since one list may serve a whole model.
#[derive(Default)]
struct Gathered {
    items: FxHashSet<u64>,
    /// The place in `points` of each entry of a coordinates list.
    places: FxHashMap<(u64, i64), u32>,
    points: Vec<Position>,
    triangles: Vec<[u32; 3]>,
}

/// Where an item's indices lead.
#[derive(Clone, Copy)]
struct Source<'m> {
    item: Instance<'m>,
    coordinates: CoordinatesList<'m, Ap242>,
    /// A table that the indices go through first, unless it is empty.
    through: Option<Indices<'m>>,
    millimetres: f64,
}

impl Gathered {
    fn add<'m>(&mut self, item: Instance<'m>, millimetres: f64) -> Result<()> {
        let source = |coordinates, through: Option<Indices<'m>>| {
            let through = through.filter(|table| !table.is_empty());
            Source {
                item,
                coordinates,
                through,
                millimetres,
            }
        };
        if let Some(face) = item.cast::<TriangulatedFace>() {
            self.add_strips(
                source(face.coordinates()?, Some(face.pnindex()?)),
                face.triangles()?,
            )
        } else if let Some(set) = item.cast::<TriangulatedSurfaceSet>() {
            self.add_strips(
                source(set.coordinates()?, Some(set.pnindex()?)),
                set.triangles()?,
            )
        } else if let Some(face) = item.cast::<ComplexTriangulatedFace>() {
            let source = source(face.coordinates()?, Some(face.pnindex()?));
            self.add_strips(source, face.triangle_strips()?)?;
            self.add_fans(source, face.triangle_fans()?)
        } else if let Some(set) = item.cast::<ComplexTriangulatedSurfaceSet>() {
            let source = source(set.coordinates()?, Some(set.pnindex()?));
            self.add_strips(source, set.triangle_strips()?)?;
            self.add_fans(source, set.triangle_fans()?)
        } else if let Some(edge) = item.cast::<TessellatedEdge>() {
            self.places(source(edge.coordinates()?, None), edge.line_strip()?)
                .map(drop)
        } else if let Some(set) = item.cast::<TessellatedCurveSet>() {
            let source = source(set.coordinates()?, None);
            set.line_strips()?
                .iter()
                .try_for_each(|strip| self.places(source, strip?).map(drop))
        } else if let Some(set) = item.cast::<TessellatedPointSet>() {
            self.places(source(set.coordinates()?, None), set.point_list()?)
                .map(drop)
        } else if let Some(vertex) = item.cast::<TessellatedVertex>() {
            self.place(source(vertex.coordinates()?, None), vertex.point_index()?)
                .map(drop)
        } else if item.is::<CoordinatesList>() {
            Ok(())
        } else {
            Err(unsupported(item.read_as::<AnyEdition>()))
        }
    }

    /// A single triangle is a strip of three.
    fn add_strips<'m>(&mut self, source: Source<'m>, strips: IndexLists<'m>) -> Result<()> {
        for strip in strips {
            let corners = self.corners(source, strip?)?;
            self.triangles.extend(Mesh::strip(&corners));
        }
        Ok(())
    }

    fn add_fans<'m>(&mut self, source: Source<'m>, fans: IndexLists<'m>) -> Result<()> {
        for fan in fans {
            let corners = self.corners(source, fan?)?;
            self.triangles.extend(Mesh::fan(&corners));
        }
        Ok(())
    }

    fn corners<'m>(&mut self, source: Source<'m>, indices: Indices<'m>) -> Result<Vec<u32>> {
        if indices.len() < 3 {
            return Err(Fault::at(
                source.item,
                "has a facet with fewer than three corners",
            ));
        }
        self.places(source, indices)
    }

    fn places<'m>(&mut self, source: Source<'m>, indices: Indices<'m>) -> Result<Vec<u32>> {
        indices
            .iter()
            .map(|index| self.place(source, index?))
            .collect()
    }

    fn place(&mut self, source: Source<'_>, mut index: i64) -> Result<u32> {
        let outside = |index| {
            Fault::at(
                source.item,
                format_args!("has the index {index}, which is out of range"),
            )
        };
        let from_zero = |index: i64| {
            usize::try_from(index)
                .ok()
                .and_then(|index| index.checked_sub(1))
        };
        if let Some(table) = source.through {
            index = from_zero(index)
                .and_then(|place| table.get(place))
                .ok_or_else(|| outside(index))??;
        }
        let key = (source.coordinates.instance().id(), index);
        if let Some(&place) = self.places.get(&key) {
            return Ok(place);
        }
        let rows = source.coordinates.position_coords()?;
        let row = from_zero(index)
            .and_then(|place| rows.get(place))
            .ok_or_else(|| outside(index))??;
        let numbers = row.iter().map(|number| Ok(number? * source.millimetres));
        let place = u32::try_from(self.points.len()).map_err(|_| outside(index))?;
        self.points
            .push(triple(source.coordinates.read_as::<AnyEdition>(), numbers)?.into());
        self.places.insert(key, place);
        Ok(place)
    }
}
