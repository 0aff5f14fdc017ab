//! Loads a file, reads every attribute of every instance through its typed accessor, and prints
//! the number of instances.

use std::error::Error;

use stepwright_schemas::editions::AnyEdition;
use stepwright_schemas::{Model, read_attributes};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: typed-load FILE")?;
    let model = Model::<AnyEdition>::open(path)?;
    for instance in model.instances() {
        // Skipping an instance would flatter the figure.
        if !instance.is_known() {
            return Err(format!("{instance} is not in the schemas of this build").into());
        }
        read_attributes(instance)?;
    }
    println!("{}", model.store().len());
    // Freeing the model is not part of the job.
    std::mem::forget(model);
    Ok(())
}
