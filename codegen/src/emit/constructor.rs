//! The plain structs that new instances are made from.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::Context;
use super::gates::Gates;
use crate::merge::Name;

/// One `New…` struct for each set of attributes that the editions give the entity.
/// `entity_gate` is the bound for having the entity, which serves if there is only one.
pub(super) fn constructors(
    context: &Context<'_>,
    gates: &mut Gates<'_>,
    name: &Name,
    entity_gate: Option<&TokenStream>,
) -> Vec<TokenStream> {
    let interface = &context.interfaces[name];
    let (view, number) = (context.view_name(name), context.entity_number(name));
    let field_names = context.accessor_names(&interface.accessors);
    let variants = interface
        .constructors
        .iter()
        .zip(context.constructor_names(name));
    let mut items = Vec::new();
    for (variant, new) in variants {
        let gate = match interface.constructors.len() {
            1 => entity_gate.cloned(),
            _ => gates.require(&new.to_string(), variant.editions, context.scopes.all()),
        };
        let accessors = || {
            variant
                .fields
                .iter()
                .map(|&field| &interface.accessors[field])
        };
        let fields: Vec<_> = variant
            .fields
            .iter()
            .map(|&field| &field_names[field])
            .collect();
        let types = accessors().map(|accessor| context.written_type(&accessor.written));
        let numbers = accessors().map(|accessor| {
            let numbers = accessor
                .keys
                .iter()
                .map(|key| context.attribute_number(key));
            quote!(&[#(#numbers),*])
        });
        let scoped = accessors().any(|accessor| context.is_scoped(&accessor.written));
        let (parameter, argument) = scoped
            .then(|| (quote!(<E = AnyEdition>), quote!(<E>)))
            .unzip();
        let doc = format!(
            " The values of a new [`{view}`]. {}",
            context.scopes.sentence(variant.editions)
        );
        items.push(quote! {
            #[doc = #doc]
            pub struct #new #parameter { #(pub #fields: #types),* }
            impl<E: #gate> rt::New<E> for #new #argument {
                type Entity = #view<'static>;
                fn draft(self, draft: &mut rt::Draft<E>) {
                    draft.entity(#number);
                    #(draft.put(#numbers, self.#fields);)*
                }
            }
        });
    }
    items
}
