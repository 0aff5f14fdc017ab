use stepwright_schemas::{Model, editions::Ap203e2, entities::Cartesian11};

fn main() {
    let _ = Model::<Ap203e2>::new().all::<Cartesian11>();
}
