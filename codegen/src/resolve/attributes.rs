//! Attributes, their redeclarations and inverses, and the order of Part 21 parameters.

use std::collections::HashSet;
use std::sync::Arc;

use super::types;
use crate::model::*;
use crate::syntax::{AttributeBody, AttributeDecl, AttributeRef, Ident};
use crate::{Error, Schema};

pub(super) fn define(schema: &mut Schema) -> Result<(), Error> {
    let mut supertypes_first: Vec<EntityId> = schema.entities.iter().map(|it| it.id).collect();
    supertypes_first.sort_by_key(|&id| schema[id].lineage.len());
    for &id in &supertypes_first {
        schema.entities[id.index()].attributes = attributes(schema, &schema[id])?;
        schema.entities[id.index()].layout = layout(schema, &schema[id]);
    }
    // An inverse may name an attribute of any entity, so all must be known first.
    for id in supertypes_first {
        for (index, declared) in Arc::clone(&schema[id].syntax).attributes.iter().enumerate() {
            if let AttributeBody::Inverse(target) = &declared.body {
                let forward = inverted(schema, AttributeId { entity: id, index }, target)?;
                schema.entities[id.index()].attributes[index].kind =
                    AttributeKind::Inverse(forward);
            }
        }
    }
    Ok(())
}

fn attributes(schema: &Schema, entity: &Entity) -> Result<Vec<Attribute>, Error> {
    let mut names = HashSet::new();
    let own = entity.syntax.attributes.iter().map(|declared| {
        let name = &declared.target.name;
        if declared.target.group.is_none() && !names.insert(&name.text) {
            let message = format!("`{}` declares `{}` twice", entity.name, name.text);
            return Err(schema.fault(entity.scope, name, message));
        }
        attribute(schema, entity, declared)
    });
    own.collect()
}

fn attribute(
    schema: &Schema,
    entity: &Entity,
    declared: &AttributeDecl,
) -> Result<Attribute, Error> {
    let AttributeRef { group, name } = &declared.target;
    let redeclares = group
        .as_ref()
        .map(|group| redeclared(schema, entity, group, name));
    Ok(Attribute {
        name: declared.renamed.as_ref().unwrap_or(name).text.clone(),
        kind: match declared.body {
            AttributeBody::Explicit => AttributeKind::Explicit,
            // An inverse gets its kind once its forward attribute is known.
            AttributeBody::Derived(_) | AttributeBody::Inverse(_) => AttributeKind::Derived,
        },
        ty: types::resolve(schema, entity.scope, &declared.ty)?,
        optional: declared.optional,
        redeclares: redeclares.transpose()?,
    })
}

fn redeclared(
    schema: &Schema,
    entity: &Entity,
    group: &Ident,
    name: &Ident,
) -> Result<AttributeId, Error> {
    let supertype = schema.named_entity(entity.scope, group)?;
    if supertype == entity.id || !entity.is_a(supertype) {
        let message = format!("`{}` is not a supertype of `{}`", group.text, entity.name);
        return Err(schema.fault(entity.scope, group, message));
    }
    find(schema, entity.scope, supertype, name)
}

fn inverted(
    schema: &Schema,
    inverse: AttributeId,
    target: &AttributeRef,
) -> Result<AttributeId, Error> {
    let scope = schema[inverse.entity].scope;
    let user = match &schema[inverse].ty {
        Type::Aggregate(aggregate) => &aggregate.element,
        single => single,
    };
    let &Type::Entity(user) = user else {
        let message = "an inverse attribute must be an entity, or a SET or BAG of one".to_owned();
        return Err(schema.fault(scope, &target.name, message));
    };
    let owner = target
        .group
        .as_ref()
        .map_or(Ok(user), |it| schema.named_entity(scope, it))?;
    find(schema, scope, owner, &target.name)
}

fn find(
    schema: &Schema,
    scope: ScopeId,
    owner: EntityId,
    name: &Ident,
) -> Result<AttributeId, Error> {
    schema.find_attribute(owner, &name.text).ok_or_else(|| {
        schema.fault(
            scope,
            name,
            format!("`{}` has no attribute `{}`", schema[owner].name, name.text),
        )
    })
}

fn layout(schema: &Schema, entity: &Entity) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for &ancestor in &entity.lineage {
        for (id, attribute) in schema[ancestor].own_attributes() {
            if let Some(original) = attribute.redeclares
                && let Some(slot) = slots.iter_mut().find(|slot| slot.attribute == original)
            {
                slot.effective = id;
                slot.ty = attribute.ty.clone();
                slot.optional &= attribute.optional;
                slot.derived |= attribute.kind == AttributeKind::Derived;
            }
        }
        slots.extend(
            schema[ancestor]
                .explicit_attributes()
                .map(|(id, attribute)| Slot {
                    attribute: id,
                    name: attribute.name.clone(),
                    effective: id,
                    ty: attribute.ty.clone(),
                    optional: attribute.optional,
                    derived: false,
                }),
        );
    }
    slots
}
