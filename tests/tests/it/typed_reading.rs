//! Reading through generated views.

use stepwright_runtime::{Disagreement, Entity, Model, OpenError, Problem, Scope, Store};
use stepwright_tests::tools_only;
use stepwright_tests::workshop::{editions::*, entities::*, read_attributes, types::*};

fn file(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;"
    )
}

fn open<E: Scope>(schema: &str, data: &str) -> Model<E> {
    Model::from_bytes(file(schema, data).as_bytes()).unwrap()
}

fn first(data: &str) -> Model<AnyEdition> {
    open("WORKSHOP { 9 1 }", data)
}

#[test]
fn attributes_come_through_every_supertype() {
    let model = first("#1=SAW('jig',2.5,.POLISHED.,300,((1.,2.),(3.,4.)));");
    let saw = model.all::<Saw>().next().unwrap();
    assert_eq!(saw.name(), Ok("jig"));
    assert_eq!(saw.reach(), Ok(Length(2.5)));
    assert_eq!(saw.surface(), Ok(Some(Finish::Polished)));
    assert_eq!(saw.watts(), Ok(300.0));
    assert_eq!(saw.upcast::<Powered>().watts(), Ok(300.0));
    let teeth: Vec<_> = saw
        .teeth()
        .unwrap()
        .iter()
        .map(|t| t.unwrap().to_vec().unwrap())
        .collect();
    assert_eq!(teeth, [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn all_includes_subtypes_and_complex_instances() {
    let model = first(
        "#1=TOOL('file',1.,$);#2=SAW('jig',2.,$,3.,());#3=PERSON('x');
         #4=(HAND_DRIVEN()ITEM('drill')MYSTERY(7,8)POWERED(*)TOOL(4.,$));",
    );
    let reaches: Vec<_> = model
        .all::<Tool>()
        .map(|tool| tool.reach().unwrap().0)
        .collect();
    assert_eq!(reaches, [1.0, 2.0, 4.0]);
    let drill = model.instance(4).unwrap();
    assert!(!drill.is_known() && !drill.is::<Saw>());
    let watts = drill.cast::<Powered>().unwrap().watts();
    assert_eq!(*watts.unwrap_err().problem(), Problem::Derived);
}

#[test]
fn a_select_gives_its_most_specific_member() {
    let model = first(
        "#1=SAW('jig',2.,$,3.,());#2=TOOL('file',1.,$);#3=NOTE(#1);#4=NOTE(#2);
         #5=NOTE(POSITIVE_LENGTH(2.));#6=NOTE(LABEL('dull'));#7=NOTE(TOOL_LIST((#2,#1)));",
    );
    let about: Vec<_> = model
        .all::<Note>()
        .map(|note| note.about().unwrap())
        .collect();
    assert!(matches!(about[0], Subject::Saw(_)));
    assert_eq!(about[0].cast::<Tool>().unwrap().name(), Ok("jig"));
    assert!(matches!(about[1], Subject::Item(_)));
    assert!(about[1].member::<Saw>().is_none());
    assert!(matches!(about[2], Subject::Length(Length(2.0))));
    assert_eq!(
        about[0].require::<Saw>().unwrap(),
        about[0].cast::<Item>().unwrap()
    );
    assert_ne!(about[0].require::<Tool>(), about[1].require::<Tool>());
    let error = about[2].require::<Tool>().unwrap_err().to_string();
    assert_eq!(
        error,
        "the value is Length(Length(2.0)), where tool is expected"
    );
    assert!(matches!(about[3], Subject::Label("dull")));
    assert!(matches!(about[4], Subject::ToolList(tools) if tools.len() == 2));
}

#[test]
fn a_select_needs_the_keyword_unless_it_offers_only_one() {
    let model = first("#1=NOTE(2.);#2=STOP(2.);");
    assert!(model.all::<Note>().next().unwrap().about().is_err());
    let at = model.all::<Stop>().next().unwrap().at();
    assert!(matches!(at, Ok(Limit::Length(Length(2.0)))));
}

#[test]
fn one_accessor_serves_editions_that_order_and_type_an_attribute_differently() {
    let people = "#1=TOOL('file',1.,$);#2=PERSON('x');";
    for (schema, loan) in [
        ("WORKSHOP {9 1}", "#3=LOAN(#1,$,#2,'soon');"),
        ("WORKSHOP {9 2}", "#3=LOAN(#1,$,#2,5,'soon');"),
    ] {
        let model: Model<AnyEdition> = open(schema, &format!("{people}{loan}"));
        let loan = model.all::<Loan>().next().unwrap();
        assert_eq!(loan.remark(), Ok(Some("soon")));
        assert!(matches!(loan.borrower(), Ok(Party::Person(_))));
        let days = loan.read_as::<Workshop2>().cast::<Loan>().unwrap().days();
        assert_eq!(days.ok(), model.is::<Workshop2>().then_some(Count(5)));
    }
}

#[test]
fn used_in_goes_by_the_attribute() {
    let model = first(
        "#1=TOOL('a',1.,$);#2=TOOL('b',1.,$);#3=PERSON('x');
         #4=LOAN(#1,#2,#3,'');#5=LOAN(#2,#1,#3,'');#6=LOAN(#1,#1,#3,'');#7=NOTE(#1);",
    );
    let tool = model.instance(1).unwrap();
    let loans: Vec<_> = tool
        .used_in(Loan::LENT)
        .map(|loan| loan.unwrap().id())
        .collect();
    assert_eq!(loans, [4, 6]);
    assert_eq!(
        tool.users().map(|user| user.id()).collect::<Vec<_>>(),
        [4, 5, 6, 7]
    );
}

#[test]
fn a_damaged_user_is_an_error_and_never_just_missing() {
    for (loan, faulty) in [
        ("#4=LOAN(#1,$ #3,'');", true),
        ("#4=LOAN(#1,#3);", true),
        ("#4=NOTE(#1 1);", false),
    ] {
        let model = first(&format!("#1=TOOL('a',1.,$);#3=PERSON('x');{loan}"));
        let users: Vec<_> = model.instance(1).unwrap().used_in(Loan::LENT).collect();
        let faults: Vec<_> = users
            .into_iter()
            .map(|user| user.unwrap_err().instance())
            .collect();
        assert_eq!(faults, Vec::from_iter(faulty.then_some(4)), "{loan}");
    }
}

#[test]
fn a_fault_names_its_place_and_spoils_only_that_value() {
    let cases = [
        (
            "#9=LOAN(#8,$,#2,'r');",
            "#9 loan: lent refers to #8, which is not in the file",
        ),
        ("#9=LOAN($,$,#2,'r');", "#9 loan: lent has no value"),
        (
            "#9=LOAN(#2,$,#2,'r');",
            "#9 loan: lent is #2 person, where tool is expected",
        ),
        (
            "#9=LOAN('a',$,#2,'r');",
            "#9 loan: lent is a string, where tool is expected",
        ),
        (
            "#9=LOAN(#3,$,#2,'r');#3=LASER();",
            "#9 loan: lent is #3 laser, which this build does not know, where tool is expected",
        ),
    ];
    for (data, message) in cases {
        let model = first(&format!("#2=PERSON('x');{data}"));
        let loan = model.all::<Loan>().next().unwrap();
        assert_eq!(loan.lent().unwrap_err().to_string(), message);
        assert_eq!(loan.remark(), Ok(Some("r")));
        assert_eq!(
            read_attributes(loan.instance()),
            Err(loan.lent().unwrap_err())
        );
    }
}

#[test]
fn values_are_never_read_from_the_wrong_position() {
    let model = first("#1=TOOL('file',1.);");
    let error = model.all::<Tool>().next().unwrap().name().unwrap_err();
    assert_eq!(
        error.to_string(),
        "#1 tool has 2 values where 3 are expected"
    );
}

#[test]
fn the_walker_reaches_the_last_element_of_a_list() {
    let model = first(
        "#1=SAW('jig',2.,$,3.,((1.,2.),(3.,'x')));#2=NOTE(TOOL_LIST((#1,#2)));#3=HAND_DRIVEN('a',*);",
    );
    let faults: Vec<_> = model
        .instances()
        .map(|i| read_attributes(i).err().and_then(|e| e.attribute()))
        .collect();
    assert_eq!(faults, [Some("teeth"), Some("about"), None]);
}

#[test]
fn the_edition_comes_from_the_header_and_the_content() {
    let cases = [
        ("workshop { 9 1 }", "", "workshop1", None),
        ("OTHER, WORKSHOP {9 2}", "", "workshop2", None),
        ("WORKSHOP", "", "workshop2", None),
        ("WORKSHOP", "#1=BELLOWS('');", "workshop1", None),
        (
            "WORKSHOP { 9 1 }",
            "#1=CREW(());",
            "workshop2",
            Some(
                "the header declares Workshop edition 1, which lacks crew; read as Workshop edition 2",
            ),
        ),
        (
            "SHED_X",
            "#1=CREW(());",
            "workshop1",
            Some("the header declares SHED_X; read as the nearest edition, Workshop edition 1"),
        ),
    ];
    for (schema, data, edition, disagreement) in cases {
        let model: Model<AnyEdition> = open(schema, data);
        assert_eq!(model.edition().name(), edition, "{schema} {data}");
        assert_eq!(
            model.disagreement().map(ToString::to_string).as_deref(),
            disagreement
        );
    }
}

#[test]
fn an_unknown_schema_opens_only_as_a_named_edition() {
    let store = || Store::from_bytes(file("IFC4", "").as_bytes()).unwrap();
    assert!(matches!(
        Model::<AnyEdition>::from_store(store()),
        Err(OpenError::UnknownSchema { .. })
    ));
    assert!(matches!(
        Model::<Workshop1>::from_store_as(store(), "workshop2"),
        Err(OpenError::UnknownEdition { .. })
    ));
    let model = Model::<AnyEdition>::from_store_as(store(), "workshop1").unwrap();
    assert!(matches!(
        model.disagreement(),
        Some(Disagreement::Requested { .. })
    ));
}

#[test]
fn an_allow_list_still_reads_the_subtypes_that_it_leaves_out() {
    let model: Model<tools_only::editions::AnyEdition> =
        open("WORKSHOP", "#1=SAW('jig',2.,$,3.,());");
    assert_eq!(
        model
            .all::<tools_only::entities::Tool>()
            .next()
            .unwrap()
            .name(),
        Ok("jig")
    );
}
