//! Defined types: aliases, and enumerations and selects with their extensions folded in.

use std::collections::HashSet;
use std::hash::Hash;
use std::mem::discriminant;
use std::sync::Arc;

use crate::model::*;
use crate::syntax::{Constructed, Expr, ExprKind, TypeExpr, Underlying};
use crate::{Error, Schema};

/// The longest chain of aliases or of `BASED_ON`.
const MAX_CHAIN: usize = 100;

pub(super) fn define(schema: &mut Schema) -> Result<(), Error> {
    let families = families(schema)?;
    for (index, family) in families.iter().enumerate() {
        let ty = &schema.types[index];
        let items = family.iter().map(|&id| &schema[id]).flat_map(|relative| {
            let items = constructed(relative)
                .into_iter()
                .flat_map(|body| &body.items);
            items.map(|item| (relative.scope, item))
        });
        let definition = match &ty.syntax.underlying {
            Underlying::Concrete(written) => Definition::Alias(resolve(schema, ty.scope, written)?),
            Underlying::Enumeration(_) => {
                Definition::Enumeration(distinct(items.map(|(_, it)| it.text.clone()).collect()))
            }
            Underlying::Select(_) => {
                let members = items.map(|(scope, name)| schema.named_type(scope, name));
                Definition::Select(distinct(members.collect::<Result<_, _>>()?))
            }
        };
        schema.types[index].definition = definition;
    }
    schema
        .types
        .iter()
        .try_for_each(|ty| check_alias_chain(schema, ty))
}

pub(super) fn resolve(schema: &Schema, scope: ScopeId, written: &TypeExpr) -> Result<Type, Error> {
    Ok(match written {
        TypeExpr::Simple(simple, width) => Type::Simple(*simple, width.clone()),
        TypeExpr::Named(name) => match schema.named_type(scope, name)? {
            NamedType::Entity(id) => Type::Entity(id),
            NamedType::Defined(id) => Type::Defined(id),
        },
        TypeExpr::Generic(_) | TypeExpr::GenericEntity(_) => Type::Generic,
        TypeExpr::Aggregate(it) => Type::Aggregate(Arc::new(Aggregate {
            kind: it.kind.unwrap_or(AggregateKind::Bag),
            lower: it
                .bounds
                .as_ref()
                .map_or(Bound::Fixed(0), |it| bound(&it.0, scope)),
            upper: it
                .bounds
                .as_ref()
                .map_or(Bound::Unbounded, |it| bound(&it.1, scope)),
            optional: it.optional,
            unique: it.unique || it.kind == Some(AggregateKind::Set),
            element: resolve(schema, scope, &it.element)?,
        })),
    })
}

fn bound(expr: &Expr, scope: ScopeId) -> Bound {
    match (expr.as_integer(), &expr.kind) {
        (Some(value), _) => Bound::Fixed(value),
        (None, ExprKind::Indeterminate) => Bound::Unbounded,
        (None, _) => Bound::Computed(Arc::new(expr.clone()), scope),
    }
}

fn constructed(ty: &DefinedType) -> Option<&Constructed> {
    match &ty.syntax.underlying {
        Underlying::Enumeration(body) | Underlying::Select(body) => Some(body),
        Underlying::Concrete(_) => None,
    }
}

/// For each type, those whose items it has: its bases, itself, then its extensions.
fn families(schema: &Schema) -> Result<Vec<Vec<TypeId>>, Error> {
    let mut families = vec![Vec::new(); schema.types.len()];
    for ty in &schema.types {
        let mut chain = vec![ty.id];
        let mut last = ty;
        while let Some(base) = base(schema, last)? {
            if chain.len() > MAX_CHAIN {
                return Err(circular(schema, ty));
            }
            chain.insert(0, base.id);
            families[base.id.index()].push(ty.id);
            last = base;
        }
        families[ty.id.index()].splice(0..0, chain);
    }
    Ok(families)
}

fn base<'s>(schema: &'s Schema, ty: &DefinedType) -> Result<Option<&'s DefinedType>, Error> {
    let Some(name) = constructed(ty).and_then(|body| body.based_on.as_ref()) else {
        return Ok(None);
    };
    if let NamedType::Defined(id) = schema.named_type(ty.scope, name)?
        && discriminant(&schema[id].syntax.underlying) == discriminant(&ty.syntax.underlying)
        && constructed(&schema[id]).is_some_and(|body| body.extensible)
    {
        return Ok(Some(&schema[id]));
    }
    let kind = if matches!(ty.syntax.underlying, Underlying::Select(_)) {
        "SELECT"
    } else {
        "ENUMERATION"
    };
    Err(schema.fault(
        ty.scope,
        name,
        format!("`{}` is not an EXTENSIBLE {kind}", name.text),
    ))
}

fn check_alias_chain(schema: &Schema, ty: &DefinedType) -> Result<(), Error> {
    let mut current = &Type::Defined(ty.id);
    for _ in 0..=2 * MAX_CHAIN {
        current = match current {
            Type::Defined(id) if let Definition::Alias(next) = &schema[*id].definition => next,
            Type::Aggregate(aggregate) => &aggregate.element,
            _ => return Ok(()),
        };
    }
    Err(circular(schema, ty))
}

fn circular(schema: &Schema, ty: &DefinedType) -> Error {
    let message = format!(
        "`{}` is defined through itself, or through more than {MAX_CHAIN} types",
        ty.name
    );
    schema.fault(ty.scope, &ty.syntax.name, message)
}

pub(super) fn distinct<T: Clone + Eq + Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.clone()));
    items
}
