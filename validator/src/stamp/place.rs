//! What a subject's properties hang on, and the context that their values are in.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use stepwright_schemas::editions::SinceAp242e2;
use stepwright_schemas::{Instance, Ref, entities::*};

use crate::catalogue::Practice;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::layup::Layup;
use crate::product;
use crate::stored::representations;
use crate::subject::{Level, Subject};
use crate::units::Units;

/// What new values hang on.
#[derive(Clone, Copy)]
pub(super) enum Host {
    /// A validation property that is there already.
    Definition(Ref<PropertyDefinition<'static>>),
    Product(Ref<ProductDefinition<'static>>),
    Shape(Ref<ProductDefinitionShape<'static>>),
    Usage(Ref<ProductDefinitionRelationship<'static>>),
    Rosette(Ref<ItemIdentifiedRepresentationUsage<'static>>),
    /// A rosette that no usage names yet (composite practice, clause 4.5).
    BareRosette {
        definition: Ref<PropertyDefinition<'static>>,
        basis: Ref<Representation<'static>>,
        item: Ref<RepresentationItem<'static>>,
    },
}

/// A three-dimensional context and its unit of length.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub(super) context: Ref<RepresentationContext<'static>>,
    pub(super) unit: Ref<NamedUnit<'static>>,
    pub(super) millimetres: f64,
}

impl Space {
    fn of(context: RepresentationContext<'_>) -> Option<Self> {
        let dimension = context
            .cast::<GeometricRepresentationContext>()?
            .coordinate_space_dimension()
            .ok()?;
        let units = context.cast::<GlobalUnitAssignedContext>()?.units().ok()?;
        let unit = units
            .iter()
            .find_map(|unit| unit.ok()?.cast::<LengthUnit>())?;
        let millimetres = Units::of_context(context).ok()?.length;
        (dimension.0 == 3).then(|| Self {
            context: Ref::to(context),
            unit: Ref::to(*unit),
            millimetres,
        })
    }

    fn of_representation(representation: Representation<'_>) -> Option<Self> {
        Self::of(representation.context_of_items().ok()?)
    }
}

pub(super) struct Places<'a, 'm> {
    context: &'a Context<'m>,
    /// The composite part that each thing of a layup lies in.
    parts: FxHashMap<u64, ProductDefinition<'m>>,
    /// For a subject that has no coordinates of its own.
    any_space: Option<Space>,
}

impl<'a, 'm> Places<'a, 'm> {
    pub(super) fn new(context: &'a Context<'m>) -> Self {
        let any_space = context
            .model()
            .all::<RepresentationContext>()
            .find_map(Space::of);
        Self {
            context,
            parts: parts(context.layup()),
            any_space,
        }
    }

    /// Earlier editions allow no property of an item in a representation.
    pub(super) fn allows(&self, level: Level) -> bool {
        level != Level::Rosette || self.context.model().is::<SinceAp242e2>()
    }

    /// The place that the practices give a subject's properties.
    pub(super) fn host(&self, subject: &Subject<'m>, practice: Practice) -> Result<Host> {
        let owner = subject.instance;
        if subject.level == Level::Rosette {
            return self.rosette(subject);
        }
        if practice == Practice::Geometric {
            let shapes = product::shape_definitions(owner)?;
            let has_geometry =
                |shape: &&ProductDefinitionShape<'_>| representations(***shape).next().is_some();
            if let Some(&shape) = shapes.iter().find(has_geometry).or(shapes.first()) {
                return Ok(Host::Shape(Ref::to(shape)));
            }
        }
        Ok(match owner.cast::<ProductDefinitionRelationship>() {
            Some(usage) => Host::Usage(Ref::to(usage)),
            None => Host::Product(Ref::to(owner.require::<ProductDefinition>()?)),
        })
    }

    fn rosette(&self, subject: &Subject<'m>) -> Result<Host> {
        let layup = self.context.layup();
        let rosette = &layup.rosettes[layup.place_of(subject)?];
        let (basis, &(_, item)) = (rosette.basis, rosette.item.as_ref()?);
        // The schema allows one usage of an item in a representation.
        if let Some(usage) = basis
            .used_in(ItemIdentifiedRepresentationUsage::USED_REPRESENTATION)
            .next()
        {
            return Ok(Host::Rosette(Ref::to(usage?)));
        }
        let links = basis.used_in(PropertyDefinitionRepresentation::USED_REPRESENTATION);
        let definition = links
            .flatten()
            .find_map(|link| link.definition().ok()?.cast::<PropertyDefinition>());
        let definition =
            definition.ok_or_else(|| Fault::at(basis.instance(), "is declared by no table"))?;
        Ok(Host::BareRosette {
            definition: Ref::to(definition),
            basis: Ref::to(basis),
            item: Ref::to(item),
        })
    }

    /// The context of the shape whose coordinates the subject's points are in.
    pub(super) fn space(
        &self,
        subject: &Subject<'m>,
        stored: Option<PropertyDefinition<'m>>,
    ) -> Result<Space> {
        let of_stored = || {
            representations(stored?)
                .flatten()
                .find_map(Space::of_representation)
        };
        let of_product = || {
            let shapes = product::shapes(self.context, self.product(subject.instance)?).ok()?;
            Space::of_representation(shapes.first()?.representation)
        };
        let own = match subject.level {
            Level::Geometry => of_stored().or_else(of_product),
            _ => of_product().or_else(of_stored),
        };
        own.or(self.any_space)
            .ok_or_else(|| Fault::new("the file has no 3D context with a unit of length"))
    }

    fn product(&self, subject: Instance<'m>) -> Option<ProductDefinition<'m>> {
        match subject.cast::<NextAssemblyUsageOccurrence>() {
            Some(usage) => product::parent(usage).ok(),
            None => self
                .parts
                .get(&subject.id())
                .copied()
                .or_else(|| product::behind(subject)),
        }
    }
}

fn parts<'m>(layup: &Layup<'m>) -> FxHashMap<u64, ProductDefinition<'m>> {
    let mut parts = FxHashMap::default();
    for top in layup.top_parts() {
        let mut pending = vec![top.named.id()];
        while let Some(id) = pending.pop() {
            if let Entry::Vacant(entry) = parts.entry(id) {
                entry.insert(top.named.definition);
                pending.extend(contents(layup, id));
            }
        }
    }
    parts
}

/// The ids of what a thing of a layup holds.
fn contents(layup: &Layup<'_>, id: u64) -> Vec<u64> {
    let constituent = |&place: &usize| layup.constituents[place].named.id();
    let mut ids = Vec::new();
    if let Some(part) = layup
        .place(Level::Part, id)
        .map(|place| &layup.parts[place])
    {
        ids.extend(
            part.tables
                .iter()
                .flatten()
                .map(|&place| layup.tables[place].named.id()),
        );
        ids.extend(
            part.zones
                .iter()
                .map(|&place| layup.zones[place].named.id()),
        );
    }
    if let Some(table) = layup
        .place(Level::Table, id)
        .map(|place| &layup.tables[place])
    {
        ids.extend(
            table
                .chain
                .found
                .iter()
                .map(|&place| layup.sequences[place].named.id()),
        );
        ids.extend(
            table
                .rosettes
                .iter()
                .map(|&place| layup.rosettes[place].basis.instance().id()),
        );
    }
    if let Some(sequence) = layup.place(Level::Sequence, id) {
        ids.extend(
            layup.sequences[sequence]
                .members
                .iter()
                .flatten()
                .map(constituent),
        );
    }
    if let Some(ply) = layup.place(Level::Ply, id) {
        ids.extend(layup.constituents[ply].pieces.found.iter().map(constituent));
    }
    ids
}
