//! Writing validation properties into a copy of a file.
//!
//! [`plan`] decides everything while the model can still be read. Then [`write`] adds the new
//! instances, and [`sweep`] takes out what only the old ones needed.

mod digits;
mod header;
mod place;
mod plan;
mod sweep;
mod write;

use std::path::{Path, PathBuf};

use stepwright_runtime::WriteError;
use stepwright_schemas::{AccessError, BuildError, entities::ProductDefinition};

use crate::catalogue::Practice;
use crate::context::Context;
use crate::report::{Action, FORMAT_VERSION, Stamping, Status};
use crate::{Document, product};
use plan::Plan;

/// Which properties to write. Stored ones of a kind that is left out stay as they are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StampOptions {
    /// 1 adds the mandatory properties; 2, the default, the optional ones too. Stored properties
    /// are brought up to date whatever their level.
    pub level: u8,
    /// Those of layups.
    pub composite: bool,
    /// Volumes, areas, lengths, centroids and boxes.
    pub geometric: bool,
    /// The number of children, and the notional solids centroid.
    pub assembly: bool,
}

impl Default for StampOptions {
    fn default() -> Self {
        Self {
            level: 2,
            composite: true,
            geometric: true,
            assembly: true,
        }
    }
}

impl StampOptions {
    fn includes(&self, practice: Practice) -> bool {
        match practice {
            Practice::Composite => self.composite,
            Practice::Geometric | Practice::Tessellated => self.geometric,
            Practice::Assembly => self.assembly,
        }
    }
}

/// Why no copy was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StampError {
    /// A stale property is too damaged to be taken out.
    #[error("cannot take out a stale property: {0}")]
    Stale(#[from] AccessError),
    /// The model refused a change.
    #[error("cannot change the model: {0}")]
    Edit(#[from] BuildError),
    /// The original could not be read again, or the copy could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
}

/// Computes the validation properties and writes them, atomically, into a copy of the file at the
/// document's path. `output` may be that path. Stale properties are replaced; all else keeps its
/// bytes. A name that ends in `.stpZ` or `.gz` gives a gzip file.
pub fn stamp(
    mut document: Document,
    output: impl AsRef<Path>,
    options: &StampOptions,
) -> Result<Stamping, StampError> {
    let mut source = document.source();
    let context = Context::new(&document);
    let plan = Plan::of(&context, options)?;
    if folder(&document.path) != folder(output.as_ref()) && refers_to_files(&context) {
        source
            .notes
            .push("the copy validates only beside the files that it refers to".to_owned());
    }
    drop(context);
    let model = &mut document.model;
    write::apply(model, &plan.edits)?;
    sweep::remove(model, &plan.edits)?;
    header::cite(model.header_mut(), &plan.practices);
    if !plan.practices.is_empty() {
        header::declare_module(model.header_mut());
    }
    model.store().save_rewritten(&document.path, &output)?;

    source.notes.extend(plan.notes);
    let status = match plan.properties.iter().map(|property| property.action).max() {
        None | Some(Action::Skipped | Action::Kept) => Status::Unchecked,
        Some(_) if plan.practices.is_empty() => Status::Unchecked,
        Some(_) if source.unreadable_instances > 0 => Status::Warn,
        Some(_) => Status::Pass,
    };
    Ok(Stamping {
        format_version: FORMAT_VERSION,
        source,
        output: output.as_ref().display().to_string(),
        status,
        vp_level: options.level,
        properties: plan.properties,
    })
}

fn folder(file: &Path) -> Option<PathBuf> {
    std::path::absolute(file)
        .ok()?
        .parent()?
        .canonicalize()
        .ok()
}

fn refers_to_files(context: &Context<'_>) -> bool {
    let mut products = context.model().all::<ProductDefinition>();
    products.any(|product| matches!(product::reference(context, product), Ok(Some(_))))
}
