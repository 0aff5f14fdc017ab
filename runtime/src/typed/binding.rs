//! Ties each form of record in a store to the entities and attributes that it stands for.
//!
//! A file has few forms and many instances, so all the work of inheritance is done once a form.

use super::tables::{Lineage, Schema};
use crate::{Form, Store};

/// Stands in a position whose attribute is not known.
const UNKNOWN: u16 = u16::MAX;

/// A store, read as one edition of a schema.
#[derive(Debug)]
pub(super) struct Bound {
    pub(super) store: Store,
    pub(super) schema: &'static Schema,
    pub(super) edition: usize,
    bindings: Vec<Binding>,
}

impl Bound {
    pub(super) fn new(store: Store, schema: &'static Schema, edition: usize) -> Self {
        let mut bound = Self {
            store,
            schema,
            edition,
            bindings: Vec::new(),
        };
        bound.bind_new_forms();
        bound
    }

    pub(super) fn bind_new_forms(&mut self) {
        let forms = self.store.forms().iter().skip(self.bindings.len());
        self.bindings
            .extend(forms.map(|form| Binding::new(form, self.schema, self.edition)));
    }

    #[inline]
    pub(super) fn binding(&self, form: usize) -> &Binding {
        static NONE: Binding = Binding::NOTHING;
        self.bindings.get(form).unwrap_or(&NONE)
    }

    pub(super) fn has_any(&self, entity: u16) -> bool {
        self.bindings.iter().any(|binding| binding.is(entity))
    }
}

/// What the schema says of one form.
#[derive(Debug)]
pub(super) struct Binding {
    /// One bit for each entity that such an instance is of.
    types: Vec<u64>,
    /// The same entities as a list.
    pub(super) lineage: Lineage,
    /// The attribute at each position.
    attributes: Vec<u16>,
    /// The counts found and expected, where they differ.
    pub(super) wrong_arity: Option<(usize, usize)>,
    /// Whether the schema has every entity that the form names.
    pub(super) known: bool,
}

impl Binding {
    const NOTHING: Self = Self {
        types: Vec::new(),
        lineage: Vec::new(),
        attributes: Vec::new(),
        wrong_arity: None,
        known: false,
    };

    fn new(form: &Form, schema: &Schema, edition: usize) -> Self {
        let mut binding = Self::NOTHING;
        binding.known = !form.parts().is_empty();
        for part in form.parts() {
            binding.add_part(
                part.name(),
                part.arity(),
                form.is_complex(),
                schema,
                edition,
            );
        }
        for &(entity, _) in &binding.lineage {
            let word = usize::from(entity) / 64;
            binding.types.resize(binding.types.len().max(word + 1), 0);
            binding.types[word] |= 1 << (entity % 64);
        }
        binding
    }

    /// Real files mix editions, so a part that does not fit the model's edition is read as the
    /// nearest edition that it does fit.
    fn add_part(&mut self, name: &str, arity: usize, complex: bool, schema: &Schema, own: usize) {
        let end = self.attributes.len() + arity;
        if let Some(entity) = schema.entity_named(name) {
            let layout = |edition| (edition, layout(schema, entity, edition, complex));
            let layouts = || schema.nearest(own, schema.editions_of(entity)).map(layout);
            let fitting = layouts().find(|(_, attributes)| attributes.len() == arity);
            if let Some((edition, attributes)) = fitting.or_else(|| layouts().next()) {
                schema.push_lineage(entity, edition, &mut self.lineage);
                if attributes.len() == arity {
                    self.attributes.extend(attributes);
                } else {
                    self.wrong_arity = Some((arity, attributes.len()));
                }
            }
        } else {
            self.known = false;
        }
        self.attributes.resize(end, UNKNOWN);
    }

    #[inline]
    pub(super) fn is(&self, entity: u16) -> bool {
        let word = self.types.get(usize::from(entity) / 64);
        word.is_some_and(|word| word >> (entity % 64) & 1 == 1)
    }

    #[inline]
    pub(super) fn position(&self, attribute: u16) -> Option<usize> {
        self.attributes.iter().position(|&found| found == attribute)
    }
}

/// The attributes that a part lists: its own in a complex instance, inherited ones too otherwise.
fn layout(schema: &Schema, entity: u16, edition: usize, complex: bool) -> Vec<u16> {
    let mut lineage = Lineage::new();
    schema.push_lineage(entity, edition, &mut lineage);
    lineage
        .iter()
        .filter(|&&(ancestor, _)| !complex || ancestor == entity)
        .flat_map(|(_, declaration)| declaration.attributes)
        .copied()
        .collect()
}
