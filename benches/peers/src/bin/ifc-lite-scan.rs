//! Finds the records of a file with ifc-lite-core, parsing no values, and prints their number.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: ifc-lite-scan FILE")?;
    let content = std::fs::read(path)?;
    let mut scanner = ifc_lite_core::EntityScanner::new(&content);
    println!("{}", std::iter::from_fn(|| scanner.next_entity()).count());
    Ok(())
}
