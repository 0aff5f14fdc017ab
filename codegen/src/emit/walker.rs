//! A function that calls every accessor of an instance.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::context::Context;
use crate::merge::{Name, Shape};

pub(super) fn items(context: &Context<'_>) -> Vec<TokenStream> {
    let (mut items, mut arms) = (Vec::new(), Vec::new());
    for (name, _) in context.allowed(context.interfaces, Shape::Entity) {
        let reads = reads(context, name);
        if !reads.is_empty() {
            let (function, number) = (format_ident!("read_{name}"), context.entity_number(name));
            items.push(quote! {
                fn #function(instance: rt::Instance<'_, AnyEdition>, editions: u32) -> rt::Result<()> {
                    #(#reads)*
                    Ok(())
                }
            });
            arms.push(quote!(#number => #function(instance, editions)));
        }
    }
    items.push(quote! {
        /// Reads every attribute of the instance through its typed accessor, down to the last
        /// element of each list, and gives the first fault.
        pub fn read_attributes(instance: rt::Instance<'_, AnyEdition>) -> rt::Result<()> {
            instance.lineage().try_for_each(|(entity, editions)| match entity {
                #(#arms,)*
                _ => Ok(()),
            })
        }
    });
    items
}

fn reads(context: &Context<'_>, name: &Name) -> Vec<TokenStream> {
    let view = context.view_name(name);
    let accessors = &context.interfaces[name].accessors;
    let accessors = accessors.iter().zip(context.accessor_names(accessors));
    accessors
        .filter(|(accessor, _)| !accessor.inherited && !accessor.derived)
        .map(|(accessor, method)| {
            // One scope for all keeps each type's decoder compiled once.
            let scope = match accessor.editions == context.merged.entities[name].editions {
                true => &format_ident!("AnyEdition"),
                false => context.scopes.newest(accessor.editions),
            };
            let editions = Literal::u32_unsuffixed(accessor.editions.0);
            quote! {
                if editions & #editions != 0 {
                    rt::exhaust::<#scope, _>(#view::<#scope>::#method(rt::Entity::wrap(instance.read_as())))?;
                }
            }
        })
        .collect()
}
