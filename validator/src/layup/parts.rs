//! Which tables belong to which part.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_schemas::{Model, entities::ProductDefinition};

use super::read::{Reader, push};
use super::role::{self, ConstituentKind, Role};
use super::{Part, links};
use crate::fault::Result;
use crate::subject::Level;

impl<'m> Reader<'m> {
    /// A part has the tables that it is made from, and those that share its formation.
    pub(super) fn read_parts(&mut self, model: &'m Model) {
        let mut siblings = FxHashMap::default();
        let mut claimed = FxHashSet::default();
        let mut candidates = Vec::new();
        for definition in model.all::<ProductDefinition>() {
            if let Ok(
                Role::Constituent(ConstituentKind::Laminate | ConstituentKind::Part)
                | Role::Uncategorised,
            ) = self.role(definition)
            {
                let own = links::sources(definition).map(|sources| self.only_tables(sources));
                claimed.extend(own.iter().flatten().map(|table| table.instance().id()));
                candidates.push((definition, own));
            }
        }
        for (definition, own) in candidates {
            let tables = own.and_then(|mut tables| {
                let formation = definition.formation()?;
                let shared: &Result<Vec<_>> = siblings
                    .entry(formation.instance().id())
                    .or_insert_with(|| {
                        let all = formation
                            .used_in(ProductDefinition::FORMATION)
                            .collect::<Result<Vec<_>, _>>()?;
                        Ok(self.only_tables(all))
                    });
                // Two views of one product may each name their own tables.
                let names_none = tables.is_empty();
                tables.extend(
                    shared
                        .as_ref()?
                        .iter()
                        .filter(|table| names_none || !claimed.contains(&table.instance().id())),
                );
                Ok(tables)
            });
            if tables.as_ref().map_or(true, |tables| !tables.is_empty()) {
                self.add_part(definition, tables);
            }
        }
    }

    /// Keeps part tables and zone tables.
    fn only_tables(
        &self,
        mut definitions: Vec<ProductDefinition<'m>>,
    ) -> Vec<ProductDefinition<'m>> {
        definitions.retain(|&definition| {
            self.place(Level::Table, definition)
                .or(self.place(Level::Sample, definition))
                .is_some()
        });
        definitions
    }

    fn add_part(
        &mut self,
        definition: ProductDefinition<'m>,
        tables: Result<Vec<ProductDefinition<'m>>>,
    ) {
        let places = |level, tables: &[ProductDefinition<'m>]| {
            let mut seen = FxHashSet::default();
            tables
                .iter()
                .filter_map(|&table| self.place(level, table))
                .filter(|&place| seen.insert(place))
                .collect()
        };
        let part = Part {
            named: role::part(definition),
            zones: places(Level::Sample, tables.as_deref().unwrap_or_default()),
            tables: tables.map(|tables| places(Level::Table, &tables)),
            is_nested: self.place(Level::Ply, definition).is_some_and(|place| {
                self.layup.constituents[place].is(ConstituentKind::Laminate) == Ok(true)
            }),
        };
        let place = push(&mut self.layup.parts, part);
        self.layup
            .places
            .insert((Level::Part, definition.instance().id()), place);
    }
}
