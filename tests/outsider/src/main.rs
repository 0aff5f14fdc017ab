//! Reads an IFC model and a PDM model through types from this crate's own build script.

#![deny(warnings)]

mod ifc {
    include!(concat!(env!("OUT_DIR"), "/ifc.rs"));
}
mod walls {
    include!(concat!(env!("OUT_DIR"), "/walls.rs"));
}
mod pdm {
    include!(concat!(env!("OUT_DIR"), "/pdm.rs"));
}

use std::error::Error;

use stepwright_runtime::Model;

fn main() -> Result<(), Box<dyn Error>> {
    print_property_values()?;
    print_walls()?;
    print_bill_of_materials()
}

fn print_property_values() -> Result<(), Box<dyn Error>> {
    use ifc::{editions::Ifc4, entities::*, types::IfcValue};
    for property in Model::<Ifc4>::open("wall.ifc")?.all::<IfcPropertySingleValue>() {
        if let Some(IfcValue::IfcLengthMeasure(length)) = property.nominal_value()? {
            println!("{} = {}", property.name()?, length.0);
        }
    }
    Ok(())
}

fn print_walls() -> Result<(), Box<dyn Error>> {
    use walls::{editions::Ifc4, entities::IfcWall};
    for wall in Model::<Ifc4>::open("wall.ifc")?.all::<IfcWall>() {
        println!("{} {:?} {:?}", wall.global_id()?, wall.name()?, wall.predefined_type()?);
    }
    Ok(())
}

fn print_bill_of_materials() -> Result<(), Box<dyn Error>> {
    use pdm::{editions::Pdm, entities::*};
    let model = Model::<Pdm>::open("trolley.stp")?;
    model.instances().try_for_each(|instance| pdm::read_attributes(instance.read_as()))?;
    for usage in model.all::<NextAssemblyUsageOccurrence>() {
        let parent = usage.relating_product_definition()?.formation()?.of_product()?;
        let child = usage.related_product_definition()?.formation()?.of_product()?;
        println!("{} > {}", parent.name()?, child.name()?);
    }
    Ok(())
}
