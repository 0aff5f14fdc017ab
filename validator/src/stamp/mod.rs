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

use std::path::Path;

use stepwright_runtime::WriteError;
use stepwright_schemas::{AccessError, BuildError};

use crate::Document;
use crate::catalogue::Practice;
use crate::context::Context;
use crate::report::{Action, FORMAT_VERSION, Stamping, Status};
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
    let plan = Plan::of(&Context::new(&document), options)?;
    let model = &mut document.model;
    write::apply(model, &plan.edits)?;
    sweep::remove(model, &plan.edits)?;
    header::cite(model.header_mut(), &plan.practices);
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
