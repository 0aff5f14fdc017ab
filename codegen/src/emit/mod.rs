//! Writes Rust for a merged schema.
//!
//! Behaviour lives in `stepwright-runtime`. The output is tables and thin wrappers, which is what
//! lets thousands of entities compile quickly.

mod constructor;
mod context;
mod gates;
mod naming;
mod scopes;
mod select;
mod tables;
mod value;
mod view;
mod walker;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

pub(crate) use context::Context;
pub(crate) use naming::is_usable;
pub(crate) use scopes::Scopes;

use crate::merge::Shape;
use gates::Gates;

/// The items of one generated file, to be `include!`d in a module.
pub(crate) fn file(
    context: &Context<'_>,
    telling: Option<&BTreeSet<String>>,
    walker: bool,
) -> TokenStream {
    let mut gates = Gates::new(context.scopes);
    let entities = entities(context, &mut gates);
    let types = types(context, &mut gates);
    let gates = gates.into_items();
    let editions = context.scopes.items();
    let tables = tables::items(context, telling);
    let runtime = quote!(
        use ::stepwright_runtime::generated as rt;
    );
    // Names come from the schema, and what a small schema leaves unused is not the user's fault.
    let lints = quote! {
        #[allow(missing_docs, non_camel_case_types, non_snake_case, unreachable_patterns, unreachable_pub, unused)]
        #[allow(clippy::all, clippy::pedantic)]
    };
    let walker = walker.then(|| {
        let items = walker::items(context);
        quote! {
            #lints
            mod walker {
                #runtime
                use super::{editions::*, entities::*};
                #(#items)*
            }
            pub use walker::read_attributes;
        }
    });
    quote! {
        /// The editions, and groups of them, as types.
        #lints
        pub mod editions { #runtime #(#editions)* }
        /// A typed view of each entity, and a `New…` struct to make an instance of it from.
        #lints
        pub mod entities {
            #runtime
            use super::{editions::AnyEdition, has, types::*};
            #(#entities)*
        }
        /// SELECTs, enumerations and defined numbers.
        #lints
        pub mod types {
            #runtime
            use super::{editions::AnyEdition, entities::*, has};
            #(#types)*
        }
        #[doc(hidden)]
        #lints
        pub mod has { #(#gates)* }
        #lints
        mod tables { #runtime #(#tables)* }
        #walker
    }
}

fn entities(context: &Context<'_>, gates: &mut Gates<'_>) -> Vec<TokenStream> {
    let mut items = Vec::new();
    for (name, _) in context.allowed(context.interfaces, Shape::Entity) {
        let (view, gate) = view::view(context, gates, name);
        items.push(view);
        items.extend(constructor::constructors(
            context,
            gates,
            name,
            gate.as_ref(),
        ));
    }
    items
}

fn types(context: &Context<'_>, gates: &mut Gates<'_>) -> Vec<TokenStream> {
    let merged = context.merged;
    let mut items = Vec::new();
    for (name, declared) in context.allowed(&merged.selects, Shape::Select) {
        items.push(select::select(context, gates, name, declared));
    }
    for (name, declared) in context.allowed(&merged.enumerations, Shape::Enumeration) {
        items.push(value::enumeration(context, gates, name, declared));
    }
    for (name, declared) in context.allowed(&merged.numbers, Shape::Number) {
        items.push(value::number(context, name, declared));
    }
    items
}
