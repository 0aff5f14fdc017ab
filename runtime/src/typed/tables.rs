//! The static description of a merged schema, as the generator writes it.
//!
//! Entities and attributes are numbered by their place in these tables. A set of editions is a
//! bit mask over [`Schema::editions`].

use super::Edition;

/// Every edition, entity and attribute of one generated module.
#[derive(Debug)]
pub struct Schema {
    pub editions: &'static [Edition],
    /// Sorted by name.
    pub entities: &'static [EntityTable],
    pub attributes: &'static [&'static str],
}

/// One entity, across the editions.
#[derive(Debug)]
pub struct EntityTable {
    /// In upper case, as in a file.
    pub name: &'static str,
    /// Whether its presence in a file counts as evidence of the edition.
    pub telling: bool,
    /// The editions in which it has no instances but those of its subtypes.
    pub abstract_in: u32,
    /// One for each group of editions that declare it alike.
    pub declarations: &'static [Declaration],
}

/// How some editions declare an entity.
#[derive(Debug)]
pub struct Declaration {
    pub editions: u32,
    pub supertypes: &'static [u16],
    /// Its own explicit attributes, in order.
    pub attributes: &'static [u16],
    /// Those of them that are OPTIONAL.
    pub optional: &'static [u16],
    /// Inherited OPTIONAL attributes that it makes mandatory.
    pub mandatory: &'static [u16],
    /// Inherited attributes that it derives, which a file writes as `*`.
    pub derived: &'static [u16],
}

/// The members of a flattened SELECT.
#[derive(Debug)]
pub struct SelectTable {
    pub name: &'static str,
    /// Subtypes stand before their supertypes, so that the first match is the most specific.
    pub entities: &'static [u16],
    /// The keyword of a typed parameter, and the number of the member that takes it.
    pub types: &'static [(&'static str, u16)],
}

impl Schema {
    pub(super) fn entity_named(&self, name: &str) -> Option<u16> {
        let index = self
            .entities
            .binary_search_by(|entity| entity.name.cmp(name));
        index.ok().and_then(|index| u16::try_from(index).ok())
    }

    pub(super) fn entity(&self, entity: u16) -> Option<&'static EntityTable> {
        self.entities.get(usize::from(entity))
    }

    pub(super) fn entity_name(&self, entity: u16) -> String {
        self.entity(entity)
            .map_or_else(String::new, |table| table.name.to_ascii_lowercase())
    }

    pub(super) fn attribute_name(&self, attribute: u16) -> &'static str {
        self.attributes.get(usize::from(attribute)).unwrap_or(&"")
    }

    /// The editions that have the entity.
    pub(super) fn editions_of(&self, entity: u16) -> u32 {
        self.entity(entity)
            .iter()
            .flat_map(|table| table.declarations)
            .fold(0, |editions, declaration| editions | declaration.editions)
    }

    /// The editions in the mask: `edition` first, then the later ones, then the earlier ones.
    pub(super) fn nearest(&self, edition: usize, mask: u32) -> impl Iterator<Item = usize> + use<> {
        (edition..self.editions.len())
            .chain((0..edition).rev())
            .filter(move |&candidate| holds(mask, candidate))
    }

    pub(super) fn declaration(&self, entity: u16, edition: usize) -> Option<&'static Declaration> {
        let declarations = self.entity(entity)?.declarations;
        declarations
            .iter()
            .find(|found| holds(found.editions, edition))
    }

    /// Appends the entity and its ancestors in Part 21 order: supertypes first, each once.
    pub(super) fn push_lineage(&self, entity: u16, edition: usize, lineage: &mut Lineage) {
        if lineage.iter().any(|&(known, _)| known == entity) {
            return;
        }
        if let Some(declaration) = self.declaration(entity, edition) {
            for &supertype in declaration.supertypes {
                self.push_lineage(supertype, edition, lineage);
            }
            lineage.push((entity, declaration));
        }
    }
}

/// The entities that make up an instance, each with its declaration.
pub(super) type Lineage = Vec<(u16, &'static Declaration)>;

/// Whether the edition is in the mask.
pub(super) fn holds(mask: u32, edition: usize) -> bool {
    edition < 32 && mask >> edition & 1 == 1
}
