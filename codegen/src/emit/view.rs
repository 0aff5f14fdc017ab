//! The typed view of an entity: a wrapper with one-line accessors.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::context::Context;
use super::gates::Gates;
use super::naming::Namespace;
use crate::merge::{Accessor, Name};

/// The view, and the bound on `E` for having the entity at all.
pub(super) fn view(
    context: &Context<'_>,
    gates: &mut Gates<'_>,
    name: &Name,
) -> (TokenStream, Option<TokenStream>) {
    let entity = &context.merged.entities[name];
    let view = context.view_name(name);
    let number = context.entity_number(name);
    let docs = docs(context, name);
    let gate = gates.require(
        context.merged.spelling(name),
        entity.editions,
        context.scopes.all(),
    );
    let ancestors = entity
        .ancestors
        .keys()
        .map(|ancestor| context.view_name(ancestor));
    let (inner, wrapped) = match &context.interfaces[name].parent {
        Some(parent) => (
            context.view_name(parent).to_token_stream(),
            quote!(rt::Entity::wrap(instance)),
        ),
        None => (quote!(rt::Instance), quote!(instance)),
    };
    let attributes = attributes(context, gates, name);
    let tokens = quote! {
        #(#[doc = #docs])*
        pub struct #view<'m, E = AnyEdition>(#inner<'m, E>);
        rt::view!(#view, #inner, #number, |instance| #wrapped);
        impl<E: #gate> rt::In<E> for #view<'_> {}
        #(impl rt::IsA<#ancestors<'_>> for #view<'_> {})*
        #attributes
    };
    (tokens, gate)
}

fn docs(context: &Context<'_>, name: &Name) -> Vec<String> {
    let entity = &context.merged.entities[name];
    let kind = if entity.abstract_in == entity.editions {
        "abstract entity"
    } else {
        "entity"
    };
    let mut lines = vec![
        format!(" The {kind} `{}`.", context.merged.spelling(name)),
        String::new(),
    ];
    let mut supertypes = Vec::new();
    for supertype in entity
        .declarations
        .iter()
        .flat_map(|(declared, _)| &declared.supertypes)
    {
        let link = format!("[`{}`]", context.view_name(supertype));
        if !supertypes.contains(&link) {
            supertypes.push(link);
        }
    }
    if !supertypes.is_empty() {
        lines.push(format!(" A subtype of {}.", supertypes.join(", ")));
    }
    lines.push(format!(" {}", context.scopes.sentence(entity.editions)));
    lines
}

/// Accessors for what the parent view does not serve, and constants for the entity's own attributes.
fn attributes(context: &Context<'_>, gates: &mut Gates<'_>, name: &Name) -> TokenStream {
    let view = context.view_name(name);
    let editions = context.merged.entities[name].editions;
    let accessors = &context.interfaces[name].accessors;
    let mut constants = Namespace::default();
    let (mut common, mut gated) = (Vec::new(), Vec::new());
    for (accessor, method) in accessors.iter().zip(context.accessor_names(accessors)) {
        if accessor.inherited || accessor.derived {
            continue;
        }
        let qualified = format!("{}.{}", context.merged.spelling(name), accessor.label);
        let gate = gates.require(&qualified, accessor.editions, editions);
        common.push(read(context, accessor, &method, gate.as_ref()));
        let Some(key) = accessor.keys.iter().find(|key| key.owner == *name) else {
            continue;
        };
        let constant = constants.shouted(&method.to_string());
        let doc = format!(
            " Names the attribute `{}`, for `used_in` and `set`.",
            accessor.label
        );
        let (number, written) = (
            context.attribute_number(key),
            context.written_type(&accessor.written),
        );
        let constant = quote! {
            #[doc = #doc]
            pub const #constant: rt::Attribute<Self, #written> = rt::Attribute::new(#number);
        };
        match gate {
            Some(gate) => gated.push(quote!(impl<E: #gate> #view<'_, E> { #constant })),
            None => common.push(constant),
        }
    }
    let common =
        (!common.is_empty()).then(|| quote!(impl<'m, E: rt::Scope> #view<'m, E> { #(#common)* }));
    quote!(#common #(#gated)*)
}

fn read(
    context: &Context<'_>,
    accessor: &Accessor,
    method: &Ident,
    gate: Option<&TokenStream>,
) -> TokenStream {
    let editions = gate.map(|_| format!(" {}", context.scopes.sentence(accessor.editions)));
    let doc = format!(
        " The attribute `{}`.{}",
        accessor.label,
        editions.unwrap_or_default()
    );
    let value = context.read_type(&accessor.shape);
    let bound = gate.map(|gate| quote!(where E: #gate));
    let numbers: Vec<_> = accessor
        .keys
        .iter()
        .map(|key| context.attribute_number(key))
        .collect();
    let call = match numbers.as_slice() {
        [usual, others @ ..] if !others.is_empty() => {
            quote!(read_one_of(self, #usual, &[#(#others),*]))
        }
        number => quote!(read(self, #(#number)*)),
    };
    quote! {
        #[doc = #doc]
        pub fn #method(self) -> rt::Result<#value> #bound { rt::#call }
    }
}
