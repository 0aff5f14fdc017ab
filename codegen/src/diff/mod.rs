//! What changed between two schemas, and what each change breaks.
//!
//! Layout, remarks, case, redundant parentheses and the order of declarations, rules and members
//! make no difference.

mod canonical;
mod entities;
mod types;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::Schema;
use crate::model::{ScopeId, Scoped};
use crate::syntax::DomainRule;
use canonical::Canonical;

/// The kinds of declaration that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// `ENTITY`.
    Entity,
    /// `TYPE`.
    Type,
    /// `FUNCTION`.
    Function,
    /// `PROCEDURE`.
    Procedure,
    /// A global `RULE`.
    Rule,
    /// A constant.
    Constant,
}

/// What a change may break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breaks {
    /// A file that conforms to the old schema may not conform to the new.
    pub files: bool,
    /// Code on the old generated types may not compile on the new.
    pub code: bool,
}

impl Breaks {
    const NOTHING: Self = Self::new(false, false);
    const FILES: Self = Self::new(true, false);
    const BOTH: Self = Self::new(true, true);

    const fn new(files: bool, code: bool) -> Self {
        Self { files, code }
    }

    fn or(self, other: Self) -> Self {
        Self::new(self.files || other.files, self.code || other.code)
    }
}

/// A declaration that is not the same in both schemas.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// What kind of declaration it is.
    pub kind: Kind,
    /// Its name.
    pub name: String,
    /// What became of it.
    pub fate: Fate,
    /// All that this may break.
    pub breaks: Breaks,
}

/// What became of a declaration.
#[derive(Clone, Debug)]
pub enum Fate {
    /// Only the new schema has it.
    Added,
    /// Only the old schema has it.
    Removed,
    /// Both have it, with these changes.
    Changed(Vec<Change>),
}

/// One change inside a declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// What changed, such as `attribute`, `supertype`, `member` or `rule`.
    pub part: &'static str,
    /// Which one, where a declaration can have several.
    pub name: Option<String>,
    /// What it was; `None` if it was added.
    pub old: Option<String>,
    /// What it is; `None` if it was removed.
    pub new: Option<String>,
    /// What this may break.
    pub breaks: Breaks,
}

impl Change {
    fn of(part: &'static str, old: Option<String>, new: Option<String>, breaks: Breaks) -> Self {
        Self {
            part,
            name: None,
            old,
            new,
            breaks,
        }
    }

    fn named(self, name: &str) -> Self {
        Self {
            name: Some(name.to_owned()),
            ..self
        }
    }
}

impl fmt::Display for Change {
    /// One line. The texts of rules and bodies are too long for it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.part)?;
        if let Some(name) = &self.name {
            write!(f, " {name}")?;
        }
        let brief = matches!(
            self.part,
            "rule" | "body" | "derivation" | "subtype constraint"
        );
        match (&self.old, &self.new) {
            (Some(_), Some(_)) if brief => write!(f, " changed"),
            (Some(old), Some(new)) => write!(f, ": {old} -> {new}"),
            (None, Some(new)) if !brief && self.name.as_ref() != Some(new) => {
                write!(f, " added: {new}")
            }
            (None, _) => write!(f, " added"),
            (_, None) => write!(f, " removed"),
        }
    }
}

/// Every difference, sorted by kind and then by name.
pub fn compare(old: &Schema, new: &Schema) -> Vec<Difference> {
    let pair = Pair { old, new };
    let mut found = pair.section(
        Kind::Entity,
        Schema::entities,
        |it| &it.name,
        |a, b| pair.entity(a, b),
    );
    found.extend(pair.section(
        Kind::Type,
        Schema::types,
        |it| &it.name,
        |a, b| pair.defined_type(a, b),
    ));
    found.extend(pair.bodies(
        Kind::Function,
        Schema::functions,
        Canonical::algorithm,
        |it| it.span,
    ));
    found.extend(pair.bodies(
        Kind::Procedure,
        Schema::procedures,
        Canonical::algorithm,
        |it| it.span,
    ));
    found.extend(
        pair.bodies(Kind::Rule, Schema::rules, Canonical::algorithm, |it| {
            it.span
        }),
    );
    found.extend(pair.bodies(
        Kind::Constant,
        Schema::constants,
        Canonical::variable,
        |it| it.span,
    ));
    found
}

#[derive(Clone, Copy)]
struct Pair<'s> {
    old: &'s Schema,
    new: &'s Schema,
}

/// A rule as it is compared and as it is shown.
struct RuleText {
    label: Option<String>,
    canonical: String,
    written: String,
}

impl<'s> Pair<'s> {
    fn section<T>(
        self,
        kind: Kind,
        list: fn(&Schema) -> &[T],
        name: fn(&T) -> &String,
        changes: impl Fn(&'s T, &'s T) -> Vec<Change>,
    ) -> Vec<Difference>
    where
        T: 's,
    {
        let keyed = |schema| list(schema).iter().map(|it| (name(it), it));
        let is_data = matches!(kind, Kind::Entity | Kind::Type);
        let differences =
            matched(keyed(self.old), keyed(self.new)).filter_map(|(name, old, new)| {
                let (fate, breaks) = match (old, new) {
                    (Some(old), Some(new)) => {
                        let changes = changes(old, new);
                        let breaks = changes.iter().map(|it| it.breaks).reduce(Breaks::or)?;
                        (Fate::Changed(changes), breaks)
                    }
                    (None, _) => (Fate::Added, Breaks::new(kind == Kind::Rule, false)),
                    (_, None) => (Fate::Removed, Breaks::new(kind == Kind::Entity, is_data)),
                };
                Some(Difference {
                    kind,
                    name: name.clone(),
                    fate,
                    breaks,
                })
            });
        differences.collect()
    }

    /// Rules call functions and read constants, so any change to these may reject a file.
    fn bodies<T: 's>(
        self,
        kind: Kind,
        list: fn(&Schema) -> &[Scoped<T>],
        canonical: fn(Canonical<'s>, &T) -> String,
        span: fn(&T) -> crate::Span,
    ) -> Vec<Difference> {
        self.section(
            kind,
            list,
            |it| &it.name,
            |old, new| {
                if canonical(Canonical(self.old), &old.syntax)
                    == canonical(Canonical(self.new), &new.syntax)
                {
                    return Vec::new();
                }
                let text = |schema: &Schema, it: &Scoped<T>| {
                    Some(schema.excerpt(it.scope, span(&it.syntax)))
                };
                vec![Change::of(
                    "body",
                    text(self.old, old),
                    text(self.new, new),
                    Breaks::FILES,
                )]
            },
        )
    }
}

/// Each key of either side, in order, with its value on each.
fn matched<K: Ord, V>(
    old: impl IntoIterator<Item = (K, V)>,
    new: impl IntoIterator<Item = (K, V)>,
) -> impl Iterator<Item = (K, Option<V>, Option<V>)> {
    let mut both: BTreeMap<_, _> = old
        .into_iter()
        .map(|(key, it)| (key, (Some(it), None)))
        .collect();
    for (key, it) in new {
        both.entry(key).or_insert((None, None)).1 = Some(it);
    }
    both.into_iter().map(|(key, (old, new))| (key, old, new))
}

/// The names added to and removed from a list whose order means nothing.
fn membership<'n>(
    part: &'static str,
    old: impl IntoIterator<Item = &'n str>,
    new: impl IntoIterator<Item = &'n str>,
    removal_breaks: impl Fn(&str) -> Breaks,
) -> Vec<Change> {
    let both = matched(
        old.into_iter().map(|it| (it, it)),
        new.into_iter().map(|it| (it, it)),
    );
    let changes = both
        .filter(|(_, old, new)| old != new)
        .map(|(name, old, new)| {
            let breaks = old.map_or(Breaks::NOTHING, &removal_breaks);
            Change::of(part, old.map(str::to_owned), new.map(str::to_owned), breaks).named(name)
        });
    changes.collect()
}

fn where_rules(schema: &Schema, scope: ScopeId, rules: &[DomainRule]) -> Vec<RuleText> {
    let texts = rules.iter().map(|rule| RuleText {
        label: rule.label.as_ref().map(|it| it.text.clone()),
        canonical: Canonical(schema).expression(&rule.condition),
        written: schema.excerpt(scope, rule.condition.span),
    });
    texts.collect()
}

/// Pairs rules by label, or unlabelled ones by text. A rule that only changed its label rejects nothing new.
fn rule_changes(old: &[RuleText], new: &[RuleText]) -> Vec<Change> {
    fn keyed(rule: &RuleText) -> (&String, &RuleText) {
        (rule.label.as_ref().unwrap_or(&rule.canonical), rule)
    }
    let known: BTreeSet<_> = old.iter().map(|it| &it.canonical).collect();
    let changes = matched(old.iter().map(keyed), new.iter().map(keyed))
        .filter(|(_, old, new)| old.map(|it| &it.canonical) != new.map(|it| &it.canonical))
        .map(|(_, old, new)| {
            let breaks = Breaks::new(new.is_some_and(|it| !known.contains(&it.canonical)), false);
            let written = |rule: Option<&RuleText>| rule.map(|it| it.written.clone());
            let name = old.or(new).and_then(|it| it.label.clone());
            Change {
                name,
                ..Change::of("rule", written(old), written(new), breaks)
            }
        });
    changes.collect()
}

/// A hash of what an algorithm says, apart from its name: equal where [`compare`] finds no change.
#[doc(hidden)]
pub fn fingerprint(schema: &Schema, algorithm: &crate::syntax::Algorithm) -> u64 {
    let fnv = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    Canonical(schema)
        .algorithm(algorithm)
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, fnv)
}
