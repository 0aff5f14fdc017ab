//! A resolved schema and the questions it answers.

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::path::Path;
use std::sync::Arc;

use crate::model::*;
use crate::parse::tokens::tokens;
use crate::syntax::{Algorithm, SyntaxTree, Variable};
use crate::{Error, Source, Span};

/// A root schema with all that it declares or interfaces, as in a long form.
///
/// Indexing with an id from another schema may panic.
#[derive(Clone, Debug, Default)]
pub struct Schema {
    pub(crate) name: String,
    pub(crate) version: Option<String>,
    pub(crate) entities: Vec<Entity>,
    pub(crate) types: Vec<DefinedType>,
    pub(crate) functions: Vec<Scoped<Algorithm>>,
    pub(crate) procedures: Vec<Scoped<Algorithm>>,
    pub(crate) rules: Vec<Scoped<Algorithm>>,
    pub(crate) constants: Vec<Scoped<Variable>>,
    pub(crate) names: HashMap<String, Item>,
    pub(crate) scopes: Vec<Scope>,
}

/// One `SCHEMA` block and the names visible in it.
#[derive(Clone, Debug)]
pub(crate) struct Scope {
    pub(crate) name: String,
    pub(crate) source: Arc<Source>,
    pub(crate) names: HashMap<String, Item>,
}

impl Schema {
    /// Reads, parses and resolves a long form.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_source(Source::from_path(path)?)
    }

    /// Parses and resolves a long form, or several schemas of which one interfaces the others.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        Self::resolve(&[source.parse()?], None)
    }

    /// Parses the sources and resolves the schema named `root`.
    pub fn from_sources(
        sources: impl IntoIterator<Item = Source>,
        root: &str,
    ) -> Result<Self, Error> {
        let trees: Vec<_> = sources
            .into_iter()
            .map(Source::parse)
            .collect::<Result<_, _>>()?;
        Self::resolve(&trees, Some(root))
    }

    /// Resolves the schema named `root`, or else the only one that no other interfaces.
    ///
    /// The result holds what the root declares, uses or references, and all that those need:
    /// supertypes, attribute types, `SELECT` members and functions. A `BASED_ON` type extends its
    /// base only if it is among them.
    pub fn resolve(trees: &[SyntaxTree], root: Option<&str>) -> Result<Self, Error> {
        crate::resolve::resolve(trees, root)
    }

    /// The root schema's name, in lower case.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The version string that follows the root schema's name.
    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// The entities, sorted by name.
    pub fn entities(&self) -> &[Entity] {
        &self.entities
    }

    /// The `TYPE`s, sorted by name.
    pub fn types(&self) -> &[DefinedType] {
        &self.types
    }

    /// The schema-level functions, sorted by name.
    pub fn functions(&self) -> &[Scoped<Algorithm>] {
        &self.functions
    }

    /// The schema-level procedures, sorted by name.
    pub fn procedures(&self) -> &[Scoped<Algorithm>] {
        &self.procedures
    }

    /// The global rules, sorted by name.
    pub fn rules(&self) -> &[Scoped<Algorithm>] {
        &self.rules
    }

    /// The schema-level constants, sorted by name.
    pub fn constants(&self) -> &[Scoped<Variable>] {
        &self.constants
    }

    /// The entity of this name, in any case.
    pub fn entity_named(&self, name: &str) -> Option<&Entity> {
        match self.names.get(&name.to_ascii_lowercase())? {
            Item::Entity(id) => Some(&self[*id]),
            _ => None,
        }
    }

    /// The `TYPE` of this name, in any case.
    pub fn type_named(&self, name: &str) -> Option<&DefinedType> {
        match self.names.get(&name.to_ascii_lowercase())? {
            Item::Type(id) => Some(&self[*id]),
            _ => None,
        }
    }

    /// What a lower-case name denotes in a declaration of `scope`.
    pub fn lookup(&self, scope: ScopeId, name: &str) -> Option<Item> {
        self.scopes.get(scope.index())?.names.get(name).copied()
    }

    /// The names of the root schema and of those that it interfaces.
    pub fn scope_names(&self) -> impl Iterator<Item = &str> {
        self.scopes.iter().map(|scope| scope.name.as_str())
    }

    /// The text that the spans of `scope` point into.
    pub fn source(&self, scope: ScopeId) -> &Source {
        &self.scopes[scope.index()].source
    }

    /// The text of a span on one line, without remarks.
    pub fn excerpt(&self, scope: ScopeId, span: Span) -> String {
        let mut text = String::new();
        let mut end = 0;
        for token in tokens(self.source(scope).slice(span)).filter(|it| !it.is_remark()) {
            if token.span.start > end && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(token.text);
            end = token.span.end;
        }
        text
    }

    /// The first declaration of the attribute that `entity` knows by this lower-case name.
    pub fn find_attribute(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let lineage = self[entity].lineage.iter().rev();
        let mut attributes = lineage.flat_map(|&id| self[id].own_attributes());
        let (id, attribute) = attributes.find(|(_, it)| it.name == name)?;
        Some(attribute.redeclares.unwrap_or(id))
    }

    /// Follows aliases of other `TYPE`s to the one that is not such an alias.
    pub fn underlying(&self, mut id: TypeId) -> &DefinedType {
        while let Definition::Alias(Type::Defined(next)) = self[id].definition {
            id = next;
        }
        &self[id]
    }

    /// The members of a `SELECT` or an alias of one, once each, with nested `SELECT`s flattened.
    pub fn select_leaves(&self, select: TypeId) -> Vec<NamedType> {
        let mut leaves = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![NamedType::Defined(select)];
        while let Some(member) = pending.pop() {
            if !seen.insert(member) {
                continue;
            }
            match member {
                NamedType::Defined(id)
                    if let Definition::Select(members) = &self.underlying(id).definition =>
                {
                    pending.extend(members.iter().rev());
                }
                leaf => leaves.push(leaf),
            }
        }
        leaves
    }

    /// The name of an entity or `TYPE`.
    pub fn name_of(&self, named: NamedType) -> &str {
        match named {
            NamedType::Entity(id) => &self[id].name,
            NamedType::Defined(id) => &self[id].name,
        }
    }

    /// A type in EXPRESS, written the same however the source laid it out.
    pub fn type_text(&self, ty: &Type) -> String {
        match ty {
            Type::Simple(simple, None) => simple.keyword().to_owned(),
            Type::Simple(simple, Some(width)) => {
                let size = width
                    .size
                    .as_integer()
                    .map_or("...".to_owned(), |it| it.to_string());
                format!(
                    "{}({size}){}",
                    simple.keyword(),
                    if width.fixed { " FIXED" } else { "" }
                )
            }
            Type::Entity(id) => self[*id].name.clone(),
            Type::Defined(id) => self[*id].name.clone(),
            Type::Generic => "GENERIC".to_owned(),
            Type::Aggregate(it) => format!(
                "{} [{}:{}] OF {}{}{}",
                it.kind.keyword(),
                self.bound_text(&it.lower),
                self.bound_text(&it.upper),
                if it.optional { "OPTIONAL " } else { "" },
                if it.unique && it.kind != AggregateKind::Set {
                    "UNIQUE "
                } else {
                    ""
                },
                self.type_text(&it.element),
            ),
        }
    }

    pub(crate) fn bound_text(&self, bound: &Bound) -> String {
        match bound {
            Bound::Fixed(value) => value.to_string(),
            Bound::Unbounded => "?".to_owned(),
            Bound::Computed(expr, scope) => self
                .excerpt(*scope, expr.span)
                .replace(' ', "")
                .to_ascii_lowercase(),
        }
    }
}

impl Index<EntityId> for Schema {
    type Output = Entity;

    fn index(&self, id: EntityId) -> &Entity {
        &self.entities[id.index()]
    }
}

impl Index<TypeId> for Schema {
    type Output = DefinedType;

    fn index(&self, id: TypeId) -> &DefinedType {
        &self.types[id.index()]
    }
}

impl Index<AttributeId> for Schema {
    type Output = Attribute;

    fn index(&self, id: AttributeId) -> &Attribute {
        &self[id.entity].attributes[id.index]
    }
}
