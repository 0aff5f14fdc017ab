use super::{assert_finds, check};

const SHAPES: &str = r"
    TYPE code = STRING(3); END_TYPE;
    TYPE size = REAL; END_TYPE;
    TYPE count = INTEGER; END_TYPE;
    TYPE side = ENUMERATION OF (left, right, t); END_TYPE;
    TYPE inner = SELECT (size, code); END_TYPE;
    TYPE choice = SELECT (inner, disc); END_TYPE;
    ENTITY shape ABSTRACT SUPERTYPE OF (ONEOF (disc, square) ANDOR (filled AND coloured)); name : STRING; END_ENTITY;
    ENTITY disc SUBTYPE OF (shape); r : NUMBER; END_ENTITY;
    ENTITY square SUBTYPE OF (shape); END_ENTITY;
    ENTITY filled SUBTYPE OF (shape); END_ENTITY;
    ENTITY coloured SUBTYPE OF (shape); END_ENTITY;
    ENTITY unit_disc SUBTYPE OF (disc); DERIVE SELF\disc.r : NUMBER := 1; END_ENTITY;
    ENTITY whole_disc SUBTYPE OF (disc); SELF\disc.r : INTEGER; END_ENTITY;
    ENTITY pick; it : choice; END_ENTITY;
    ENTITY flags; b : BOOLEAN; l : LOGICAL; s : side; n : OPTIONAL INTEGER; END_ENTITY;
    ENTITY group; members : SET [1:2] OF disc; END_ENTITY;
    ENTITY grid; low : INTEGER; cells : ARRAY [low : 1] OF OPTIONAL LIST [1:?] OF UNIQUE REAL; WHERE wr1 : cells[1][1] > 0; END_ENTITY;
    ENTITY person; END_ENTITY; ENTITY adult SUBTYPE OF (person); END_ENTITY; ENTITY rider SUBTYPE OF (person); END_ENTITY;
    SUBTYPE_CONSTRAINT aged FOR person; TOTAL_OVER (adult); END_SUBTYPE_CONSTRAINT;";

const SOUND: &str = "#1=DISC('a',1.); #2=SQUARE('b'); #3=UNIT_DISC('c',*); #4=WHOLE_DISC('d',3.);
    #5=(COLOURED()DISC(*)FILLED()SHAPE('e')UNIT_DISC()); #6=PICK(SIZE(2)); #7=PICK(#5); #8=FLAGS(.T.,.U.,.T.,$);
    #9=GROUP((#1,#5)); #10=GRID(-1,((-1.),$,(1.,2.))); #11=(ADULT()PERSON()RIDER());";

#[test]
fn a_sound_file_has_no_findings() {
    assert_finds(SHAPES, SOUND, &[]);
}

#[test]
fn each_fault_is_found_once_under_its_own_rule() {
    for (instance, rule, message) in [
        ("DISC('a' 1.)", "syntax", ""),
        ("BLOB()", "unknown_entity", "there is no entity `blob`"),
        ("SHAPE('a')", "abstract", "`shape` is abstract"),
        (
            "(DISC(1.)SHAPE('a')SQUARE())",
            "complex_instance",
            "`disc` and `square` exclude each other",
        ),
        (
            "FILLED('a')",
            "complex_instance",
            "`filled` needs `coloured` too",
        ),
        (
            "(DISC(1.)WHOLE_DISC())",
            "complex_instance",
            "leave out the supertype `shape`",
        ),
        (
            "(PICK(#1)SHAPE('a')SQUARE())",
            "complex_instance",
            "share no supertype",
        ),
        (
            "(SHAPE('a')SQUARE()SQUARE())",
            "complex_instance",
            "listed twice",
        ),
        (
            "RIDER()",
            "complex_instance",
            "every `person` must be a `adult`",
        ),
        (
            "DISC('a')",
            "attribute_count",
            "has 1 parameters and should have 2: (name, r)",
        ),
        ("(DISC()SHAPE('a',1.))", "attribute_count", "`disc` has 0"),
        ("DISC($,1.)", "missing_value", "name is $"),
        ("GROUP((#1,$))", "missing_value", "members[2]"),
        ("DISC('a',*)", "derived_value", "no subtype derives it"),
        ("UNIT_DISC('a',1.)", "derived_value", "should be *"),
        (
            "GROUP((#1,#404))",
            "dangling_reference",
            "members: there is no #404",
        ),
        (
            "DISC('a','1')",
            "attribute_type",
            "r: expected NUMBER, found '1'",
        ),
        (
            "DISC('a',SIZE(1.))",
            "attribute_type",
            "only the value of a SELECT",
        ),
        ("WHOLE_DISC('a',1.5)", "attribute_type", "expected INTEGER"),
        (
            "FLAGS(.T.,.T.,.LEFT.,2.)",
            "attribute_type",
            "expected INTEGER",
        ),
        (
            "FLAGS(.U.,.T.,.LEFT.,2)",
            "attribute_type",
            "expected BOOLEAN",
        ),
        (
            "GROUP((#1,#2))",
            "attribute_type",
            "members[2]: expected disc, found #2 square",
        ),
        ("GROUP(#1)", "attribute_type", "expected SET [1:2] OF disc"),
        ("PICK(SIZE('big'))", "attribute_type", "expected REAL"),
        ("PICK(#2)", "select", "expected a member of choice"),
        ("PICK(COUNT(1))", "select", "found a count"),
        ("PICK(WEIGHT(1.))", "select", "there is no type `weight`"),
        ("PICK(1.)", "select", "that names its type"),
        ("FLAGS(.T.,.T.,.UP.,$)", "enumeration", "found .UP."),
        ("GROUP(())", "bounds", "has 0 elements; expected 1 to 2"),
        ("GRID(0,((1.),(1.),(1.)))", "bounds", "expected exactly 2"),
        (
            "GROUP((#1,#1))",
            "duplicate",
            "holds #1 disc more than once",
        ),
        ("GRID(0,((2.,2.),(1.)))", "duplicate", "cells[0]"),
        ("PICK(CODE('long'))", "width", "length of 4"),
    ] {
        let report = check(SHAPES, &format!("{SOUND}\n#99={instance};"));
        let wanted = format!("structure.{rule}");
        let all_right = report
            .violations
            .iter()
            .all(|it| it.rule == wanted && it.instance == Some(99) && it.line == Some(5));
        let says = report
            .violations
            .iter()
            .filter(|it| it.message.contains(message))
            .count();
        assert!(all_right && says == 1, "{instance}\n{report}");
    }
}

#[test]
fn a_damaged_instance_leaves_its_neighbours_unevaluated_rather_than_accused() {
    let schema =
        "ENTITY part; size : REAL; WHERE used : SIZEOF(USEDIN(SELF, 'S.KIT.MAIN')) > 0; END_ENTITY;
        ENTITY kit; main : part; WHERE big : EXISTS(main.size); END_ENTITY;";
    assert_finds(
        schema,
        "#1=PART(1.); #2=BOX(#1);",
        &["#2 structure.unknown_entity", "? part.used"],
    );
    assert_finds(
        schema,
        "#1=PART(1.); #2=KIT(#1,0);",
        &["#2 structure.attribute_count", "? kit.big", "? part.used"],
    );
    assert_finds(
        schema,
        "#1=PIECE(1.); #2=KIT(#1);",
        &["#1 structure.unknown_entity", "? kit.big"],
    );
    assert_finds(
        schema,
        "#2=KIT(#1);",
        &["#2 structure.dangling_reference", "? kit.big"],
    );
}
