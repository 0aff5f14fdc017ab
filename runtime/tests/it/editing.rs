//! Inserting, changing and removing records.

use stepwright_runtime::{EditError, Header, OwnedValue as V, Store};

use crate::support::{content, read, string, users, written};

fn insert(store: &mut Store, values: Vec<V>) -> Result<u32, EditError> {
    store.insert(vec![("new".to_owned(), values)])
}

#[test]
fn a_new_store_is_written_and_read_back() {
    let mut store = Store::new(Header::new("DEMO"));
    insert(&mut store, vec![string("a")]).unwrap();
    let parts = vec![
        ("A".to_owned(), vec![V::Reference(1)]),
        ("B".to_owned(), vec![]),
    ];
    store.insert(parts).unwrap();
    let text = String::from_utf8(written(&store)).unwrap();
    assert!(
        text.contains("DATA;\n#1=NEW('a');\n#2=(A(#1)B());\nENDSEC;"),
        "{text}"
    );
    assert_eq!(
        Store::from_bytes(text.as_bytes()).unwrap().header(),
        store.header()
    );
}

#[test]
fn a_new_id_does_not_answer_to_a_dangling_reference() {
    let mut store = read("#5=A(#6);#2=B(?#8);");
    let index = insert(&mut store, vec![]).unwrap();
    assert_eq!(store.at(index).unwrap().id(), 9);
    assert_eq!(store.get(9).unwrap().index(), index);
}

#[test]
fn users_follow_the_edits() {
    let mut store = read("#1=A();#2=A();#3=B(#1);");
    assert_eq!(users(&store, 1), [(3, Some(0))]);
    store.set(2, 0, V::List(vec![V::Reference(2)])).unwrap();
    assert_eq!(users(&store, 1), []);
    let new = insert(&mut store, vec![V::Null, V::Reference(2)]).unwrap();
    assert_eq!(users(&store, 2), [(3, Some(0)), (4, Some(1))]);
    store.remove(&[new]).unwrap();
    assert_eq!(users(&store, 2), [(3, Some(0))]);
}

#[test]
fn only_what_nothing_else_uses_can_be_removed() {
    let mut store = read("#1=A(#2);#2=A(#1);#3=A();#4=B(?#3);");
    assert_eq!(store.remove(&[0]), Err(EditError::InUse { id: 1, user: 2 }));
    assert_eq!(
        store.remove(&[0, 1, 2]),
        Err(EditError::InUse { id: 3, user: 4 })
    );
    store.remove(&[0, 1, 1]).unwrap();
    assert_eq!(
        (store.len(), store.get(1), store.get(3).unwrap().index()),
        (2, None, 2)
    );
    assert_eq!(store.remove(&[0]), Err(EditError::NoRecord(0)));
    assert_eq!(
        insert(&mut store, vec![V::Reference(1)]),
        Err(EditError::NoInstance(1))
    );
}

#[test]
fn what_could_not_be_read_back_is_refused() {
    let mut store = read("#1=A(1);");
    let before = content(&store);
    for value in [
        V::Real(f64::NAN),
        V::Real(f64::NEG_INFINITY),
        V::Enumeration("A B".into()),
        V::Binary("4F".into()),
        V::External("#1".into()),
        V::Typed("T(".into(), Box::new(V::Null)),
        (0..65).fold(V::Null, |inner, _| V::List(vec![inner])),
    ] {
        assert!(store.set(0, 0, value.clone()).is_err(), "{value:?}");
        assert!(insert(&mut store, vec![value]).is_err());
    }
    assert!(store.insert(vec![]).is_err());
    assert!(store.insert(vec![("1A".to_owned(), vec![])]).is_err());
    assert_eq!(
        store.set(0, 1, V::Null),
        Err(EditError::NoAttribute { id: 1, position: 1 })
    );
    assert_eq!(content(&store), before);
}
