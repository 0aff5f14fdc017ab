//! Products whose shape another file holds.

use stepwright_runtime::{Scope, Value};
use stepwright_schemas::editions::Ap242;
use stepwright_schemas::types::SourceItem;
use stepwright_schemas::{Instance, entities::*};

use super::shapes;
use crate::context::Context;
use crate::fault::Result;
use crate::names;

/// A file that is merely attached to a product holds its shape only if it has such an ending.
const STEP_ENDINGS: [&str; 7] = [
    ".stp", ".step", ".stpz", ".p21", ".stp.gz", ".step.gz", ".stp.zip",
];

/// Where a product is defined.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    /// The id of the instance that names the file.
    pub(crate) instance: u64,
    /// The paths that it may mean, as written, the likeliest first.
    pub(crate) paths: Vec<String>,
    /// The id of the product, by which it is found there.
    pub(crate) product: String,
}

/// The file that defines a product, if the product names one.
pub(crate) fn reference<'m>(
    context: &Context<'m>,
    product: ProductDefinition<'m>,
) -> Result<Option<Reference>> {
    let found = |instance: Instance<'m>, paths| {
        let product = product.formation()?.of_product()?.id()?.trim().to_owned();
        Ok(Some(Reference {
            instance: instance.id(),
            paths,
            product,
        }))
    };
    if let Some(remote) = product
        .read_as::<Ap242>()
        .cast::<GenericProductDefinitionReference>()
    {
        return found(
            product.instance(),
            vec![source_text(remote.source()?).to_owned()],
        );
    }
    for founded in shapes(context, product)?.iter() {
        for link in founded
            .representation
            .used_in(PropertyDefinitionRepresentation::USED_REPRESENTATION)
        {
            if let Some(property) = link?.definition()?.cast::<PropertyDefinition>()
                && let Some(file) = property.definition()?.cast::<DocumentFile>()
            {
                return found(file.instance(), paths(*file)?);
            }
        }
    }
    for document in documents(product)? {
        let paths = paths(document)?;
        if paths.iter().any(|path| {
            STEP_ENDINGS
                .iter()
                .any(|ending| path.to_lowercase().ends_with(ending))
        }) {
            return found(document.instance(), paths);
        }
    }
    Ok(None)
}

/// The documents attached to a product, and the files of those that are managed as products.
fn documents(product: ProductDefinition<'_>) -> Result<Vec<Document<'_>>> {
    let mut documents = associated(product)?;
    for reference in product.used_in(AppliedDocumentReference::ITEMS) {
        let document = reference?.assigned_document()?;
        documents.push(document);
        for link in document.used_in(DocumentProductAssociation::RELATING_DOCUMENT) {
            let managed = link?.related_product()?;
            if let Some(view) = managed.cast::<ProductDefinition>() {
                documents.extend(associated(view)?);
            } else if let Some(version) = managed.cast::<ProductDefinitionFormation>() {
                for view in version.used_in(ProductDefinition::FORMATION) {
                    documents.extend(associated(view?)?);
                }
            }
        }
    }
    Ok(documents)
}

fn associated(product: ProductDefinition<'_>) -> Result<Vec<Document<'_>>> {
    match product.cast::<ProductDefinitionWithAssociatedDocuments>() {
        Some(documented) => Ok(documented.documentation_ids()?.to_vec()?),
        None => Ok(Vec::new()),
    }
}

/// Exporters put the name in the assignment, in its source or in the document; the source may
/// also be the folder.
fn paths(document: Document<'_>) -> Result<Vec<String>> {
    let mut paths = Vec::new();
    for assignment in document.used_in(AppliedExternalIdentificationAssignment::ITEMS) {
        let assignment = assignment?;
        let (name, source) = (
            assignment.assigned_id()?.trim(),
            source_text(assignment.source()?),
        );
        if !name.is_empty() && !source.is_empty() && name != source {
            paths.push(format!("{source}/{name}"));
        }
        paths.extend([name, source].map(str::to_owned));
    }
    paths.extend(names::first_given(document.id()).map(str::to_owned));
    paths.retain(|path| !path.is_empty());
    paths.dedup();
    Ok(paths)
}

/// Exporters often leave out the keyword that tells an identifier from a message.
fn source_text<E: Scope>(source: ExternalSource<'_, E>) -> &str {
    let bare = || {
        source
            .record()
            .values()
            .iter()
            .find_map(|value| match value {
                Value::String(text) => Some(text),
                _ => None,
            })
    };
    match source.source_id() {
        Ok(SourceItem::Identifier(text) | SourceItem::Message(text)) => text.trim(),
        _ => bare().unwrap_or_default().trim(),
    }
}
