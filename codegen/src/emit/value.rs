//! Enumerations, and the newtypes of defined numbers.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::Context;
use super::gates::Gates;
use super::naming::Namespace;
use crate::merge::{Editions, Enumeration, Name, Shape};

pub(super) fn number(
    context: &Context<'_>,
    name: &Name,
    (simple, editions): &(Shape, Editions),
) -> TokenStream {
    let ident = context.type_name(&Shape::Number(name.clone()));
    let spelling = context.merged.spelling(name);
    let doc = format!(
        " The defined type `{spelling}`. {}",
        context.scopes.sentence(*editions)
    );
    let simple = context.written_type(simple);
    quote! {
        #[doc = #doc]
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
        pub struct #ident(pub #simple);
        impl<'m, E: rt::Scope> rt::Decode<'m, E> for #ident {
            fn decode(field: rt::Field<'m, E>) -> rt::Result<Self> { field.get().map(Self) }
        }
        impl<E> rt::Encode<E> for #ident {
            fn encode(self) -> rt::OwnedValue { rt::Encode::<E>::encode(self.0) }
        }
    }
}

/// An item that some edition lacks holds the scope, cannot be built as a variant from outside,
/// and has a function that makes it where the scope allows.
pub(super) fn enumeration(
    context: &Context<'_>,
    gates: &mut Gates<'_>,
    name: &Name,
    declared: &Enumeration,
) -> TokenStream {
    let ident = context.type_name(&Shape::Enumeration(name.clone()));
    let spelling = context.merged.spelling(name);
    let doc = format!(
        " The enumeration `{spelling}`. {}",
        context.scopes.sentence(declared.editions)
    );
    let (mut variant_names, mut function_names) = (Namespace::default(), Namespace::of_methods());
    let (mut variants, mut values, mut functions) = (Vec::new(), Vec::new(), Vec::new());
    for (item, editions) in &declared.items {
        let variant = variant_names.camel(item);
        let Some(gate) = gates.require(&format!("{spelling}.{item}"), *editions, declared.editions)
        else {
            variants.push(quote!(#variant));
            values.push(quote!(Self::#variant));
            continue;
        };
        let function = function_names.snake(item);
        let doc = format!(" The item `{item}`. {}", context.scopes.sentence(*editions));
        let value = quote!(Self::#variant(rt::PhantomData));
        variants.push(quote!(#[doc = #doc] #[non_exhaustive] #variant(rt::PhantomData<E>)));
        functions.push(quote!(#[doc = #doc] pub fn #function() -> Self where E: #gate { #value }));
        values.push(value);
    }
    let (parameter, scope) = declared
        .varies()
        .then(|| (quote!(<E = AnyEdition>), quote!(<E>)))
        .unzip();
    let functions = declared
        .varies()
        .then(|| quote!(impl<E> #ident<E> { #(#functions)* }));
    let keywords: Vec<_> = declared
        .items
        .iter()
        .map(|(item, _)| item.to_ascii_uppercase())
        .collect();
    let places = (0..values.len()).map(Literal::usize_unsuffixed);
    let name = &**name;
    quote! {
        #[doc = #doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum #ident #parameter { #(#variants),* }
        #functions
        impl<'m, E: rt::Scope> rt::Decode<'m, E> for #ident #scope {
            fn decode(field: rt::Field<'m, E>) -> rt::Result<Self> {
                match field.item(#name, &[#(#keywords),*])? {
                    #(#places => Ok(#values),)*
                    _ => Err(field.is_not(#name)),
                }
            }
        }
        impl<E> rt::Encode<E> for #ident #scope {
            fn encode(self) -> rt::OwnedValue {
                match self { #(#values => rt::enumeration(#keywords),)* }
            }
        }
    }
}
