//! Editions and groups of editions, as types and in words.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::naming::Namespace;
use crate::edition::Identity;
use crate::merge::Editions;

/// The editions being generated, and every scope over them.
pub(crate) struct Scopes<'a> {
    editions: Vec<&'a Identity>,
    scopes: Vec<(Ident, Editions)>,
}

impl<'a> Scopes<'a> {
    pub(crate) fn new(editions: Vec<&'a Identity>, groups: &[(&str, Editions)]) -> Self {
        let mut names = Namespace::of_types();
        let single = editions.iter().enumerate();
        let single = single.map(|(number, edition)| (edition.name.as_str(), Editions::one(number)));
        let named = single.chain(groups.iter().copied());
        let mut scopes: Vec<_> = named
            .map(|(name, members)| (names.camel(name), members))
            .collect();
        scopes.push((format_ident!("AnyEdition"), (0..editions.len()).collect()));
        Self { editions, scopes }
    }

    pub(super) fn all(&self) -> Editions {
        (0..self.editions.len()).collect()
    }

    /// The scopes that have no edition outside the set.
    pub(super) fn within(&self, editions: Editions) -> impl Iterator<Item = &Ident> {
        let scopes = self.scopes.iter();
        scopes
            .filter(move |&&(_, members)| editions.contains(members))
            .map(|(name, _)| name)
    }

    /// The type of the set's newest edition.
    pub(super) fn newest(&self, editions: Editions) -> &Ident {
        &self.scopes[editions.newest()].0
    }

    /// Such as `AP203 edition 2 and AP242 editions 2, 3 and 4`.
    pub(super) fn describe(&self, editions: Editions) -> String {
        let mut families: Vec<(&str, Vec<String>)> = Vec::new();
        for title in editions
            .iter()
            .map(|number| self.editions[number].title.as_str())
        {
            match (title.split_once(" edition "), families.last_mut()) {
                (Some((family, number)), Some((last, numbers))) if family == *last => {
                    numbers.push(number.to_owned());
                }
                (Some((family, number)), _) => families.push((family, vec![number.to_owned()])),
                (None, _) => families.push((title, Vec::new())),
            }
        }
        let phrase = |(family, numbers): &(&str, Vec<String>)| match numbers.as_slice() {
            [] => (*family).to_owned(),
            [number] => format!("{family} edition {number}"),
            numbers => format!("{family} editions {}", enumerate(numbers)),
        };
        enumerate(&families.iter().map(phrase).collect::<Vec<_>>())
    }

    /// A closing sentence for the documentation of a generated item.
    pub(super) fn sentence(&self, editions: Editions) -> String {
        format!("In {}.", self.describe(editions))
    }

    /// The content of the module `editions`.
    pub(super) fn items(&self) -> Vec<TokenStream> {
        let item = |(name, members): &(Ident, Editions)| {
            let doc = format!(" The scope of {}.", self.describe(*members));
            let mask = Literal::u32_unsuffixed(members.0);
            quote! {
                #[doc = #doc]
                #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
                pub struct #name;
                impl rt::Scope for #name {
                    type Any = AnyEdition;
                    const SCHEMA: &'static rt::Schema = &super::tables::SCHEMA;
                    const EDITIONS: u32 = #mask;
                }
            }
        };
        self.scopes.iter().map(item).collect()
    }

    /// The rows of the runtime's table of editions.
    pub(super) fn rows(&self) -> impl Iterator<Item = TokenStream> {
        self.editions.iter().map(|edition| {
            let Identity {
                name,
                title,
                file_schema,
                aliases,
                stands_in_for,
                identifiers,
            } = edition;
            quote! {
                rt::Edition::new(
                    [#name, #title, #file_schema],
                    [&[#(#aliases),*], &[#(#stands_in_for),*], &[#(#identifiers),*]],
                )
            }
        })
    }
}

/// `a, b and c`.
fn enumerate(words: &[String]) -> String {
    match words {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => words.concat(),
    }
}
