//! What the items of a representation are, with sets and models opened up.

use rustc_hash::FxHashSet;
use stepwright_schemas::editions::{AnyEdition, Ap242, Composites};
use stepwright_schemas::{Instance, entities::*};

use crate::fault::Result;

/// One piece of geometry that is measured as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Element<'m> {
    Solid(SolidModel<'m>),
    Shell(ConnectedFaceSet<'m>),
    Face(Face<'m>),
    Surface(Surface<'m>),
    Curve(Curve<'m>),
    Edge(Edge<'m>),
    Point(Point<'m>),
    /// Facets, line strips or points of a tessellation.
    Tessellated(TessellatedItem<'m, Ap242>),
    /// Another representation, placed in this one.
    Mapped(MappedItem<'m>),
}

impl<'m> Element<'m> {
    pub(crate) fn instance(self) -> Instance<'m> {
        match self {
            Self::Solid(view) => view.instance(),
            Self::Shell(view) => view.instance(),
            Self::Face(view) => view.instance(),
            Self::Surface(view) => view.instance(),
            Self::Curve(view) => view.instance(),
            Self::Edge(view) => view.instance(),
            Self::Point(view) => view.instance(),
            Self::Tessellated(view) => view.read_as::<AnyEdition>(),
            Self::Mapped(view) => view.instance(),
        }
    }

    fn of(item: Instance<'m>) -> Option<Self> {
        let tessellated = || item.read_as::<Ap242>().cast::<TessellatedItem>();
        (item.cast::<SolidModel>().map(Self::Solid))
            .or_else(|| item.cast::<ConnectedFaceSet>().map(Self::Shell))
            .or_else(|| item.cast::<Face>().map(Self::Face))
            .or_else(|| item.cast::<Surface>().map(Self::Surface))
            .or_else(|| item.cast::<Curve>().map(Self::Curve))
            .or_else(|| item.cast::<Edge>().map(Self::Edge))
            .or_else(|| item.cast::<Point>().map(Self::Point))
            .or_else(|| tessellated().map(Self::Tessellated))
            .or_else(|| item.cast::<MappedItem>().map(Self::Mapped))
    }
}

/// The geometry of a representation, in the file's order and each element once.
pub(crate) fn elements(representation: Representation<'_>) -> Result<Vec<Element<'_>>> {
    elements_of(items(representation)?, |_| Ok(true))
}

/// The items of a representation.
pub(crate) fn items(representation: Representation<'_>) -> Result<Vec<Instance<'_>>> {
    let items = representation.items()?.iter();
    items.map(|item| Ok(item?.instance())).collect()
}

/// The geometry in the items that `keep` accepts. It is asked about sets and their members alike.
///
/// Placements, annotations and values are no geometry. Anything else that is not understood is
/// a fault, since it may be part of the shape.
pub(crate) fn elements_of<'m>(
    items: Vec<Instance<'m>>,
    mut keep: impl FnMut(Instance<'m>) -> Result<bool>,
) -> Result<Vec<Element<'m>>> {
    let mut pending = items;
    pending.reverse();
    let mut seen = FxHashSet::default();
    let mut elements = Vec::new();
    while let Some(item) = pending.pop() {
        if is_no_geometry(item) || !seen.insert(item.id()) || !keep(item)? {
            continue;
        }
        match Element::of(item) {
            Some(element) => elements.push(element),
            None => pending.extend(members(item)?.into_iter().rev()),
        }
    }
    Ok(elements)
}

fn is_no_geometry(item: Instance<'_>) -> bool {
    item.is::<Placement>()
        || item.is::<Direction>()
        || item.is::<Vector>()
        || item.is::<CartesianTransformationOperator>()
        || item.is::<StyledItem>()
        || item.is::<DraughtingCallout>()
        || item.is::<TextLiteral>()
        || item.is::<CompositeText>()
        || item.is::<DefinedSymbol>()
        || item.is::<AnnotationText>()
        || item.is::<AnnotationSymbol>()
        || item.is::<AnnotationFillArea>()
        || item.is::<PlanarExtent>()
        || item.is::<CameraModel>()
        || item.is::<DescriptiveRepresentationItem>()
        || item.is::<ValueRepresentationItem>()
        || (item.is::<MeasureRepresentationItem>() && !item.is::<Curve>())
        || item.read_as::<Ap242>().is::<CoordinatesList>()
}

/// Collects the instances in an aggregate of entities or of a SELECT.
macro_rules! instances {
    ($list:expr) => {
        $list
            .iter()
            .filter_map(|member| {
                member
                    .map(|member| Option::from(member.instance()))
                    .transpose()
            })
            .collect::<Result<Vec<Instance<'_>>, _>>()?
    };
}

fn members(item: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let later = item.read_as::<Composites>();
    Ok(if let Some(set) = item.cast::<GeometricSet>() {
        instances!(set.elements()?)
    } else if let Some(model) = item.cast::<ShellBasedSurfaceModel>() {
        instances!(model.sbsm_boundary()?)
    } else if let Some(model) = item.cast::<FaceBasedSurfaceModel>() {
        instances!(model.fbsm_faces()?)
    } else if let Some(model) = item.cast::<EdgeBasedWireframeModel>() {
        instances!(model.ebwm_boundary()?)
    } else if let Some(set) = item.cast::<ConnectedEdgeSet>() {
        instances!(set.ces_edges()?)
    } else if let Some(path) = item.cast::<Path>() {
        let edges = path.edge_list()?.iter();
        edges
            .map(|edge| Ok(edge?.edge_element()?.instance()))
            .collect::<Result<_>>()?
    } else if let Some(vertex) = item.cast::<VertexPoint>() {
        vec![vertex.vertex_geometry()?.instance()]
    } else if let Some(bound) = item.cast::<VertexLoop>() {
        vec![bound.loop_vertex()?.instance()]
    } else {
        let members = wire_members(later)?.into_iter();
        members
            .map(|member| member.read_as::<AnyEdition>())
            .collect()
    })
}

fn wire_members(item: Instance<'_, Composites>) -> Result<Vec<Instance<'_, Composites>>> {
    if let Some(model) = item.cast::<ShellBasedWireframeModel>() {
        let shells = model.sbwm_boundary()?.to_vec()?;
        Ok(shells.iter().filter_map(|shell| shell.instance()).collect())
    } else if let Some(shell) = item.cast::<WireShell>() {
        let loops = shell.wire_shell_extent()?.iter();
        loops.map(|bound| Ok(bound?.instance())).collect()
    } else if let Some(shell) = item.cast::<VertexShell>() {
        Ok(vec![shell.vertex_shell_extent()?.instance()])
    } else {
        Err(super::unsupported(item.read_as::<AnyEdition>()))
    }
}

/// The faces of a solid, a shell or a face. Anything else has none.
pub(crate) fn faces(element: Element<'_>) -> Result<Vec<Face<'_>>> {
    let mut shells = Vec::new();
    match element {
        Element::Face(face) => return Ok(vec![face]),
        Element::Shell(shell) => shells.push(shell),
        Element::Solid(solid) => {
            shells.push(*solid.require::<ManifoldSolidBrep>()?.outer()?);
            if let Some(hollow) = solid.cast::<BrepWithVoids>() {
                shells.extend(hollow.voids()?.to_vec()?.iter().map(|void| ***void));
            }
        }
        _ => {}
    }
    let mut faces = Vec::new();
    for shell in shells {
        let plain = super::topology::oriented_shell(shell)?.map_or(shell, |(element, _)| element);
        faces.extend(plain.cfs_faces()?.to_vec()?);
    }
    Ok(faces)
}
