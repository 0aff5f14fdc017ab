use stepwright_runtime::{Choice, Ref};
use stepwright_tests::workshop::{editions::*, entities::*, types::Subject};

fn later(person: Ref<Person<'static>>) -> NewNote<Workshop2> {
    NewNote { about: Choice::of(person) }
}

fn written(person: Ref<Person<'static>>) -> NewNote<Workshop1> {
    NewNote { about: Choice::of(person) }
}

fn read(about: Subject<Workshop1>) {
    let _ = about.member::<Person>();
}

fn main() {}
