//! Building, changing and removing instances through generated types.

use stepwright_runtime::{BuildError, Choice, Complex, Model, Ref, Scope};
use stepwright_tests::workshop::{editions::*, entities::*, types::*};

/// The instances as they are written, without white space.
fn data<E: Scope>(model: &Model<E>) -> String {
    let mut file = Vec::new();
    model.store().write(&mut file).unwrap();
    let file = String::from_utf8(file).unwrap();
    let data = file
        .split_once("DATA;")
        .unwrap()
        .1
        .split_once("ENDSEC;")
        .unwrap()
        .0;
    data.split_whitespace().collect()
}

fn tool<E>(name: &str) -> NewTool<E> {
    NewTool {
        name: name.into(),
        reach: Length(1.5),
        surface: None,
    }
}

#[test]
fn each_edition_gets_its_own_layout() {
    let mut old = Model::<Workshop1>::new();
    let mut editor = old.edit();
    let lent = editor.add(tool("a")).unwrap();
    let borrower = Choice::of(editor.add(NewPerson { name: "x".into() }).unwrap());
    let loan = |remark| NewLoanWorkshop1 {
        lent,
        spare: None,
        borrower: borrower.clone(),
        remark,
    };
    assert!(matches!(
        editor.add(loan(None)),
        Err(BuildError::Missing("remark"))
    ));
    editor.add(loan(Some("r".into()))).unwrap();
    assert_eq!(
        data(&old),
        "#1=TOOL('a',1.5,$);#2=PERSON('x');#3=LOAN(#1,$,#2,'r');"
    );

    let mut new = Model::<Workshop2>::new();
    let mut editor = new.edit();
    let lent = editor
        .add(NewTool {
            surface: Some(Finish::anodised()),
            ..tool("a")
        })
        .unwrap();
    let borrower = Choice::of(editor.add(NewCrew { members: vec![] }).unwrap());
    editor
        .add(NewLoan {
            lent,
            spare: None,
            borrower,
            days: Count(5),
            remark: None,
        })
        .unwrap();
    assert_eq!(
        data(&new),
        "#1=TOOL('a',1.5,.ANODISED.);#2=CREW(());#3=LOAN(#1,$,#2,5,$);"
    );
}

#[test]
fn values_are_encoded_as_their_first_declaration_asks() {
    let mut model = Model::<AnyEdition>::new();
    let mut editor = model.edit();
    let tool = editor.add(tool("a")).unwrap();
    editor
        .add(NewRated {
            name: "b".into(),
            watts: 3.0,
        })
        .unwrap();
    editor.add(NewHandDriven { name: "c".into() }).unwrap();
    for about in [
        Subject::length(2.0),
        Subject::tool_list(vec![tool]),
        Choice::of(tool.upcast::<Item>()),
    ] {
        editor.add(NewNote { about }).unwrap();
    }
    assert_eq!(
        data(&model),
        "#1=TOOL('a',1.5,$);#2=RATED('b',3.);#3=HAND_DRIVEN('c',*);\
         #4=NOTE(LENGTH(2.));#5=NOTE(TOOL_LIST((#1)));#6=NOTE(#1);"
    );
    assert_eq!(model.all::<Rated>().next().unwrap().watts(), Ok(3));
}

#[test]
fn a_select_narrowed_to_a_list_keeps_its_keyword() {
    let mut model = Model::<AnyEdition>::new();
    let mut editor = model.edit();
    let about = Subject::tool_list(vec![editor.add(tool("a")).unwrap()]);
    let inventory = editor.add(NewInventory { about }).unwrap();
    assert!(data(&model).ends_with("#2=INVENTORY(TOOL_LIST((#1)));"));
    assert_eq!(model.get(inventory).unwrap().about().unwrap().len(), 1);
}

#[test]
fn a_complex_instance_lists_every_ancestor_alphabetically() {
    let mut model = Model::<AnyEdition>::new();
    let mut editor = model.edit();
    let drill = editor
        .add(Complex::of(tool("a")).also::<HandDriven>())
        .unwrap();
    assert!(editor.cast::<Powered>(drill.id()).is_some());
    let powered = |name: &str| NewPowered {
        name: name.into(),
        watts: 2.0,
    };
    editor
        .add(Complex::of(tool("b")).and(powered("b")))
        .unwrap();
    editor.add(Complex::of(tool("c")).also::<Item>()).unwrap();

    let conflict = editor.add(Complex::of(tool("d")).and(powered("e")));
    assert!(matches!(conflict, Err(BuildError::Conflict("name"))));
    let incomplete = editor.add(Complex::of(tool("d")).also::<Powered>());
    assert!(matches!(incomplete, Err(BuildError::Missing("watts"))));
    assert_eq!(
        data(&model),
        "#1=(HAND_DRIVEN()ITEM('a')POWERED(*)TOOL(1.5,$));#2=(ITEM('b')POWERED(2.)TOOL(1.5,$));#3=TOOL('c',1.5,$);"
    );
}

#[test]
fn an_abstract_entity_needs_a_subtype() {
    let mut model = Model::<AnyEdition>::new();
    let item = || NewItem { name: "a".into() };
    assert!(matches!(model.edit().add(item()), Err(BuildError::Abstract(name)) if name == "item"));
    model
        .edit()
        .add(Complex::of(item()).and(tool("a")))
        .unwrap();
    assert_eq!(data(&model), "#1=TOOL('a',1.5,$);");
}

#[test]
fn edits_show_in_views_and_in_reverse_references() {
    let mut model = Model::<AnyEdition>::new();
    let mut editor = model.edit();
    let [a, b] = ["a", "b"].map(|name| editor.add(tool(name)).unwrap());
    editor
        .add(NewNote {
            about: Choice::of(a.upcast::<Item>()),
        })
        .unwrap();
    let note = Ref::to(
        model
            .get(a)
            .unwrap()
            .used_in(Note::ABOUT)
            .next()
            .unwrap()
            .unwrap(),
    );

    let mut editor = model.edit();
    assert!(
        editor.remove([a.id()]).is_err(),
        "the note still refers to it"
    );
    editor
        .set(note, Note::ABOUT, Choice::of(b.upcast::<Item>()))
        .unwrap();
    editor.set(b, Item::NAME, "renamed".into()).unwrap();
    editor.remove([a.id()]).unwrap();

    assert!(model.get(a).is_none());
    assert_eq!(model.get(b).unwrap().used_in(Note::ABOUT).count(), 1);
    assert_eq!(data(&model), "#2=TOOL('renamed',1.5,$);#3=NOTE(#2);");
}

#[test]
fn a_derived_attribute_cannot_be_set() {
    let mut model = Model::<AnyEdition>::new();
    let mut editor = model.edit();
    let crank = editor.add(NewHandDriven { name: "c".into() }).unwrap();
    assert!(matches!(
        editor.set(crank, Powered::WATTS, 1.0),
        Err(BuildError::NotSettable("watts"))
    ));
}

#[test]
fn a_narrower_scope_edits_only_its_own_editions() {
    let mut model = Model::<AnyEdition>::new();
    assert!(model.edit_as::<Workshop1>().is_none());
    assert!(model.edit_as::<Workshop2>().is_some());
}
