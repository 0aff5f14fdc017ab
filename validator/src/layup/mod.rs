//! The composite structure of a file, as plain values.
//!
//! Whatever a fault can spoil is a `Result` of its own, so the rest stays usable. Things refer to
//! each other by their place in the vectors of [`Layup`].

mod chain;
mod conventions;
mod feature;
pub(crate) mod indicator;
mod links;
mod orientation;
mod parts;
mod read;
mod role;
mod shape;
mod stack;
mod zone;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_schemas::Instance;
use stepwright_schemas::entities::{ProductDefinition, Representation};

pub(crate) use chain::Chain;
pub(crate) use feature::{Component, Feature, features};
pub(crate) use links::{NamedMeasure, measures, neighbours, thickness};
pub(crate) use orientation::{Orientation, Rosette, RosetteKind};
pub(crate) use role::{ConstituentKind, TableKind, ZoneKind};
pub(crate) use shape::{Shape, Sheet};
pub(crate) use stack::Stack;

use crate::fault::{Fault, Result};
use crate::subject::{Level, Subject};

#[derive(Default)]
pub(crate) struct Layup<'m> {
    pub(crate) parts: Vec<Part<'m>>,
    pub(crate) tables: Vec<Table<'m>>,
    pub(crate) sequences: Vec<Sequence<'m>>,
    pub(crate) constituents: Vec<Constituent<'m>>,
    pub(crate) materials: Vec<Material<'m>>,
    pub(crate) rosettes: Vec<Rosette<'m>>,
    pub(crate) zones: Vec<Zone<'m>>,
    pub(crate) indicators: Vec<Named<'m>>,
    /// The first thing found that holds itself through nested laminates.
    pub(crate) nested_in_itself: Option<Subject<'m>>,
    /// The place of an instance in the vector of its level.
    places: FxHashMap<(Level, u64), usize>,
    held: FxHashSet<u64>,
    representations: OnceCell<FxHashSet<u64>>,
    /// Why a ply that no table reaches may yet belong to one.
    incomplete: Option<Fault>,
    /// The constituents whose material, or rosette, cannot be read, and so may be any.
    unknown_material: Vec<usize>,
    unknown_rosette: Vec<usize>,
}

/// A product definition and what to call it.
#[derive(Clone)]
pub(crate) struct Named<'m> {
    pub(crate) definition: ProductDefinition<'m>,
    pub(crate) name: String,
}

/// A product that has laminate tables: a composite part, or a laminate nested in one.
pub(crate) struct Part<'m> {
    pub(crate) named: Named<'m>,
    pub(crate) tables: Result<Vec<usize>>,
    pub(crate) zones: Vec<usize>,
    pub(crate) is_nested: bool,
}

pub(crate) struct Table<'m> {
    pub(crate) named: Named<'m>,
    pub(crate) kind: TableKind,
    pub(crate) chain: Chain,
    /// The rosettes that the table declares.
    pub(crate) rosettes: Vec<usize>,
}

pub(crate) struct Sequence<'m> {
    pub(crate) named: Named<'m>,
    pub(crate) kind: TableKind,
    /// Constituents, by name: their order means nothing.
    pub(crate) members: Result<Vec<usize>>,
}

/// A ply, a piece of one, a core, or whatever else a sequence holds.
pub(crate) struct Constituent<'m> {
    pub(crate) named: Named<'m>,
    pub(crate) kind: Result<ConstituentKind>,
    /// Whether a part's table leads to it.
    pub(crate) is_laid: bool,
    pub(crate) material: Result<Option<usize>>,
    /// In millimetres.
    thickness: Result<Option<f64>>,
    pub(crate) orientation: Result<Option<Orientation>>,
    pub(crate) shape: Result<Shape<'m>>,
    pub(crate) pieces: Chain,
}

pub(crate) struct Material<'m> {
    pub(crate) named: Named<'m>,
    /// In kilograms per cubic millimetre.
    pub(crate) density: Result<Option<f64>>,
    /// That of one ply, in millimetres.
    thickness: Result<Option<f64>>,
    /// The constituents made from it, laid or not.
    users: Vec<usize>,
}

/// The stack at a point or in an area.
pub(crate) struct Zone<'m> {
    pub(crate) named: Named<'m>,
    pub(crate) kind: ZoneKind,
    pub(crate) members: Chain,
}

impl<'m> Named<'m> {
    pub(crate) fn id(&self) -> u64 {
        self.definition.instance().id()
    }

    pub(crate) fn subject(&self, level: Level) -> Subject<'m> {
        Subject {
            level,
            instance: self.definition.instance(),
            name: self.name.clone(),
        }
    }
}

impl<'m> Constituent<'m> {
    pub(crate) fn is(&self, kind: ConstituentKind) -> Result<bool> {
        Ok(*self.kind.as_ref()? == kind)
    }

    pub(crate) fn level(&self) -> Level {
        match self.kind {
            Ok(ConstituentKind::Core) => Level::Core,
            Ok(ConstituentKind::Piece) => Level::Piece,
            Ok(ConstituentKind::Laminate | ConstituentKind::Part) => Level::Part,
            _ => Level::Ply,
        }
    }

    pub(crate) fn subject(&self) -> Subject<'m> {
        self.named.subject(self.level())
    }

    pub(crate) fn rosette(&self) -> Result<Option<usize>> {
        self.orientation
            .as_ref()?
            .as_ref()
            .map_or(Ok(None), |orientation| orientation.rosette.clone())
    }
}

impl Zone<'_> {
    /// The percentage of each member, in their order. Files give fractions or hundreds.
    pub(crate) fn percentages(&self, layup: &Layup<'_>) -> Result<Vec<f64>> {
        if self.kind != ZoneKind::Percentage {
            return Ok(Vec::new());
        }
        let share = |&member: &usize| {
            let definition = layup.constituents[member].named.definition;
            let ratios = measures(definition, NamedMeasure::is_ratio)?;
            crate::units::number(
                ratios
                    .first()
                    .ok_or_else(|| Fault::at(definition.instance(), "has no percentage"))?
                    .measure,
            )
        };
        let shares = self
            .members
            .all()?
            .iter()
            .map(share)
            .collect::<Result<Vec<_>>>()?;
        let scale = if shares.iter().all(|&share| share <= 1.0) {
            100.0
        } else {
            1.0
        };
        Ok(shares.into_iter().map(|share| share * scale).collect())
    }
}

impl<'m> Layup<'m> {
    /// Whether a product definition belongs to a layup, and so is no node of an assembly.
    pub(crate) fn holds(&self, id: u64) -> bool {
        self.held.contains(&id)
    }

    /// The place of an instance among the things of a level.
    pub(crate) fn place(&self, level: Level, id: u64) -> Option<usize> {
        let shelf = if matches!(level, Level::Core | Level::Piece) {
            Level::Ply
        } else {
            level
        };
        self.places.get(&(shelf, id)).copied()
    }

    /// The place of a subject among the things of its level.
    pub(crate) fn place_of(&self, subject: &Subject<'_>) -> Result<usize> {
        self.place(subject.level, subject.id())
            .ok_or_else(|| Fault::absent(format_args!("{subject} belongs to no layup")))
    }

    /// What a composite property is about, given the instance that it hangs on.
    pub(crate) fn subject(&self, owner: Instance<'m>) -> Result<Subject<'m>> {
        if let Some(basis) = orientation::described_rosette(owner)? {
            let rosette = self
                .place(Level::Rosette, basis.instance().id())
                .map(|place| &self.rosettes[place]);
            return rosette
                .map(Rosette::subject)
                .ok_or_else(|| Fault::at(basis.instance(), "is no rosette of a table or ply"));
        }
        let definition = owner.require::<ProductDefinition>()?;
        let at = |level| self.place(level, owner.id());
        Ok(if let Some(place) = at(Level::Table) {
            self.tables[place].named.subject(Level::Table)
        } else if let Some(place) = at(Level::Sequence) {
            self.sequences[place].named.subject(Level::Sequence)
        } else if let Some(place) = at(Level::Sample) {
            self.zones[place].named.subject(Level::Sample)
        } else if let Some(place) = at(Level::Material) {
            self.materials[place].named.subject(Level::Material)
        } else if let Some(place) =
            at(Level::Ply).filter(|&place| self.constituents[place].level() != Level::Part)
        {
            self.constituents[place].kind.as_ref()?;
            self.constituents[place].subject()
        } else {
            role::Role::of(definition)?;
            role::part(definition).subject(Level::Part)
        })
    }

    /// Everything that composite properties describe, wholes before their parts.
    pub(crate) fn subjects(&self) -> Vec<Subject<'m>> {
        let mut subjects = Vec::new();
        subjects.extend(self.top_parts().map(|part| part.named.subject(Level::Part)));
        subjects.extend(
            self.tables
                .iter()
                .map(|table| table.named.subject(Level::Table)),
        );
        subjects.extend(
            self.sequences
                .iter()
                .map(|sequence| sequence.named.subject(Level::Sequence)),
        );
        let laid = self
            .constituents
            .iter()
            .filter(|constituent| constituent.is_laid);
        subjects.extend(
            laid.map(Constituent::subject)
                .filter(|subject| subject.level != Level::Part),
        );
        subjects.extend(self.rosettes.iter().map(Rosette::subject));
        let used = self
            .materials
            .iter()
            .filter(|material| !material.users.is_empty());
        subjects.extend(used.map(|material| material.named.subject(Level::Material)));
        subjects.extend(
            self.zones
                .iter()
                .map(|zone| zone.named.subject(Level::Sample)),
        );
        subjects
    }

    /// A ply's own thickness in millimetres, or else the one that its material states.
    pub(crate) fn thickness(&self, ply: &Constituent<'_>) -> Result<Option<f64>> {
        match (ply.thickness.clone()?, &ply.material) {
            (None, Ok(Some(material))) => self.materials[*material].thickness.clone(),
            (own, _) => Ok(own),
        }
    }

    fn sort_by_name(&self, constituents: &mut [usize]) {
        constituents.sort_by_key(|&place| (&self.constituents[place].named.name, place));
    }

    /// The composite parts that are not themselves laid in another.
    pub(crate) fn top_parts(&self) -> impl Iterator<Item = &Part<'m>> {
        let has_composites = !(self.tables.is_empty() && self.zones.is_empty());
        self.parts
            .iter()
            .filter(move |part| has_composites && !part.is_nested)
    }

    /// Whether a representation is a layup's own, and so no geometry of the part. A basis surface
    /// is not, since the part may have that surface too.
    pub(crate) fn owns(&self, representation: Representation<'_>) -> bool {
        let owned = self.representations.get_or_init(|| {
            let constituents = self
                .constituents
                .iter()
                .map(|constituent| &constituent.named)
                .filter(|named| self.holds(named.id()));
            let tables = self
                .tables
                .iter()
                .map(|table| &table.named)
                .chain(self.zones.iter().map(|zone| &zone.named));
            let all = constituents
                .chain(tables)
                .chain(&self.indicators)
                .flat_map(|named| features(named.definition).unwrap_or_default());
            all.filter(|feature| !feature.is_basis_surface())
                .map(|feature| feature.component.representation.instance().id())
                .collect()
        });
        owned.contains(&representation.instance().id())
    }
}
