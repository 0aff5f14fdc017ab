//! Loads a file into step-io's typed model, and prints the number of instances.

use std::error::Error;
use std::fs::File;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: step-io-load FILE")?;
    let (model, report) = step_io::read(File::open(path)?)?;
    println!("{}", report.entities_read);
    // Freeing the model is not part of the job.
    std::mem::forget(std::hint::black_box(model));
    Ok(())
}
