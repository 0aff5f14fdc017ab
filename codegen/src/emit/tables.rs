//! The static tables that the runtime lays instances out by.
//!
//! They cover every entity, allowed or not, so that any subtype of a generated entity is recognised.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::Context;
use crate::merge::{AttributeKey, Declaration, Editions};

/// `telling` names the entities that count as evidence of an edition; `None` means all.
pub(super) fn items(context: &Context<'_>, telling: Option<&BTreeSet<String>>) -> Vec<TokenStream> {
    let editions = context.scopes.rows();
    let entities = context.entities_by_number().into_iter().map(|name| {
        let keyword = name.to_ascii_uppercase();
        let telling = telling.is_none_or(|telling| telling.contains(&**name));
        let entity = &context.merged.entities[name];
        let abstract_in = Literal::u32_unsuffixed(entity.abstract_in.0);
        let declarations = entity.declarations.iter();
        let declarations = declarations.map(|(declared, editions)| declaration(context, declared, *editions));
        quote!(rt::EntityTable { name: #keyword, telling: #telling, abstract_in: #abstract_in, declarations: &[#(#declarations),*] })
    });
    let attributes = context.attribute_numbers.keys().map(|key| &*key.name);
    vec![quote! {
        pub(super) static SCHEMA: rt::Schema = rt::Schema {
            editions: &[#(#editions),*],
            entities: &[#(#entities),*],
            attributes: &[#(#attributes),*],
        };
    }]
}

fn declaration(context: &Context<'_>, declared: &Declaration, editions: Editions) -> TokenStream {
    let editions = Literal::u32_unsuffixed(editions.0);
    let supertypes = declared
        .supertypes
        .iter()
        .map(|name| context.entity_number(name));
    let numbers = |keys: &[AttributeKey]| {
        let numbers = keys.iter().map(|key| context.attribute_number(key));
        quote!(&[#(#numbers),*])
    };
    let attributes = numbers(&declared.attributes);
    let optional = numbers(&declared.optional);
    let mandatory = numbers(&declared.mandatory);
    let derived = numbers(&declared.derived);
    quote! {
        rt::Declaration {
            editions: #editions,
            supertypes: &[#(#supertypes),*],
            attributes: #attributes,
            optional: #optional,
            mandatory: #mandatory,
            derived: #derived,
        }
    }
}
