//! Builds schemas, their declarations and types.

use std::sync::Arc;

use super::expression::{expression, string};
use super::nesting::{MAX_NESTING, too_deep};
use super::statement::block;
use super::{Node, Parsed, Rule};
use crate::syntax::*;

pub(super) fn schema(node: Node) -> Parsed<SchemaDecl> {
    Ok(SchemaDecl {
        name: node.name()?,
        version: node.optional(Rule::string_literal, string)?,
        interfaces: node.each(Rule::interface_specification, interface)?,
        declarations: declarations(&node)?,
    })
}

fn interface(node: Node) -> Parsed<Interface> {
    Ok(Interface {
        is_use: node.has(Rule::USE),
        schema: node.name()?,
        items: node.each(Rule::name_or_rename, |it| {
            Ok((it.name()?, it.names().nth(1)))
        })?,
    })
}

fn declarations(parent: &Node) -> Parsed<Vec<Declaration>> {
    let mut found = Vec::new();
    for node in parent.children() {
        found.push(match node.rule() {
            Rule::entity_decl => Declaration::Entity(entity(node)?.into()),
            Rule::type_decl => Declaration::Type(type_decl(node)?.into()),
            Rule::function_decl => Declaration::Function(algorithm(node)?.into()),
            Rule::procedure_decl => Declaration::Procedure(algorithm(node)?.into()),
            Rule::rule_decl => Declaration::Rule(algorithm(node)?.into()),
            Rule::subtype_constraint_decl => {
                Declaration::SubtypeConstraint(subtype_constraint(node)?.into())
            }
            Rule::constant_decl => {
                let constants = variables(&node, Rule::constant_body)?;
                found.extend(
                    constants
                        .into_iter()
                        .map(|it| Declaration::Constant(it.into())),
                );
                continue;
            }
            _ => continue,
        });
    }
    Ok(found)
}

fn entity(node: Node) -> Parsed<EntityDecl> {
    let constraint = node.find(Rule::supertype_constraint);
    let subtypes = constraint
        .as_ref()
        .and_then(|it| it.find(Rule::supertype_expression));
    let supertypes = node.find(Rule::subtype_declaration);
    Ok(EntityDecl {
        name: node.name()?,
        is_abstract: constraint.is_some_and(|it| it.has(Rule::ABSTRACT)),
        subtypes: subtypes.map(supertype_expression).transpose()?,
        supertypes: supertypes
            .map(|it| it.names_in(Rule::id_list))
            .unwrap_or_default(),
        attributes: attributes(&node)?,
        unique_rules: node.each(Rule::unique_rule, unique_rule)?,
        where_rules: where_rules(&node)?,
        span: node.span(),
    })
}

fn supertype_expression(node: Node) -> Parsed<SupertypeExpr<Ident>> {
    let joined = |rule, join: fn(Vec<_>) -> _| {
        Ok(
            match <[_; 1]>::try_from(node.each(rule, supertype_expression)?) {
                Ok([only]) => only,
                Err(several) => join(several),
            },
        )
    };
    match node.rule() {
        Rule::supertype_expression => joined(Rule::supertype_factor, SupertypeExpr::AndOr),
        Rule::supertype_factor => joined(Rule::supertype_term, SupertypeExpr::And),
        Rule::one_of => joined(Rule::supertype_expression, SupertypeExpr::OneOf),
        Rule::simple_id => Ok(SupertypeExpr::Entity(node.ident())),
        _ => supertype_expression(
            node.get(Rule::supertype_expression)
                .or_else(|_| node.first())?,
        ),
    }
}

fn subtype_constraint(node: Node) -> Parsed<SubtypeConstraintDecl> {
    Ok(SubtypeConstraintDecl {
        name: node.name()?,
        entity: node.nth(Rule::simple_id, 1)?.ident(),
        is_abstract: node.has(Rule::ABSTRACT),
        total_over: node.names_in(Rule::id_list),
        subtypes: node.optional(Rule::supertype_expression, supertype_expression)?,
        span: node.span(),
    })
}

fn attributes(entity: &Node) -> Parsed<Vec<AttributeDecl>> {
    let mut found = Vec::new();
    for node in entity.children() {
        let body = match node.rule() {
            Rule::explicit_attr => AttributeBody::Explicit,
            Rule::derived_attr => AttributeBody::Derived(expression(node.get(Rule::expression)?)?),
            Rule::inverse_attr => AttributeBody::Inverse(attribute_ref(node.clone())?),
            _ => continue,
        };
        let ty = type_expr(node.get(Rule::parameter_type)?)?;
        let optional = node.has(Rule::OPTIONAL);
        for declared in node.all(Rule::attribute_decl) {
            found.push(AttributeDecl {
                renamed: declared
                    .names()
                    .next()
                    .filter(|_| declared.has(Rule::RENAMED)),
                target: attribute_ref(declared)?,
                optional,
                ty: ty.clone(),
                body: body.clone(),
                span: node.span(),
            });
        }
    }
    Ok(found)
}

fn attribute_ref(node: Node) -> Parsed<AttributeRef> {
    let node = node.find(Rule::qualified_attribute).unwrap_or(node);
    let first = node.name()?;
    Ok(match node.names().nth(1) {
        Some(name) => AttributeRef {
            group: Some(first),
            name,
        },
        None => AttributeRef {
            group: None,
            name: first,
        },
    })
}

fn unique_rule(node: Node) -> Parsed<UniqueRule> {
    let attributes = node.each(Rule::referenced_attribute, attribute_ref)?;
    let first = node.get(Rule::referenced_attribute)?.span();
    Ok(UniqueRule {
        label: node.optional(Rule::rule_label, |it| it.name())?,
        span: attributes
            .last()
            .map_or(first, |last| first.to(last.name.span)),
        attributes,
    })
}

fn where_rules(parent: &Node) -> Parsed<Vec<DomainRule>> {
    let rules = parent
        .all(Rule::where_clause)
        .flat_map(|it| it.all(Rule::domain_rule));
    rules.map(domain_rule).collect()
}

fn domain_rule(node: Node) -> Parsed<DomainRule> {
    Ok(DomainRule {
        label: node.optional(Rule::rule_label, |it| it.name())?,
        condition: expression(node.get(Rule::expression)?)?,
    })
}

fn type_decl(node: Node) -> Parsed<TypeDecl> {
    let underlying = if let Some(body) = node.find(Rule::enumeration_type) {
        Underlying::Enumeration(constructed(&body))
    } else if let Some(body) = node.find(Rule::select_type) {
        Underlying::Select(constructed(&body))
    } else {
        Underlying::Concrete(type_expr(node.get(Rule::parameter_type)?)?)
    };
    Ok(TypeDecl {
        name: node.name()?,
        underlying,
        where_rules: where_rules(&node)?,
        span: node.span(),
    })
}

fn constructed(node: &Node) -> Constructed {
    Constructed {
        extensible: node.has(Rule::EXTENSIBLE),
        entities_only: node.has(Rule::GENERIC_ENTITY),
        based_on: node.names().next(),
        items: node.names_in(Rule::id_list),
    }
}

fn type_expr(node: Node) -> Parsed<TypeExpr> {
    let mut layers: Vec<Node> = node.children().collect();
    let base = layers.pop().ok_or_else(|| node.malformed())?;
    if layers.len() > MAX_NESTING {
        return Err(too_deep(node.span()));
    }
    let base = match base.rule() {
        Rule::simple_id => TypeExpr::Named(base.ident()),
        Rule::simple_type => simple_type(&base)?,
        _ if base.has(Rule::GENERIC) => TypeExpr::Generic(type_label(&base)?),
        _ => TypeExpr::GenericEntity(type_label(&base)?),
    };
    layers.iter().try_rfold(base, aggregation)
}

fn type_label(node: &Node) -> Parsed<Option<Ident>> {
    node.optional(Rule::type_label, |it| it.name())
}

fn simple_type(node: &Node) -> Parsed<TypeExpr> {
    let simple = match node.first()?.rule() {
        Rule::BINARY => SimpleType::Binary,
        Rule::BOOLEAN => SimpleType::Boolean,
        Rule::INTEGER => SimpleType::Integer,
        Rule::LOGICAL => SimpleType::Logical,
        Rule::NUMBER => SimpleType::Number,
        Rule::REAL => SimpleType::Real,
        _ => SimpleType::String,
    };
    let size = node.optional(Rule::simple_expression, expression)?;
    let width = size.map(|size| {
        Arc::new(Width {
            size,
            fixed: node.has(Rule::FIXED),
        })
    });
    Ok(TypeExpr::Simple(simple, width))
}

fn aggregation(element: TypeExpr, node: &Node) -> Parsed<TypeExpr> {
    let kind = match node.first()?.rule() {
        Rule::ARRAY => Some(AggregateKind::Array),
        Rule::BAG => Some(AggregateKind::Bag),
        Rule::LIST => Some(AggregateKind::List),
        Rule::SET => Some(AggregateKind::Set),
        _ => None,
    };
    Ok(TypeExpr::Aggregate(Arc::new(AggregateExpr {
        kind,
        label: type_label(node)?,
        bounds: node.optional(Rule::bound_spec, bounds)?,
        optional: node.has(Rule::OPTIONAL),
        unique: node.has(Rule::UNIQUE),
        element,
    })))
}

fn bounds(node: Node) -> Parsed<(Expr, Expr)> {
    let bound = |index| expression(node.nth(Rule::simple_expression, index)?);
    Ok((bound(0)?, bound(1)?))
}

fn algorithm(node: Node) -> Parsed<Algorithm> {
    Ok(Algorithm {
        name: node.name()?,
        parameters: variables(&node, Rule::formal_parameter)?,
        result: node.optional(Rule::parameter_type, type_expr)?,
        populations: node.names_in(Rule::id_list),
        declarations: declarations(&node)?,
        locals: variables(&node, Rule::local_variable)?,
        body: block(node.get(Rule::block)?)?,
        where_rules: where_rules(&node)?,
        span: node.span(),
    })
}

fn variables(parent: &Node, rule: Rule) -> Parsed<Vec<Variable>> {
    let mut found = Vec::new();
    for node in parent.all(rule) {
        let ty = type_expr(node.get(Rule::parameter_type)?)?;
        let value = node.optional(Rule::expression, expression)?.map(Arc::new);
        let by_reference = node.has(Rule::VAR);
        found.extend(node.names().map(|name| Variable {
            name,
            ty: ty.clone(),
            value: value.clone(),
            by_reference,
            span: node.span(),
        }));
    }
    Ok(found)
}
