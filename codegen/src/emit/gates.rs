//! Traits that hold for just the scopes which have something, and explain themselves otherwise.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::naming::Namespace;
use super::scopes::Scopes;
use crate::merge::Editions;

/// The content of the hidden module `has`.
pub(super) struct Gates<'a> {
    scopes: &'a Scopes<'a>,
    names: Namespace,
    sets: BTreeSet<Editions>,
    member_gates: BTreeMap<Editions, Ident>,
    items: Vec<TokenStream>,
}

impl<'a> Gates<'a> {
    pub(super) fn new(scopes: &'a Scopes<'a>) -> Self {
        Self {
            scopes,
            names: Namespace::of_types(),
            sets: BTreeSet::new(),
            member_gates: BTreeMap::new(),
            items: Vec::new(),
        }
    }

    /// The bound on `E` for a thing that `having` editions have, of the `relevant` ones.
    /// There is none if all of those have it.
    pub(super) fn require(
        &mut self,
        thing: &str,
        having: Editions,
        relevant: Editions,
    ) -> Option<TokenStream> {
        if having.contains(relevant) {
            return None;
        }
        let name = self.names.camel(thing);
        let message = format!(
            "`{thing}` is not in `{{Self}}`; it is in {}",
            self.scopes.describe(having)
        );
        let set = self.set(having | (self.scopes.all() - relevant));
        self.items.push(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "not in every edition of `{Self}`")]
            pub trait #name {}
            #[diagnostic::do_not_recommend]
            impl<E: #set> #name for E {}
        });
        Some(quote!(has::#name))
    }

    /// The bound on `E` for a SELECT's member. Members are many, so those of the same editions
    /// share a trait, whose parameters `S` and `T` name the SELECT and the member in the message.
    pub(super) fn require_member(&mut self, having: Editions) -> Option<Ident> {
        if having == self.scopes.all() {
            return None;
        }
        if let Some(name) = self.member_gates.get(&having) {
            return Some(name.clone());
        }
        let name = format_ident!("Member_{}", having.0);
        let editions = self.scopes.describe(having);
        let message =
            format!("`{{T}}` is not a member of `{{S}}` in `{{Self}}`; it is in {editions}");
        let set = self.set(having);
        self.items.push(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "not in every edition of `{Self}`")]
            pub trait #name<S, T> {}
            #[diagnostic::do_not_recommend]
            impl<S, T, E: #set> #name<S, T> for E {}
        });
        self.member_gates.insert(having, name.clone());
        Some(name)
    }

    fn set(&mut self, editions: Editions) -> Ident {
        let name = format_ident!("Within_{}", editions.0);
        if self.sets.insert(editions) {
            let scopes = self.scopes.within(editions);
            self.items.push(quote! {
                pub trait #name {}
                #(impl #name for super::editions::#scopes {})*
            });
        }
        name
    }

    pub(super) fn into_items(self) -> Vec<TokenStream> {
        self.items
    }
}
