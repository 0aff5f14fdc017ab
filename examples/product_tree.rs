//! Prints the product tree of a STEP file of any supported edition.
//!
//! `cargo run --example product_tree -- examples/flat-panel.stp`

use std::collections::HashSet;
use std::error::Error;
use std::io::{Write, stdout};

use stepwright_schemas::{AccessError, Model, entities::*};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: product_tree FILE")?;
    let model: Model = Model::open(path)?;
    writeln!(stdout(), "{}", model.edition())?;

    let mut used = HashSet::new();
    for definition in model.all::<ProductDefinition>() {
        used.extend(
            children(definition)?
                .iter()
                .map(|child| child.instance().id()),
        );
    }
    for definition in model.all::<ProductDefinition>() {
        if !used.contains(&definition.instance().id()) {
            print_tree(definition)?;
        }
    }
    Ok(())
}

/// Shows each definition's children once, which also ends a cycle.
fn print_tree(root: ProductDefinition<'_>) -> Result<(), Box<dyn Error>> {
    let mut shown = HashSet::new();
    let mut pending = vec![(root, String::new())];
    while let Some((definition, indent)) = pending.pop() {
        let product = definition.formation()?.of_product()?;
        writeln!(
            stdout(),
            "{indent}{} [{}] {}",
            product.name()?,
            definition.id()?,
            definition.instance()
        )?;
        if shown.insert(definition.instance().id()) {
            let children = children(definition)?.into_iter().rev();
            pending.extend(children.map(|child| (child, format!("{indent}  "))));
        }
    }
    Ok(())
}

/// Components, and what the definition is made from.
fn children(parent: ProductDefinition<'_>) -> Result<Vec<ProductDefinition<'_>>, AccessError> {
    let mut children = Vec::new();
    for link in parent.used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION) {
        if let Some(usage) = link?.cast::<ProductDefinitionUsage>() {
            children.extend(
                usage
                    .related_product_definition()?
                    .cast::<ProductDefinition>(),
            );
        }
    }
    Ok(children)
}
