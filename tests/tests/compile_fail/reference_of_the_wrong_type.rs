use stepwright_schemas::{Ref, entities::*};

fn version(of_product: Ref<ProductDefinition<'static>>) -> NewProductDefinitionFormation {
    NewProductDefinitionFormation { id: "A".into(), description: None, of_product }
}

fn upcast(point: Ref<CartesianPoint<'static>>) -> Ref<Product<'static>> {
    point.upcast()
}

fn main() {}
