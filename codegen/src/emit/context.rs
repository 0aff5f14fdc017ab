//! The names, numbers and Rust types that all parts of the output agree on.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::naming::Namespace;
use super::scopes::Scopes;
use crate::merge::{Accessor, AttributeKey, Interface, Merged, Name, Shape};

pub(crate) struct Context<'a> {
    pub(super) merged: &'a Merged,
    pub(super) interfaces: &'a BTreeMap<Name, Interface>,
    pub(super) scopes: &'a Scopes<'a>,
    /// The named types to generate, or `None` for all.
    allowed: Option<BTreeSet<Shape>>,
    type_names: BTreeMap<Shape, Ident>,
    constructor_names: BTreeMap<&'a Name, Vec<Ident>>,
    entity_numbers: BTreeMap<&'a Name, usize>,
    pub(super) attribute_numbers: BTreeMap<&'a AttributeKey, usize>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        merged: &'a Merged,
        interfaces: &'a BTreeMap<Name, Interface>,
        scopes: &'a Scopes<'a>,
        allowed: Option<BTreeSet<Shape>>,
    ) -> Self {
        let mut names = Namespace::of_types();
        let mut type_names = BTreeMap::new();
        let mut name_all = |declared: Vec<&Name>, shape: fn(Name) -> Shape| {
            for name in declared {
                type_names.insert(shape(name.clone()), names.camel(merged.spelling(name)));
            }
        };
        name_all(merged.entities.keys().collect(), Shape::Entity);
        name_all(merged.selects.keys().collect(), Shape::Select);
        name_all(merged.enumerations.keys().collect(), Shape::Enumeration);
        name_all(merged.numbers.keys().collect(), Shape::Number);

        let mut constructor_names = BTreeMap::new();
        for (entity, interface) in interfaces {
            let view = &type_names[&Shape::Entity(entity.clone())];
            let variants = interface
                .constructors
                .iter()
                .enumerate()
                .map(|(age, variant)| {
                    let edition = (age > 0).then(|| scopes.newest(variant.editions).to_string());
                    names.claim(format!("New{view}{}", edition.unwrap_or_default()))
                });
            constructor_names.insert(entity, variants.collect());
        }

        // The runtime searches by the upper-case name, where `_` sorts after the letters.
        let mut entities: Vec<_> = merged.entities.keys().collect();
        entities.sort_by_cached_key(|name| name.to_ascii_uppercase());
        let declarations = merged
            .entities
            .values()
            .flat_map(|entity| &entity.declarations);
        let attributes: BTreeSet<_> = declarations
            .flat_map(|(declared, _)| &declared.attributes)
            .collect();
        Self {
            merged,
            interfaces,
            scopes,
            allowed,
            type_names,
            constructor_names,
            entity_numbers: entities.into_iter().zip(0..).collect(),
            attribute_numbers: attributes.into_iter().zip(0..).collect(),
        }
    }

    /// The runtime numbers both with 16 bits, and keeps the last number for itself.
    pub(crate) fn fits_the_runtime(&self) -> bool {
        self.entity_numbers.len().max(self.attribute_numbers.len()) < usize::from(u16::MAX)
    }

    /// Those of the declarations that are to be generated.
    pub(super) fn allowed<'d, T>(
        &self,
        declared: &'d BTreeMap<Name, T>,
        shape: fn(Name) -> Shape,
    ) -> impl Iterator<Item = (&'d Name, &'d T)> {
        declared.iter().filter(move |&(name, _)| {
            let mut allowed = self.allowed.iter();
            allowed.all(|allowed| allowed.contains(&shape(name.clone())))
        })
    }

    pub(super) fn type_name(&self, shape: &Shape) -> &Ident {
        &self.type_names[shape]
    }

    pub(super) fn view_name(&self, entity: &Name) -> &Ident {
        self.type_name(&Shape::Entity(entity.clone()))
    }

    pub(super) fn constructor_names(&self, entity: &Name) -> &[Ident] {
        &self.constructor_names[entity]
    }

    /// The method name of each accessor, which is also its field name.
    pub(super) fn accessor_names(&self, accessors: &[Accessor]) -> Vec<Ident> {
        let mut names = Namespace::of_methods();
        let name = |accessor: &Accessor| match accessor.superseded {
            true => names.snake(&format!(
                "{}_{}",
                accessor.label,
                self.scopes.newest(accessor.editions)
            )),
            false => names.snake(&accessor.label),
        };
        accessors.iter().map(name).collect()
    }

    pub(super) fn entities_by_number(&self) -> Vec<&'a Name> {
        let mut entities: Vec<_> = self.entity_numbers.keys().copied().collect();
        entities.sort_by_key(|&entity| self.entity_numbers[entity]);
        entities
    }

    pub(super) fn entity_number(&self, entity: &Name) -> Literal {
        Literal::usize_unsuffixed(self.entity_numbers[entity])
    }

    pub(super) fn attribute_number(&self, attribute: &AttributeKey) -> Literal {
        Literal::usize_unsuffixed(self.attribute_numbers[attribute])
    }

    /// The type that an accessor returns, in terms of `'m` and `E`.
    pub(super) fn read_type(&self, shape: &Shape) -> TokenStream {
        match shape {
            Shape::String => quote!(&'m str),
            Shape::Any => quote!(rt::Value<'m>),
            Shape::Entity(_) | Shape::Select(_) => {
                let name = self.type_name(shape);
                quote!(#name<'m, E>)
            }
            Shape::List(element) => {
                let element = self.read_type(element);
                quote!(rt::List<'m, E, #element>)
            }
            Shape::Optional(value) => {
                let value = self.read_type(value);
                quote!(Option<#value>)
            }
            _ => self.written_type(shape),
        }
    }

    /// The type of a new value, in terms of `E`.
    pub(super) fn written_type(&self, shape: &Shape) -> TokenStream {
        let named = || self.type_name(shape);
        match shape {
            Shape::Real => quote!(f64),
            Shape::Integer => quote!(i64),
            Shape::Boolean => quote!(bool),
            Shape::Logical => quote!(rt::Logical),
            Shape::String => quote!(String),
            Shape::Binary => quote!(rt::Binary),
            Shape::Any => quote!(rt::OwnedValue),
            Shape::Number(_) | Shape::Enumeration(_) => {
                let (name, scope) = (named(), self.is_scoped(shape).then(|| quote!(<E>)));
                quote!(#name #scope)
            }
            Shape::Select(_) => {
                let name = named();
                quote!(rt::Choice<#name<'static>, E>)
            }
            Shape::Entity(_) => {
                let name = named();
                quote!(rt::Ref<#name<'static>>)
            }
            Shape::List(element) => {
                let element = self.written_type(element);
                quote!(Vec<#element>)
            }
            Shape::Optional(value) => {
                let value = self.written_type(value);
                quote!(Option<#value>)
            }
        }
    }

    /// Whether the type of a new value mentions `E`.
    pub(super) fn is_scoped(&self, shape: &Shape) -> bool {
        match shape.element() {
            Shape::Select(_) => true,
            Shape::Enumeration(name) => self.merged.enumerations[name].varies(),
            _ => false,
        }
    }
}
