use stepwright_tests::workshop::{editions::*, entities::Loan};

fn later(loan: Loan<Workshop2>) {
    let _ = loan.days();
}

fn earlier(loan: Loan<Workshop1>) {
    let _ = loan.days();
}

fn either(loan: Loan<AnyEdition>) {
    let _ = loan.days();
}

fn main() {}
