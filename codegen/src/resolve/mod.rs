//! Syntax trees to a [`Schema`]: which names are visible where, what the root needs, then the
//! types and entities themselves.

mod attributes;
mod inheritance;
mod interfaces;
mod needs;
mod types;

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::*;
use crate::schema::Scope;
use crate::syntax::{Declaration, Ident, SyntaxTree};
use crate::{Error, Schema};
use interfaces::{DeclarationId, Modules};

pub(crate) fn resolve(trees: &[SyntaxTree], root: Option<&str>) -> Result<Schema, Error> {
    let modules = Modules::link(trees, root)?;
    let needed = needs::closure(&modules)?;
    let mut schema = declare(&modules, needed)?;
    types::define(&mut schema)?;
    inheritance::link(&mut schema)?;
    inheritance::constrain(&mut schema, &modules);
    attributes::define(&mut schema)?;
    Ok(schema)
}

/// Gives each needed declaration its name and id, leaving what it refers to for later.
fn declare(modules: &Modules, needed: Vec<DeclarationId>) -> Result<Schema, Error> {
    let root_names = modules.names_in_root();
    let name_of = |id| {
        root_names
            .get(&id)
            .copied()
            .unwrap_or(&modules.declaration(id).name().text)
    };
    let mut needed: Vec<_> = needed.into_iter().map(|id| (name_of(id), id)).collect();
    needed.sort();

    let mut schema = Schema {
        name: modules.root().syntax.name.text.clone(),
        version: modules.root().syntax.version.clone(),
        ..Schema::default()
    };
    let mut items = HashMap::new();
    for (name, id) in needed {
        let declaration = modules.declaration(id);
        let Some(item) = add(
            &mut schema,
            name.to_owned(),
            declaration,
            ScopeId::new(id.module),
        ) else {
            continue;
        };
        items.insert(id, item);
        let is_data = matches!(item, Item::Entity(_) | Item::Type(_));
        if is_data && schema.names.insert(name.to_owned(), item).is_some() {
            let message = format!(
                "`{}` needs two declarations of `{name}`; rename one with AS",
                schema.name
            );
            return Err(modules.fault(id.module, declaration.name(), message).into());
        }
    }
    for module in modules.all() {
        let visible = module.visible.iter();
        let names = visible.filter_map(|(&name, it)| Some((name.to_owned(), *items.get(&it.id)?)));
        schema.scopes.push(Scope {
            name: module.syntax.name.text.clone(),
            source: Arc::clone(module.source),
            names: names.collect(),
        });
    }
    Ok(schema)
}

fn add(
    schema: &mut Schema,
    name: String,
    declaration: &Declaration,
    scope: ScopeId,
) -> Option<Item> {
    fn push<T>(list: &mut Vec<Scoped<T>>, name: String, syntax: &Arc<T>, scope: ScopeId) -> usize {
        list.push(Scoped {
            name,
            syntax: Arc::clone(syntax),
            scope,
        });
        list.len() - 1
    }
    Some(match declaration {
        Declaration::Entity(syntax) => {
            let id = EntityId::new(schema.entities.len());
            schema.entities.push(Entity {
                id,
                name,
                is_abstract: syntax.is_abstract,
                supertypes: Vec::new(),
                subtypes: Vec::new(),
                lineage: Vec::new(),
                attributes: Vec::new(),
                layout: Vec::new(),
                constraints: Vec::new(),
                total_over: Vec::new(),
                syntax: Arc::clone(syntax),
                scope,
            });
            Item::Entity(id)
        }
        Declaration::Type(syntax) => {
            let id = TypeId::new(schema.types.len());
            let (definition, syntax) = (Definition::Alias(Type::Generic), Arc::clone(syntax));
            schema.types.push(DefinedType {
                id,
                name,
                definition,
                syntax,
                scope,
            });
            Item::Type(id)
        }
        Declaration::Function(it) => Item::Function(push(&mut schema.functions, name, it, scope)),
        Declaration::Procedure(it) => {
            Item::Procedure(push(&mut schema.procedures, name, it, scope))
        }
        Declaration::Constant(it) => Item::Constant(push(&mut schema.constants, name, it, scope)),
        Declaration::Rule(it) => {
            push(&mut schema.rules, name, it, scope);
            return None;
        }
        Declaration::SubtypeConstraint(_) => return None,
    })
}

impl Schema {
    fn fault(&self, scope: ScopeId, at: &Ident, message: String) -> Error {
        self.source(scope).diagnostic(at.span, message).into()
    }

    fn named_type(&self, scope: ScopeId, name: &Ident) -> Result<NamedType, Error> {
        match self.lookup(scope, &name.text) {
            Some(Item::Entity(id)) => Ok(NamedType::Entity(id)),
            Some(Item::Type(id)) => Ok(NamedType::Defined(id)),
            _ => Err(self.fault(
                scope,
                name,
                format!("`{}` is not an entity or a type", name.text),
            )),
        }
    }

    fn named_entity(&self, scope: ScopeId, name: &Ident) -> Result<EntityId, Error> {
        match self.lookup(scope, &name.text) {
            Some(Item::Entity(id)) => Ok(id),
            _ => Err(self.fault(scope, name, format!("`{}` is not an entity", name.text))),
        }
    }
}
