//! A SELECT, as an enum of its flattened members.

use std::cmp::Reverse;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::context::Context;
use super::gates::Gates;
use super::naming::Namespace;
use crate::merge::{Editions, Name, Select, Shape};

/// A member, as a variant.
struct Variant<'a> {
    name: &'a Name,
    ident: Ident,
    shape: Shape,
    editions: Editions,
}

pub(super) fn select<'a>(
    context: &Context<'_>,
    gates: &mut Gates<'_>,
    name: &Name,
    select: &'a Select,
) -> TokenStream {
    let ident = context.type_name(&Shape::Select(name.clone()));
    let mut names = Namespace::default();
    let mut variant = |name: &'a Name, shape, editions| {
        let ident = names.camel(context.merged.spelling(name));
        Variant {
            name,
            ident,
            shape,
            editions,
        }
    };
    let entities = select.entities.iter();
    let mut entities: Vec<_> = entities
        .map(|(name, &having)| variant(name, Shape::Entity(name.clone()), having))
        .collect();
    let types = select.types.iter();
    let types: Vec<_> = types
        .map(|(name, member)| variant(name, member.shape.clone(), member.editions))
        .collect();

    let definition = definition(context, name, select, ident, entities.iter().chain(&types));
    // The first match wins, and a subtype has more ancestors than its supertype.
    entities.sort_by_key(|member| Reverse(context.merged.entities[member.name].ancestors.len()));
    let decode = decode(context, name, select, ident, &entities, &types);
    let memberships = entities.iter().map(|member| {
        let view = context.view_name(member.name);
        let gate = gates.require_member(member.editions);
        let gate = gate.map(|gate| quote!(has::#gate<#ident<'static>, #view<'static>>));
        quote!(impl<E: #gate> rt::Member<#view<'_>, E> for #ident<'_> {})
    });
    let memberships: Vec<_> = memberships.collect();
    let choices = choices(context, gates, name, ident, &types);
    let entities = entities.iter().map(|member| &member.ident);
    let types = types.iter().map(|member| &member.ident);
    quote! {
        #definition
        #decode
        rt::select!(#ident, [#(#entities),*], [#(#types),*]);
        #(#memberships)*
        #choices
    }
}

fn definition<'a>(
    context: &Context<'_>,
    name: &Name,
    select: &Select,
    ident: &Ident,
    members: impl Iterator<Item = &'a Variant<'a>>,
) -> TokenStream {
    let spelling = context.merged.spelling(name);
    let doc = format!(
        " The SELECT `{spelling}`. {}",
        context.scopes.sentence(select.editions)
    );
    let variants = members.map(
        |Variant {
             ident,
             shape,
             editions,
             ..
         }| {
            let doc = (*editions != select.editions)
                .then(|| format!(" {}", context.scopes.sentence(*editions)));
            let (doc, value) = (doc.into_iter(), context.read_type(shape));
            quote!(#(#[doc = #doc])* #ident(#value))
        },
    );
    quote! {
        #[doc = #doc]
        #[non_exhaustive]
        pub enum #ident<'m, E = AnyEdition> {
            #(#variants,)*
            #[doc(hidden)]
            __Unused(rt::Infallible, rt::PhantomData<rt::Instance<'m, E>>),
        }
    }
}

fn decode(
    context: &Context<'_>,
    name: &Name,
    select: &Select,
    ident: &Ident,
    entities: &[Variant<'_>],
    types: &[Variant<'_>],
) -> TokenStream {
    let name = &**name;
    let numbers = entities
        .iter()
        .map(|member| context.entity_number(member.name));
    // Members' own keywords come first, since one member may specialise another.
    let own = select.types.keys().enumerate();
    let specialised = select.types.values().enumerate();
    let specialised = specialised
        .flat_map(|(place, member)| member.specialisations.iter().map(move |name| (place, name)));
    let keywords = own.chain(specialised).map(|(place, name)| {
        let (keyword, place) = (name.to_ascii_uppercase(), Literal::usize_unsuffixed(place));
        quote!((#keyword, #place))
    });
    let arms = |members: &[Variant<'_>]| -> (Vec<_>, Vec<_>) {
        let members = members.iter().enumerate();
        members
            .map(|(place, member)| (Literal::usize_unsuffixed(place), member.ident.clone()))
            .unzip()
    };
    let ((entity_places, entities), (type_places, typed)) = (arms(entities), arms(types));
    let lists: Vec<_> = types
        .iter()
        .filter(|member| matches!(member.shape, Shape::List(_)))
        .map(|member| &member.ident)
        .collect();
    let exhaust = (!lists.is_empty()).then(|| {
        quote! {
            fn exhaust(self) -> rt::Result<()> {
                match self {
                    #(Self::#lists(list) => rt::Decode::exhaust(list),)*
                    _ => Ok(()),
                }
            }
        }
    });
    quote! {
        impl<'m, E: rt::Scope> rt::Decode<'m, E> for #ident<'m, E> {
            fn decode(field: rt::Field<'m, E>) -> rt::Result<Self> {
                static TABLE: rt::SelectTable =
                    rt::SelectTable { name: #name, entities: &[#(#numbers),*], types: &[#(#keywords),*] };
                match field.select(&TABLE)? {
                    #(rt::Selected::Entity(#entity_places, found) => Ok(Self::#entities(rt::Entity::wrap(found))),)*
                    #(rt::Selected::Type(#type_places, found) => found.get().map(Self::#typed),)*
                    _ => Err(field.is_not(#name)),
                }
            }
            #exhaust
        }
    }
}

/// A function for each member that is no entity, to make a new value of it.
fn choices(
    context: &Context<'_>,
    gates: &mut Gates<'_>,
    select: &Name,
    ident: &Ident,
    types: &[Variant<'_>],
) -> Option<TokenStream> {
    let mut names = Namespace::of_methods();
    let functions: Vec<_> = types.iter().map(|member| {
        let spelling = context.merged.spelling(member.name);
        let thing = format!("{}.{spelling}", context.merged.spelling(select));
        let gate = gates.require(&thing, member.editions, context.scopes.all());
        let (function, keyword) = (names.snake(spelling), member.name.to_ascii_uppercase());
        let doc = format!(" A new `{spelling}` value.");
        let value = context.written_type(context.merged.simple(&member.shape));
        quote! {
            #[doc = #doc]
            pub fn #function<E: #gate>(value: #value) -> rt::Choice<Self, E> { rt::Choice::typed(#keyword, value) }
        }
    }).collect();
    (!functions.is_empty()).then(|| quote!(impl #ident<'static> { #(#functions)* }))
}
