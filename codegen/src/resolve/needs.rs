//! Implicit interfaces (ISO 10303-11, 11.4): every declaration that the root schema needs.

use std::collections::BTreeSet;

use super::interfaces::{DeclarationId, Modules};
use crate::parse::tokens::{TokenKind, tokens};
use crate::syntax::{Declaration, Ident, SupertypeExpr, TypeExpr, Underlying};
use crate::{Diagnostic, Error};

/// Enough undefined names to report at once.
const MOST_FAULTS: usize = 21;

pub(super) fn closure(modules: &Modules) -> Result<Vec<DeclarationId>, Error> {
    let mut needed = BTreeSet::new();
    let mut faults = Vec::new();
    let own = modules
        .declarations()
        .map(|(id, _)| id)
        .filter(|id| id.module == 0);
    let mut pending: Vec<_> = own
        .chain(modules.root().visible.values().map(|it| it.id))
        .collect();
    pending.reverse();
    while !pending.is_empty() {
        while let Some(id) = pending.pop() {
            if needed.insert(id) {
                follow(modules, id, &mut pending, &mut faults);
            }
        }
        pending.extend(applicable_rules(modules, &needed));
    }
    if faults.is_empty() {
        return Ok(needed.into_iter().collect());
    }
    faults.sort_by(|a, b| (&a.file, a.line, a.column).cmp(&(&b.file, b.line, b.column)));
    faults.dedup();
    Err(Error::Invalid(faults))
}

fn follow(
    modules: &Modules,
    id: DeclarationId,
    pending: &mut Vec<DeclarationId>,
    faults: &mut Vec<Diagnostic>,
) {
    let declaration = modules.declaration(id);
    let wanted = needed_names(declaration)
        .into_iter()
        .map(|name| (name, true));
    for (name, is_needed) in wanted.chain(
        subtype_names(declaration)
            .into_iter()
            .map(|name| (name, false)),
    ) {
        match modules.lookup(id.module, &name.text) {
            Some(found) => pending.extend(is_needed.then_some(found)),
            None if faults.len() < MOST_FAULTS => {
                let schema = &modules.all()[id.module].syntax.name.text;
                let message = format!(
                    "`{}` is neither declared in `{schema}` nor interfaced",
                    name.text
                );
                faults.push(modules.fault(id.module, name, message));
            }
            None => {}
        }
    }
    // All that the root sees is needed already.
    if id.module != 0 {
        pending.extend(mentioned_in_expressions(modules, id));
    }
}

/// A foreign rule applies once all the entities that it is for are present.
fn applicable_rules(modules: &Modules, needed: &BTreeSet<DeclarationId>) -> Vec<DeclarationId> {
    let rules = modules.declarations().filter(|(id, declaration)| {
        let present = |name: &Ident| {
            modules
                .lookup(id.module, &name.text)
                .is_some_and(|it| needed.contains(&it))
        };
        matches!(declaration, Declaration::Rule(rule) if rule.populations.iter().all(present))
    });
    rules
        .map(|(id, _)| id)
        .filter(|id| !needed.contains(id))
        .collect()
}

fn needed_names(declaration: &Declaration) -> Vec<&Ident> {
    match declaration {
        Declaration::Entity(entity) => {
            let types = entity.attributes.iter().filter_map(|it| base_name(&it.ty));
            entity.supertypes.iter().chain(types).collect()
        }
        Declaration::Type(ty) => match &ty.underlying {
            Underlying::Concrete(ty) => base_name(ty).into_iter().collect(),
            Underlying::Enumeration(body) => body.based_on.iter().collect(),
            Underlying::Select(body) => body.based_on.iter().chain(&body.items).collect(),
        },
        Declaration::Constant(constant) => base_name(&constant.ty).into_iter().collect(),
        Declaration::Rule(rule) => rule.populations.iter().collect(),
        Declaration::SubtypeConstraint(constraint) => vec![&constraint.entity],
        Declaration::Function(_) | Declaration::Procedure(_) => Vec::new(),
    }
}

/// Subtypes must be declared, but a supertype does not bring them along.
fn subtype_names(declaration: &Declaration) -> Vec<&Ident> {
    let (mut names, expression) = match declaration {
        Declaration::Entity(entity) => (Vec::new(), entity.subtypes.as_ref()),
        Declaration::SubtypeConstraint(it) => {
            (it.total_over.iter().collect(), it.subtypes.as_ref())
        }
        _ => return Vec::new(),
    };
    names.extend(expression.into_iter().flat_map(SupertypeExpr::entities));
    names
}

fn base_name(ty: &TypeExpr) -> Option<&Ident> {
    match ty {
        TypeExpr::Named(name) => Some(name),
        TypeExpr::Aggregate(aggregate) => base_name(&aggregate.element),
        _ => None,
    }
}

/// Goes by the words alone, so a variable named like a declaration brings that along too.
fn mentioned_in_expressions(modules: &Modules, id: DeclarationId) -> Vec<DeclarationId> {
    let declaration = modules.declaration(id);
    let is_data = matches!(declaration, Declaration::Entity(_) | Declaration::Type(_));
    let text = modules.all()[id.module].source.slice(declaration.span());
    let tokens: Vec<_> = tokens(text).filter(|it| !it.is_remark()).collect();
    let mentioned = tokens.array_windows().filter_map(|[before, word, after]| {
        if word.kind != TokenKind::Word || before.text == "." {
            return None;
        }
        let found = modules.lookup(id.module, &word.text.to_ascii_lowercase())?;
        let counts = match modules.declaration(found) {
            Declaration::Entity(_) => !is_data || after.text == "(" || before.text == "\\",
            Declaration::Type(_) => !is_data || after.text == ".",
            Declaration::Rule(_) | Declaration::SubtypeConstraint(_) => false,
            _ => true,
        };
        counts.then_some(found)
    });
    mentioned.collect()
}
