use stepwright_tests::workshop::{editions::*, types::Finish};

fn main() {
    let _ = Finish::<Workshop2>::anodised();
    let _ = Finish::<Workshop1>::anodised();
}
