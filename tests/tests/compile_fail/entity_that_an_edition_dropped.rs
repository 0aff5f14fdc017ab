use stepwright_schemas::{Model, editions::*, entities::SeamEdge};

fn main() {
    let _ = Model::<Ap242e3>::new().all::<SeamEdge>();
    let _ = Model::<Ap242e4>::new().all::<SeamEdge>();
}
