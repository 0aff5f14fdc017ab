//! Editions, and the choice of one for a file.

use std::fmt;

use super::OpenError;
use super::tables::{Schema, holds};
use crate::Store;

/// One edition of a schema, as a value.
#[derive(Debug, PartialEq, Eq)]
pub struct Edition {
    name: &'static str,
    title: &'static str,
    file_schema: &'static str,
    aliases: &'static [&'static str],
    stands_in_for: &'static [&'static str],
    identifiers: &'static [&'static str],
}

impl Edition {
    #[doc(hidden)]
    pub const fn new(
        [name, title, file_schema]: [&'static str; 3],
        [aliases, stands_in_for, identifiers]: [&'static [&'static str]; 3],
    ) -> Self {
        Self {
            name,
            title,
            file_schema,
            aliases,
            stands_in_for,
            identifiers,
        }
    }

    /// The short name, such as `ap242e4`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name for people, such as `AP242 edition 4`.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// What a new file of this edition gives as `FILE_SCHEMA`.
    pub fn file_schema(&self) -> &'static str {
        self.file_schema
    }

    fn is_named_by(&self, declared: &Declared) -> bool {
        let own = self.file_schema.split(['{', ' ']).take(1);
        own.chain(self.aliases.iter().copied())
            .any(|pattern| declared.matches(pattern))
    }

    fn is_nearest_to(&self, declared: &Declared) -> bool {
        self.stands_in_for
            .iter()
            .any(|pattern| declared.matches(pattern))
    }

    fn is_identified_by(&self, declared: &Declared) -> bool {
        let mut identifiers = self.identifiers.iter();
        identifiers.any(|numbers| declared.numbers.contains(&format!(" {numbers} ")))
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title)
    }
}

/// How the edition that a file is read as departs from its header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disagreement {
    /// The header names a schema that was not generated, and the nearest edition stands in.
    #[non_exhaustive]
    Nearest {
        /// What the header says.
        declared: String,
        /// The edition used.
        chosen: &'static Edition,
    },
    /// The file uses entities that its declared edition lacks, so another edition is used.
    #[non_exhaustive]
    Content {
        /// The edition in the header.
        declared: &'static Edition,
        /// The edition used.
        chosen: &'static Edition,
        /// The entities that decided it.
        entities: Vec<String>,
    },
    /// The caller asked for an edition or scope that the header does not name.
    #[non_exhaustive]
    Requested {
        /// What the header says.
        declared: String,
        /// The edition used.
        chosen: &'static Edition,
    },
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nearest { declared, chosen } => {
                write!(
                    f,
                    "the header declares {declared}; read as the nearest edition, {chosen}"
                )
            }
            Self::Content {
                declared,
                chosen,
                entities,
            } => write!(
                f,
                "the header declares {declared}, which lacks {}; read as {chosen}",
                entities.join(", ")
            ),
            Self::Requested { declared, chosen } => {
                write!(
                    f,
                    "the header declares {declared}; read as {chosen}, as asked"
                )
            }
        }
    }
}

/// `FILE_SCHEMA`, taken apart. Exporters vary its case, blanks and commas.
struct Declared {
    text: String,
    names: Vec<String>,
    /// The numbers of the object identifiers, with one blank on either side of each.
    numbers: String,
}

impl Declared {
    fn of(store: &Store) -> Self {
        let text = store.header().schemas.join(", ");
        let words = text.split(|c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '-'));
        let (names, numbers): (Vec<_>, Vec<_>) = words
            .filter(|word| !word.is_empty())
            .map(str::to_ascii_uppercase)
            .partition(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()));
        let numbers = format!(" {} ", numbers.join(" "));
        Self {
            text,
            names,
            numbers,
        }
    }

    /// A pattern is a name, or a prefix followed by `*`.
    fn matches(&self, pattern: &str) -> bool {
        self.names
            .iter()
            .any(|name| match pattern.strip_suffix('*') {
                Some(prefix) => name.starts_with(prefix),
                None => name == pattern,
            })
    }

    /// The editions that the header may mean.
    fn editions(&self, schema: &Schema) -> u32 {
        let named = mask(schema, |edition| edition.is_named_by(self));
        match named & mask(schema, |edition| edition.is_identified_by(self)) {
            0 => named,
            identified => identified,
        }
    }
}

fn mask(schema: &Schema, test: impl Fn(&Edition) -> bool) -> u32 {
    let editions = schema.editions.iter().rev();
    editions.fold(0, |mask, edition| mask << 1 | u32::from(test(edition)))
}

/// The number of the edition to read a file as, and how that departs from the header.
pub(super) type Decision = (usize, Option<Disagreement>);

/// Takes the edition of the scope that lacks the fewest of the file's entities; of equals, the
/// declared one or else the nearest to it.
pub(super) fn choose(
    store: &Store,
    schema: &'static Schema,
    scope: u32,
) -> Result<Decision, OpenError> {
    let declared = Declared::of(store);
    let named = declared.editions(schema);
    let meant = match named {
        0 => mask(schema, |edition| edition.is_nearest_to(&declared)),
        named => named,
    };
    let unknown = || OpenError::UnknownSchema {
        declared: declared.text.clone(),
    };
    let start = meant.checked_ilog2().ok_or_else(unknown)? as usize;
    let present = telling_entities(store, schema);
    let lacked_by = |edition| {
        let lacked = move |&&entity: &&u16| !holds(schema.editions_of(entity), edition);
        present.iter().filter(lacked)
    };
    // A stand-in is expected to lack some of the entities, so they are no evidence against it.
    let candidates = if named == 0 && meant & scope != 0 {
        meant & scope
    } else {
        scope
    };
    let number = schema
        .nearest(start, candidates)
        .min_by_key(|&edition| (lacked_by(edition).count(), !holds(meant, edition)))
        .ok_or_else(unknown)?;

    let chosen = &schema.editions[number];
    let declared = declared.text;
    let disagreement = if holds(named, number) {
        None
    } else if meant & scope == 0 {
        Some(Disagreement::Requested { declared, chosen })
    } else if named == 0 {
        Some(Disagreement::Nearest { declared, chosen })
    } else {
        let deciding = lacked_by(start).filter(|&&e| holds(schema.editions_of(e), number));
        Some(Disagreement::Content {
            declared: &schema.editions[start],
            chosen,
            entities: deciding.map(|&entity| schema.entity_name(entity)).collect(),
        })
    };
    Ok((number, disagreement))
}

/// Takes the edition of the scope that has the given name.
pub(super) fn request(
    store: &Store,
    schema: &'static Schema,
    scope: u32,
    name: &str,
) -> Result<Decision, OpenError> {
    let editions = || {
        schema
            .editions
            .iter()
            .enumerate()
            .filter(|&(n, _)| holds(scope, n))
    };
    let (number, chosen) = editions()
        .find(|(_, edition)| edition.name.eq_ignore_ascii_case(name))
        .ok_or_else(|| OpenError::UnknownEdition {
            name: name.to_owned(),
            known: editions().map(|(_, edition)| edition.name).collect(),
        })?;
    let declared = Declared::of(store);
    let disagreement =
        (!holds(declared.editions(schema), number)).then_some(Disagreement::Requested {
            declared: declared.text,
            chosen,
        });
    Ok((number, disagreement))
}

fn telling_entities(store: &Store, schema: &Schema) -> Vec<u16> {
    let parts = store.forms().iter().flat_map(|form| form.parts());
    let mut entities: Vec<_> = parts
        .filter_map(|part| schema.entity_named(part.name()))
        .filter(|&entity| schema.entity(entity).is_some_and(|table| table.telling))
        .collect();
    entities.sort_unstable();
    entities.dedup();
    entities
}
