use stepwright::conformance::Options;
use stepwright::report::Status;
use stepwright_runtime::Store;

use super::{assert_finds, check, check_with, checker, exchange_file, findings};

const PLIES: &str = "
    TYPE positive = REAL; WHERE wr1 : SELF > 0; END_TYPE;
    TYPE small = positive; WHERE SELF < 10; END_TYPE;
    ENTITY ply; id : OPTIONAL STRING; thickness : small; angle : OPTIONAL REAL;
    DERIVE margin : positive := 5 - thickness;
    INVERSE stack : stack FOR plies;
    UNIQUE ur1 : id;
    WHERE WR1 : {-90 <= angle <= 90};
    END_ENTITY;
    ENTITY core SUBTYPE OF (ply); END_ENTITY;
    ENTITY stack; plies : LIST OF ply; END_ENTITY;
    RULE no_empty_stack FOR (stack); WHERE wr1 : SIZEOF(QUERY(s <* stack | SIZEOF(s.plies) = 0)) = 0; END_RULE;
    RULE one_core FOR (core); WHERE wr1 : SIZEOF(core) <= 1; END_RULE;
    RULE short_stacks FOR (stack); LOCAL ok : BOOLEAN := TRUE; END_LOCAL;
      REPEAT i := 1 TO SIZEOF(stack); IF SIZEOF(stack[i].plies) > 3 THEN ok := FALSE; END_IF; END_REPEAT;
    WHERE wr1 : ok; END_RULE;";

#[test]
fn each_kind_of_rule_finds_its_instance() {
    for (data, expected) in [
        (
            "#1=PLY('a',1.,45.); #2=PLY($,1.,$); #3=CORE($,1.,$); #9=STACK((#1,#2,#3));",
            &[][..],
        ),
        ("#1=CORE('a',1.,91.); #9=STACK((#1));", &["#1 ply.wr1"]),
        ("#1=PLY('a',0.,0.); #9=STACK((#1));", &["#1 positive.wr1"]),
        ("#1=PLY('a',6.,0.); #9=STACK((#1));", &["#1 positive.wr1"]),
        (
            "#1=PLY('a',12.,0.); #9=STACK((#1));",
            &["#1 positive.wr1", "#1 small.where_1"],
        ),
        ("#1=PLY('a',1.,0.);", &["#1 ply.stack"]),
        (
            "#1=PLY('a',1.,0.); #8=STACK((#1)); #9=STACK((#1));",
            &["#1 ply.stack"],
        ),
        (
            "#1=PLY('a',1.,0.); #2=CORE('a',2.,0.); #9=STACK((#1,#2));",
            &["#2 ply.ur1"],
        ),
        (
            "#8=STACK(()); #9=STACK(());",
            &["#8 no_empty_stack.wr1", "#9 no_empty_stack.wr1"],
        ),
        (
            "#1=CORE($,1.,0.); #2=CORE($,1.,0.); #9=STACK((#1,#2));",
            &["one_core.wr1"],
        ),
        (
            "#1=PLY($,1.,0.); #2=PLY($,1.,0.); #8=STACK((#1,#1,#1,#1)); #9=STACK((#2));",
            &["#8 short_stacks.wr1"],
        ),
    ] {
        assert_finds(PLIES, data, expected);
    }
}

#[test]
fn a_nested_select_binds_only_what_must_pass_through_it() {
    let schema = "ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; TYPE wide = SELECT (a, b); END_TYPE;
        TYPE neither = wide; WHERE wr1 : FALSE; END_TYPE; TYPE outer = SELECT (neither, b); END_TYPE;
        ENTITY holder; it : outer; END_ENTITY;";
    assert_finds(
        schema,
        "#1=A(); #2=B(); #3=HOLDER(#1); #4=HOLDER(#2);",
        &["#3 neither.wr1"],
    );
}

#[test]
fn equal_numbers_of_different_types_are_different_elements() {
    let schema = "TYPE height = REAL; END_TYPE; TYPE width = REAL; END_TYPE; TYPE size = SELECT (height, width); END_TYPE;
        ENTITY box; sizes : SET OF size;
        WHERE wr1 : SIZEOF(QUERY(a <* sizes | SIZEOF(QUERY(b <* sizes - a | TYPEOF(a) = TYPEOF(b))) > 0)) = 0; END_ENTITY;";
    assert_finds(
        schema,
        "#1=BOX((HEIGHT(1.),WIDTH(1.))); #2=BOX((WIDTH(1.),WIDTH(2.)));",
        &["#2 box.wr1"],
    );
}

#[test]
fn a_loop_in_a_global_rule_blames_the_instance_that_decided_it() {
    let schema = "ENTITY e; n : INTEGER; END_ENTITY;
        FUNCTION all_small (all : SET OF e) : BOOLEAN; LOCAL big : BOOLEAN; END_LOCAL;
          REPEAT i := 1 TO HIINDEX(all); big := all[i].n > 5; IF big THEN RETURN (FALSE); END_IF; END_REPEAT; RETURN (TRUE);
        END_FUNCTION;
        RULE by_function FOR (e); WHERE wr1 : all_small(e); END_RULE;
        RULE by_flag FOR (e); LOCAL big, ok : BOOLEAN := TRUE; END_LOCAL;
          REPEAT i := 1 TO HIINDEX(e); big := e[i].n > 5; ok := ok AND NOT big; END_REPEAT;
        WHERE wr1 : ok; END_RULE;";
    assert_finds(
        schema,
        "#1=E(1); #2=E(9); #3=E(2);",
        &["#2 by_flag.wr1", "#2 by_function.wr1"],
    );
}

#[test]
fn the_text_report_groups_violations_and_shows_their_values() {
    let plies: String = (1..=5)
        .map(|n| format!("#{n}=PLY($,1.,9{n}.); #1{n}=STACK((#{n}));\n"))
        .collect();
    let mut report = check(PLIES, &plies);
    report.file = "f.stp".to_owned();
    let text = report.to_string();
    assert!(
        text.starts_with("FAIL  f.stp: 5 violations of 1 rule\n"),
        "{text}"
    );
    let group =
        "ply.wr1 (5)\n  rule: {-90 <= angle <= 90}\n  #1 ply, line 2: false with angle = 91.0\n";
    assert!(
        text.contains(group) && text.ends_with("  and 2 more\n"),
        "{text}"
    );
    assert!(format!("{report:#}").ends_with("#5 ply, line 6: false with angle = 95.0\n"));
}

#[test]
fn rules_are_chosen_and_skipped_by_name() {
    let data = "#1=PLY('a',0.,91.);";
    let found = |only: &[&str], skip: &[&str]| {
        let mut options = Options::default();
        options.only = only.iter().map(|&it| it.to_owned()).collect();
        options.skip = skip.iter().map(|&it| it.to_owned()).collect();
        findings(&check_with(PLIES, data, &options))
    };
    assert_eq!(found(&["PLY"], &[]), ["#1 ply.stack", "#1 ply.wr1"]);
    assert_eq!(
        found(&["*.wr1"], &["ply.wr1", "absent"]),
        ["#1 positive.wr1"]
    );
    assert_eq!(found(&[], &["p*y"]), ["#1 positive.wr1"]);

    let mut options = Options::default();
    options.only.push("pli".to_owned());
    let store = Store::from_bytes(exchange_file("S", data).as_bytes()).unwrap();
    let error = checker(PLIES).check(&store, &options).unwrap_err();
    assert_eq!(error.to_string(), "no rule of the schema is named `pli`");
}

#[test]
fn what_cannot_be_evaluated_never_passes() {
    let mut options = Options::default();
    options.steps = 100_000;
    for (body, reason) in [
        ("REPEAT WHILE TRUE; END_REPEAT;", "step budget"),
        ("RETURN (SIZEOF([0 : 1000000000000]) > 0);", "step budget"),
        (
            "x := 'a'; REPEAT UNTIL FALSE; x := x + x; END_REPEAT;",
            "step budget",
        ),
        ("RETURN (f(x.next.next || e(?)));", "both operands"),
        ("RETURN (f(x.next));", "nest more than"),
        (
            "REPEAT UNTIL FALSE; x := [x]; END_REPEAT;",
            "nest more than",
        ),
        (
            "RETURN (x.misspelt);",
            "no entity has an attribute `misspelt`",
        ),
        (
            "RETURN (SIZEOF(QUERY(y <* x | TRUE)) = 0);",
            "QUERY needs an aggregate",
        ),
        ("RETURN (1);", "needs a logical"),
    ] {
        let schema = format!(
            "ENTITY e; next : e; WHERE wr1 : f(SELF); END_ENTITY; FUNCTION f (x : GENERIC) : LOGICAL; {body} END_FUNCTION;"
        );
        let report = check_with(&schema, "#1=E(#1);", &options);
        assert_eq!(
            (findings(&report), report.status),
            (vec!["? e.wr1".to_owned()], Status::Unchecked),
            "{body}"
        );
        assert!(
            report.unevaluated[0].reason.contains(reason),
            "{body}: {report}"
        );
    }
}

#[test]
fn a_long_chain_of_derivations_does_not_overflow_the_stack() {
    let schema = "ENTITY link; previous : OPTIONAL link; DERIVE depth : INTEGER := NVL(previous.depth, 0) + 1;
        WHERE wr1 : depth < 20000; END_ENTITY;";
    let chain: String = (2..=20_000)
        .map(|n| format!("#{n}=LINK(#{});", n - 1))
        .collect();
    assert_finds(schema, &format!("#1=LINK($);{chain}"), &["#20000 link.wr1"]);
}

#[test]
fn a_rule_that_is_costly_everywhere_is_rationed() {
    let schema = "ENTITY e; WHERE costly : SIZEOF([0 : 90000]) > 0; cheap : FALSE; END_ENTITY;";
    let mut options = Options::default();
    options.steps = 100_000;
    let data: String = (1..=100).map(|n| format!("#{n}=E();")).collect();
    let report = check_with(schema, &data, &options);
    assert_eq!(
        (report.violations.len(), report.unevaluated[0].count),
        (100, 95)
    );
}
