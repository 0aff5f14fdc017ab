//! Which representations make up the shape of a ply, piece or core, and in what role.

use rustc_hash::FxHashMap;
use stepwright_schemas::editions::Composites;
use stepwright_schemas::entities::*;

use super::feature::{COURSE_AND_SECTOR_ASPECTS, Component, Feature, Use, features};
use super::links;
use crate::fault::{Fault, Result};
use crate::names;
use crate::shape::Element;

/// The nominal shape, as laid. A ply may have both a sheet and a body.
#[derive(Clone, Default)]
pub(crate) struct Shape<'m> {
    /// The implicit form: contours on a surface.
    pub(crate) sheet: Option<Sheet<'m>>,
    /// The explicit form: solids or facets.
    pub(crate) body: Option<Component<'m>>,
    /// The facets, which may stand beside an exact body.
    pub(crate) facets: Option<Component<'m>>,
    /// A bevelled core's angle and height, and the sheet that is its base.
    pub(crate) bevelled: Option<(Representation<'m>, Sheet<'m>)>,
    /// Flat patterns, views and manufacturing shapes, which never add to the nominal sums.
    pub(crate) others: Vec<&'m str>,
}

#[derive(Clone)]
pub(crate) struct Sheet<'m> {
    /// Its own items count only for what no other component gives, since they may repeat those.
    pub(crate) defining: Component<'m>,
    pub(crate) surfaces: Vec<Component<'m>>,
    pub(crate) outer: Vec<Component<'m>>,
    pub(crate) cutouts: Vec<Component<'m>>,
}

impl Shape<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.sheet.is_none() && self.body.is_none() && self.bevelled.is_none()
    }
}

/// Reads shapes. It remembers what it found about a representation, which many plies may share.
#[derive(Default)]
pub(super) struct Shapes<'m> {
    linked: FxHashMap<u64, Result<Vec<Representation<'m>>>>,
    uses: FxHashMap<u64, Option<Use>>,
}

impl<'m> Shapes<'m> {
    /// The schema has no entity or category for either, but each has aspects of its own.
    pub(super) fn is_course_or_sector(&self, definition: ProductDefinition<'m>) -> bool {
        let features = features(definition).unwrap_or_default();
        features
            .iter()
            .any(|feature| names::among(feature.name, COURSE_AND_SECTOR_ASPECTS))
    }

    pub(super) fn of(&mut self, owner: ProductDefinition<'m>) -> Result<Shape<'m>> {
        let features: Vec<_> = features(owner)?
            .into_iter()
            .map(|feature| (Use::of(feature.name), feature))
            .collect();
        let mut shape = Shape::default();
        let others = features.iter().filter(|(role, _)| *role == Use::NotNominal);
        shape.others = others.map(|(_, feature)| feature.name).collect();

        let (mut sheets, mut solids, mut meshes) = (Vec::new(), Vec::new(), Vec::new());
        for &(role, Feature { component, .. }) in &features {
            let Use::Whole(rank) = role else { continue };
            if component
                .representation
                .read_as::<Composites>()
                .is::<BeveledSheetRepresentation>()
            {
                shape.bevelled = Some((
                    component.representation,
                    self.base_of(component.representation, &features)?,
                ));
                continue;
            }
            match Form::of(component)? {
                Form::Solid => solids.push(((rank, 0), component)),
                Form::Facets => meshes.push(((rank, 0), component)),
                Form::Sheet => sheets.push(((rank, 0), component)),
                Form::Empty if rank < 3 => sheets.push(((rank, 1), component)),
                Form::Empty => {}
            }
        }
        shape.facets = best(owner, meshes)?;
        shape.body = best(owner, solids)?.or(shape.facets);
        let outline = features
            .iter()
            .find(|(role, _)| *role == Use::Outer)
            .map(|(_, feature)| feature.component);
        let is_only_shape = shape.others.is_empty() && sheets.len() <= 1;
        let defining = best(owner, sheets)?.or(outline.filter(|_| is_only_shape));
        if let Some(defining) = defining.filter(|_| shape.bevelled.is_none()) {
            shape.sheet = Some(self.sheet(defining, &features, is_only_shape)?);
        }
        Ok(shape)
    }

    fn base_of(
        &mut self,
        bevelled: Representation<'m>,
        features: &[(Use, Feature<'m>)],
    ) -> Result<Sheet<'m>> {
        let linked = self.linked(bevelled)?;
        let base = linked.into_iter().find(|other| {
            other
                .read_as::<Composites>()
                .is::<CompositeSheetRepresentation>()
        });
        let base =
            base.ok_or_else(|| Fault::at(bevelled.instance(), "is related to no composite sheet"))?;
        self.sheet(Component::whole(base), features, true)
    }

    /// Relationships say which components belong to which of a ply's shapes; their aspects say
    /// what they are. A ply with one shape can do without the relationships.
    fn sheet(
        &mut self,
        defining: Component<'m>,
        features: &[(Use, Feature<'m>)],
        is_only_shape: bool,
    ) -> Result<Sheet<'m>> {
        let is_component = |role: &Use| matches!(role, Use::Surface | Use::Outer | Use::Cutouts);
        let own: Vec<_> = features
            .iter()
            .filter(|(role, _)| is_component(role))
            .map(|&(role, feature)| (role, feature.component))
            .collect();
        let mut roles = FxHashMap::<_, Vec<_>>::default();
        for &(role, component) in &own {
            roles
                .entry(component.representation.instance().id())
                .or_default()
                .push((role, component));
        }
        let linked = self.linked(defining.representation)?;
        let mut components: Vec<_> = linked
            .iter()
            .filter_map(|other| roles.remove(&other.instance().id()))
            .flatten()
            .collect();
        if components.is_empty() && is_only_shape {
            components = own;
        } else {
            components.extend(
                roles
                    .remove(&defining.representation.instance().id())
                    .unwrap_or_default(),
            );
        }
        // A shared component, such as the tool's surface, may have its aspect on another shape.
        let lacking: Vec<_> = [Use::Surface, Use::Outer, Use::Cutouts]
            .into_iter()
            .filter(|&role| features.iter().all(|(own, _)| *own != role))
            .collect();
        let lacks_outline = lacking.contains(&Use::Outer);
        for other in linked {
            let role = self
                .use_elsewhere(other)
                .filter(|role| lacking.contains(role) && (*role == Use::Surface || lacks_outline));
            components.extend(role.map(|role| (role, Component::whole(other))));
        }
        let with = |wanted| {
            components
                .iter()
                .filter(|(role, _)| *role == wanted)
                .map(|&(_, component)| component)
                .collect()
        };
        Ok(Sheet {
            defining,
            surfaces: with(Use::Surface),
            outer: with(Use::Outer),
            cutouts: with(Use::Cutouts),
        })
    }

    fn linked(&mut self, defining: Representation<'m>) -> Result<Vec<Representation<'m>>> {
        let linked = self
            .linked
            .entry(defining.instance().id())
            .or_insert_with(|| {
                let mut others = links::relationships(defining)
                    .map(|link| Ok(link?.1))
                    .collect::<Result<Vec<_>>>()?;
                others.sort_by_key(|other| other.instance().id());
                others.dedup_by_key(|other| other.instance().id());
                Ok(others)
            });
        linked.clone()
    }

    fn use_elsewhere(&mut self, representation: Representation<'m>) -> Option<Use> {
        *self
            .uses
            .entry(representation.instance().id())
            .or_insert_with(|| {
                representation
                    .used_in(PropertyDefinitionRepresentation::USED_REPRESENTATION)
                    .flatten()
                    .find_map(|link| {
                        let owner = link.definition().ok()?;
                        let through_property = || {
                            owner
                                .cast::<PropertyDefinition>()?
                                .definition()
                                .ok()?
                                .cast::<ShapeAspect>()
                        };
                        Some(Use::of(
                            owner
                                .cast::<ShapeAspect>()
                                .or_else(through_property)?
                                .name()
                                .ok()?,
                        ))
                    })
            })
    }
}

/// What a defining representation holds.
enum Form {
    Solid,
    Facets,
    Sheet,
    Empty,
}

impl Form {
    fn of(component: Component<'_>) -> Result<Self> {
        if component
            .representation
            .read_as::<Composites>()
            .is::<CompositeSheetRepresentation>()
        {
            return Ok(Self::Sheet);
        }
        let elements = component.elements()?;
        let has = |test: fn(&Element<'_>) -> bool| elements.iter().any(test);
        Ok(
            if has(|element| matches!(element, Element::Solid(_) | Element::Mapped(_))) {
                Self::Solid
            } else if has(|element| matches!(element, Element::Tessellated(_))) {
                Self::Facets
            } else if has(|element| !matches!(element, Element::Point(_))) {
                Self::Sheet
            } else {
                Self::Empty
            },
        )
    }
}

/// The candidate of the lowest rank. Two of equal rank leave the shape open.
fn best<'m>(
    owner: ProductDefinition<'m>,
    mut candidates: Vec<((u8, u8), Component<'m>)>,
) -> Result<Option<Component<'m>>> {
    candidates.sort_by_key(|&(rank, component)| (rank, component.id()));
    candidates.dedup_by_key(|(_, component)| component.id());
    match candidates[..] {
        [(first, _), (second, _), ..] if first == second => {
            Err(Fault::at(owner.instance(), "has several nominal shapes"))
        }
        _ => Ok(candidates.first().map(|&(_, component)| component)),
    }
}
