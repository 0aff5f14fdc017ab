//! Supertypes, subtypes and the constraints on combining them.

use super::interfaces::Modules;
use super::types::distinct;
use crate::model::{Entity, EntityId, Item, ScopeId};
use crate::syntax::{Declaration, Ident, SupertypeExpr};
use crate::{Error, Schema};

/// The most supertypes, direct or not, that an entity may have.
const MAX_SUPERTYPES: usize = 250;

pub(super) fn link(schema: &mut Schema) -> Result<(), Error> {
    for index in 0..schema.entities.len() {
        let entity = &schema.entities[index];
        let named = entity
            .syntax
            .supertypes
            .iter()
            .map(|it| schema.named_entity(entity.scope, it));
        let supertypes = distinct(named.collect::<Result<_, _>>()?);
        for supertype in &supertypes {
            schema.entities[supertype.index()]
                .subtypes
                .push(EntityId::new(index));
        }
        schema.entities[index].supertypes = supertypes;
    }
    let mut waiting: Vec<usize> = schema
        .entities
        .iter()
        .map(|it| it.supertypes.len())
        .collect();
    let roots = schema.entities.iter().filter(|it| it.supertypes.is_empty());
    let mut ready: Vec<EntityId> = roots.map(|it| it.id).collect();
    while let Some(id) = ready.pop() {
        schema.entities[id.index()].lineage = lineage(schema, &schema[id])?;
        for &subtype in &schema[id].subtypes {
            waiting[subtype.index()] -= 1;
            if waiting[subtype.index()] == 0 {
                ready.push(subtype);
            }
        }
    }
    match schema.entities.iter().find(|it| it.lineage.is_empty()) {
        Some(it) => {
            let message = format!("the supertypes of `{}` form a circle", it.name);
            Err(schema.fault(it.scope, &it.syntax.name, message))
        }
        None => Ok(()),
    }
}

/// ISO 10303-21, 12.2.5.2: supertypes in the order declared, each after its own, none twice.
fn lineage(schema: &Schema, entity: &Entity) -> Result<Vec<EntityId>, Error> {
    let inherited = entity.supertypes.iter().flat_map(|&id| &schema[id].lineage);
    let mut lineage = distinct(inherited.copied().collect());
    if lineage.len() > MAX_SUPERTYPES {
        let message = format!(
            "`{}` has more than {MAX_SUPERTYPES} supertypes",
            entity.name
        );
        return Err(schema.fault(entity.scope, &entity.syntax.name, message));
    }
    lineage.push(entity.id);
    Ok(lineage)
}

pub(super) fn constrain(schema: &mut Schema, modules: &Modules) {
    for index in 0..schema.entities.len() {
        let entity = &schema.entities[index];
        let own = entity
            .syntax
            .subtypes
            .as_ref()
            .map(|it| prune(schema, entity.scope, it));
        schema.entities[index].constraints.extend(own);
    }
    for (id, declaration) in modules.declarations() {
        let scope = ScopeId::new(id.module);
        if let Declaration::SubtypeConstraint(constraint) = declaration
            && let Some(entity) = present(schema, scope, &constraint.entity)
        {
            let subtypes = constraint
                .subtypes
                .as_ref()
                .map(|it| prune(schema, scope, it));
            let present = constraint
                .total_over
                .iter()
                .filter_map(|it| present(schema, scope, it));
            let total_over = (!constraint.total_over.is_empty()).then(|| present.collect());
            let entity = &mut schema.entities[entity.index()];
            entity.is_abstract |= constraint.is_abstract;
            entity.constraints.extend(subtypes);
            entity.total_over.extend(total_over);
        }
    }
}

fn present(schema: &Schema, scope: ScopeId, name: &Ident) -> Option<EntityId> {
    match schema.lookup(scope, &name.text)? {
        Item::Entity(id) => Some(id),
        _ => None,
    }
}

/// A subtype that was not interfaced becomes an empty `ONEOF`, which no instance can be.
fn prune(
    schema: &Schema,
    scope: ScopeId,
    written: &SupertypeExpr<Ident>,
) -> SupertypeExpr<EntityId> {
    let each = |parts: &[_]| parts.iter().map(|it| prune(schema, scope, it)).collect();
    match written {
        SupertypeExpr::Entity(name) => present(schema, scope, name)
            .map_or(SupertypeExpr::OneOf(Vec::new()), SupertypeExpr::Entity),
        SupertypeExpr::OneOf(parts) => SupertypeExpr::OneOf(each(parts)),
        SupertypeExpr::And(parts) => SupertypeExpr::And(each(parts)),
        SupertypeExpr::AndOr(parts) => SupertypeExpr::AndOr(each(parts)),
    }
}
