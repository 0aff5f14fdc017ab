//! Describing what a file holds.

mod book;
pub(crate) mod breaches;
mod stacking;

use std::collections::BTreeMap;

use stepwright_schemas::entities::ProductDefinition;

use crate::context::Context;
use crate::report::{Child, FORMAT_VERSION, Header, Inspection, Product};
use crate::stored::Inventory;
use crate::subject::product_name;
use crate::{Document, material, product};

/// What to add to an inspection.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InspectOptions {
    /// Whether to give each ply's contours as polylines, for drawings.
    pub contours: bool,
}

/// Lists a file's header, products, ply book and materials, and the faults of its layup.
pub fn inspect(document: &Document, options: &InspectOptions) -> Inspection {
    let context = Context::new(document);
    let book = book::Book {
        context: &context,
        options,
    };
    let header = document.model.store().header().clone();
    Inspection {
        format_version: FORMAT_VERSION,
        source: document.source(),
        header: Header {
            name: header.name,
            description: header.description,
            time_stamp: header.time_stamp,
            author: header.author,
            organization: header.organization,
            preprocessor: header.preprocessor_version,
            originating_system: header.originating_system,
            schemas: header.schemas,
        },
        stored_properties: Inventory::read(&context)
            .stored
            .iter()
            .filter(|stored| stored.practice.is_some())
            .count(),
        products: product::all(&context)
            .into_iter()
            .map(|product| product_entry(&context, product))
            .collect(),
        laminates: book.laminates(),
        tables: book.tables(),
        zones: book.zones(),
        indicators: book.indicators(),
        rosettes: book.rosettes(),
        materials: book.materials(),
        breaches: breaches::find(&context),
    }
}

fn product_entry<'m>(context: &Context<'m>, definition: ProductDefinition<'m>) -> Product {
    let mut counts = BTreeMap::<_, usize>::new();
    let counted = product::usages(context, definition).and_then(|usages| {
        usages.into_iter().try_for_each(|usage| {
            *counts
                .entry(product::child(usage)?.instance().id())
                .or_default() += 1;
            Ok(())
        })
    });
    Product {
        id: definition.instance().id(),
        name: product_name(definition),
        children: counts
            .into_iter()
            .map(|(id, count)| Child { id, count })
            .collect(),
        substance: material::substance(context, definition),
        reason: counted.err().map(|fault| fault.to_string()),
    }
}
