//! From typed views to a [`Layup`]. Nothing here recurses, and each link is followed once.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_schemas::{Model, entities::*, with_edition};

use super::conventions::Conventions;
use super::orientation::Orientations;
use super::role::{self, ConstituentKind, Role, TableKind};
use super::shape::Shapes;
use super::{Chain, Constituent, Layup, Material, Sequence, Shape, Table, Zone, links};
use crate::fault::{Fault, Result};
use crate::material;
use crate::subject::Level;

impl<'m> Layup<'m> {
    pub(crate) fn read(model: &'m Model) -> Self {
        let mut reader = Reader::default();
        let mut orientations =
            Orientations::new(with_edition!(model.edition(), E => E::ORIENTATIONS));
        for definition in model.all::<ProductDefinition>() {
            reader.enter(definition);
        }
        reader.read_tables(&mut orientations);
        reader.read_zones();
        reader.read_constituents(&mut orientations);
        reader.read_parts(model);
        let mut layup = reader.layup;
        layup.rosettes = orientations.into_rosettes();
        layup.finish();
        layup
    }

    fn finish(&mut self) {
        for (place, rosette) in self.rosettes.iter().enumerate() {
            self.places
                .insert((Level::Rosette, rosette.basis.instance().id()), place);
        }
        self.mark_laid();
        for (place, constituent) in self.constituents.iter().enumerate() {
            match constituent.material {
                Ok(Some(material)) => self.materials[material].users.push(place),
                Ok(None) => {}
                Err(_) => self.unknown_material.push(place),
            }
            match constituent.rosette() {
                Ok(Some(rosette)) => self.rosettes[rosette].users.push(place),
                Ok(None) => {}
                Err(_) => self.unknown_rosette.push(place),
            }
            if constituent.level() != Level::Part
                || constituent.is_laid && constituent.is(ConstituentKind::Laminate) == Ok(true)
            {
                self.held.insert(constituent.named.id());
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Reader<'m> {
    pub(super) layup: Layup<'m>,
    roles: FxHashMap<u64, Result<Role>>,
}

impl<'m> Reader<'m> {
    pub(super) fn role(&self, definition: ProductDefinition<'m>) -> Result<Role> {
        self.roles
            .get(&definition.instance().id())
            .cloned()
            .unwrap_or_else(|| Role::of(definition))
    }

    pub(super) fn place(&self, level: Level, definition: ProductDefinition<'m>) -> Option<usize> {
        self.layup.place(level, definition.instance().id())
    }

    /// Gives a definition its place, so that links to it can be resolved.
    fn enter(&mut self, definition: ProductDefinition<'m>) {
        let role = Role::of(definition);
        let id = definition.instance().id();
        self.roles.insert(id, role.clone());
        let layup = &mut self.layup;
        let named = || role::named(definition);
        let (level, place) = match role {
            Ok(Role::Table(kind)) => (
                Level::Table,
                push(
                    &mut layup.tables,
                    Table {
                        named: named(),
                        kind,
                        chain: Chain::default(),
                        rosettes: Vec::new(),
                    },
                ),
            ),
            Ok(Role::Sequence(kind)) => (
                Level::Sequence,
                push(
                    &mut layup.sequences,
                    Sequence {
                        named: named(),
                        kind,
                        members: Ok(Vec::new()),
                    },
                ),
            ),
            Ok(Role::Zone(kind)) => (
                Level::Sample,
                push(
                    &mut layup.zones,
                    Zone {
                        named: named(),
                        kind,
                        members: Chain::default(),
                    },
                ),
            ),
            Ok(Role::Indicator) => (Level::Indicator, push(&mut layup.indicators, named())),
            Ok(Role::Material) => (Level::Material, self.material(definition)),
            Ok(
                Role::Constituent(ConstituentKind::Laminate | ConstituentKind::Part)
                | Role::Uncategorised,
            )
            | Err(_) => return,
            Ok(Role::Constituent(kind)) => (Level::Ply, self.constituent(definition, Ok(kind))),
        };
        self.layup.places.insert((level, id), place);
        self.layup.held.insert(id);
    }

    fn material(&mut self, definition: ProductDefinition<'m>) -> usize {
        let Layup {
            places,
            materials,
            held,
            ..
        } = &mut self.layup;
        let id = definition.instance().id();
        held.insert(id);
        *places
            .entry((Level::Material, id))
            .or_insert_with(|| push(materials, Material::read(definition)))
    }

    /// The place of a constituent, whose details are read later.
    pub(super) fn constituent(
        &mut self,
        definition: ProductDefinition<'m>,
        kind: Result<ConstituentKind>,
    ) -> usize {
        let Layup {
            places,
            constituents,
            ..
        } = &mut self.layup;
        *places
            .entry((Level::Ply, definition.instance().id()))
            .or_insert_with(|| {
                let constituent = Constituent {
                    named: role::named(definition),
                    kind,
                    is_laid: false,
                    material: Ok(None),
                    thickness: Ok(None),
                    orientation: Ok(None),
                    shape: Ok(Shape::default()),
                    pieces: Chain::default(),
                };
                push(constituents, constituent)
            })
    }

    /// The place of something that a layer holds. With no category, it is taken for `usual`.
    pub(super) fn member(
        &mut self,
        definition: ProductDefinition<'m>,
        usual: ConstituentKind,
    ) -> usize {
        let kind = self.role(definition).and_then(|role| match role {
            Role::Constituent(kind) => Ok(kind),
            Role::Uncategorised => Ok(usual),
            Role::Table(_) => Ok(ConstituentKind::Laminate),
            Role::Material => Ok(ConstituentKind::Part),
            Role::Sequence(_) | Role::Zone(_) | Role::Indicator => Err(Fault::at(
                definition.instance(),
                "cannot be laid in a layer",
            )),
        });
        self.constituent(definition, kind)
    }

    fn read_tables(&mut self, orientations: &mut Orientations<'m>) {
        let successors: Vec<_> = (0..self.layup.sequences.len())
            .map(|place| self.read_sequence(place))
            .collect();
        for place in 0..self.layup.tables.len() {
            let table = self.layup.tables[place].named.definition;
            let sequences = &self.layup.sequences;
            let chain = Chain::follow(table, self.first_sequences(table), |at| {
                (sequences[at].named.definition, successors[at].clone())
            });
            let table = &mut self.layup.tables[place];
            table.chain = chain;
            table.rosettes = orientations.declared_by(table.named.definition);
        }
    }

    fn first_sequences(&self, table: ProductDefinition<'m>) -> Result<Vec<usize>> {
        let mut first = Vec::new();
        for usage in links::usages(table)? {
            let child = usage.child?;
            match self.role(child)? {
                Role::Zone(_) | Role::Indicator => {}
                _ => first.push(self.place(Level::Sequence, child).ok_or_else(|| {
                    Fault::at(
                        table.instance(),
                        format_args!("uses {}, which is no sequence", child.instance()),
                    )
                })?),
            }
        }
        Ok(first)
    }

    /// Fills in a sequence's members, and returns the sequences that follow it.
    fn read_sequence(&mut self, place: usize) -> Result<Vec<usize>> {
        let Sequence {
            ref named, kind, ..
        } = self.layup.sequences[place];
        let usual = match kind {
            TableKind::PlyLaminate => ConstituentKind::Ply,
            TableKind::CompositeAssembly => ConstituentKind::Part,
        };
        let children = links::usages(named.definition).and_then(|usages| {
            usages
                .into_iter()
                .map(|usage| usage.child)
                .collect::<Result<Vec<_>>>()
        });
        let mut successors = Vec::new();
        let members = children.map(|children| {
            let mut members = Vec::new();
            for child in children {
                match self.place(Level::Sequence, child) {
                    Some(next) => successors.push(next),
                    None if matches!(self.role(child), Ok(Role::Zone(_) | Role::Indicator)) => {}
                    None => members.push(self.member(child, usual)),
                }
            }
            self.layup.sort_by_name(&mut members);
            members.dedup();
            members
        });
        self.layup.sequences[place].members = members;
        self.layup.sequences[place].members.as_ref()?;
        Ok(successors)
    }

    fn read_constituents(&mut self, orientations: &mut Orientations<'m>) {
        let zone_labels = self.zone_labels();
        let mut shapes = Shapes::default();
        let declared = self.rosettes_of_members();
        // Reading a ply may add pieces to the end.
        let mut place = 0;
        while let Some(constituent) = self.layup.constituents.get(place) {
            let definition = constituent.named.definition;
            if constituent.level() != Level::Part {
                let pieces = match constituent.kind {
                    Ok(ConstituentKind::Ply) => {
                        self.read_pieces(definition, &zone_labels, &mut shapes)
                    }
                    _ => Chain::default(),
                };
                let material = links::sources(definition)
                    .map(|sources| Some(self.material(*sources.first()?)));
                let nearby = declared
                    .get(&place)
                    .map_or(&[][..], |&table| &self.layup.tables[table].rosettes);
                let orientation = orientations.of(definition, nearby);
                let constituent = &mut self.layup.constituents[place];
                constituent.pieces = pieces;
                constituent.material = material;
                constituent.orientation = orientation;
                constituent.thickness = links::thickness(definition);
                constituent.shape = shapes.of(definition);
            }
            place += 1;
        }
    }

    /// For each member, the table whose rosettes it is expected to use.
    fn rosettes_of_members(&self) -> FxHashMap<usize, usize> {
        let mut tables = FxHashMap::default();
        for (place, table) in self.layup.tables.iter().enumerate() {
            let members = table
                .chain
                .found
                .iter()
                .flat_map(|&sequence| self.layup.sequences[sequence].members.iter().flatten());
            tables.extend(members.map(|&member| (member, place)));
        }
        tables
    }

    fn read_pieces(
        &mut self,
        ply: ProductDefinition<'m>,
        zone_labels: &FxHashSet<&str>,
        shapes: &mut Shapes<'m>,
    ) -> Chain {
        let first = self.pieces_under(ply, zone_labels, shapes);
        Chain::follow(ply, first, |at| {
            let piece = self.layup.constituents[at].named.definition;
            (piece, self.pieces_under(piece, zone_labels, shapes))
        })
    }

    /// Zones chain from ply to ply with the same entity, so only the child tells a piece.
    fn pieces_under(
        &mut self,
        parent: ProductDefinition<'m>,
        zone_labels: &FxHashSet<&str>,
        shapes: &mut Shapes<'m>,
    ) -> Result<Vec<usize>> {
        let mut pieces = Vec::new();
        for usage in links::usages(parent)? {
            let (child, role) = match usage.child.and_then(|child| Ok((child, self.role(child)?))) {
                Err(_) if zone_labels.contains(usage.description) => continue,
                read => read?,
            };
            let is_piece = match role {
                Role::Constituent(ConstituentKind::Piece) => true,
                Role::Constituent(ConstituentKind::Part) | Role::Uncategorised => {
                    shapes.is_course_or_sector(child)
                }
                _ => false,
            };
            if is_piece {
                pieces.push(self.constituent(child, Ok(ConstituentKind::Piece)));
            }
        }
        Ok(pieces)
    }
}

impl<'m> Material<'m> {
    fn read(definition: ProductDefinition<'m>) -> Self {
        let density = match material::density(definition) {
            Err(fault) if fault.is_absence() => Ok(None),
            density => density.map(Some),
        };
        Self {
            named: role::named(definition),
            density,
            thickness: links::named_thickness(definition),
            users: Vec::new(),
        }
    }
}

/// Adds an element, and returns its place.
pub(super) fn push<T>(list: &mut Vec<T>, element: T) -> usize {
    list.push(element);
    list.len() - 1
}
