//! Holds every built-in declaration against every official edition.

use std::collections::BTreeSet;

use stepwright_codegen::model::{AttributeKind, DefinedType, Definition, Entity, NamedType};
use stepwright_codegen::syntax::Underlying;
use stepwright_codegen::{Schema, Source};
use stepwright_schemas::{Model, builtin_modules, editions::AnyEdition};

use crate::official_texts;

#[test]
#[ignore = "needs the official schemas in STEPWRIGHT_TESTDATA"]
fn built_in_modules_agree_with_the_official_editions() {
    let editions = Model::<AnyEdition>::editions().map(|edition| edition.name());
    let built_in: Vec<_> = editions.map(|name| (name, built_in(name))).collect();
    let names: BTreeSet<_> = built_in.iter().flat_map(|(_, it)| names_in(it)).collect();
    let texts = official_texts();
    let mut faults = Vec::new();
    for (edition, ours) in &built_in {
        let official = Schema::from_source(Source::new(*edition, texts[edition].as_str())).unwrap();
        let found = differences(&names, ours, &official);
        faults.extend(found.iter().map(|fault| format!("{edition}: {fault}")));
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn each_kind_of_difference_is_found() {
    const OFFICIAL: &str = "
        ENTITY a; x : REAL; y : OPTIONAL LIST [1:3] OF INTEGER; END_ENTITY;
        ENTITY b; END_ENTITY;
        ENTITY c SUBTYPE OF (a, b); DERIVE SELF\\a.x : REAL := 1.0; END_ENTITY;
        TYPE e = ENUMERATION OF (on, off); END_TYPE;
        TYPE n = REAL; END_TYPE;
        TYPE s = SELECT (a, b); END_TYPE;";
    let schema = |body: &str| {
        let text = format!("SCHEMA made_up; {body} END_SCHEMA;");
        Schema::from_source(Source::new("made_up.exp", text)).unwrap()
    };
    let official = schema(&format!("{OFFICIAL} ENTITY only_theirs; END_ENTITY;"));
    let names = BTreeSet::from(["a", "b", "c", "e", "n", "s", "z"]);
    assert_eq!(differences(&names, &schema(OFFICIAL), &official), [""; 0]);

    for (right, wrong, at_fault) in [
        ("x : REAL; y", "x : NUMBER; y", "a"),
        ("OPTIONAL ", "", "a"),
        ("[1:3]", "[1:?]", "a"),
        ("ENTITY b;", "ENTITY b ABSTRACT;", "b"),
        ("OF (a, b)", "OF (b, a)", "c"),
        ("DERIVE SELF\\a.x : REAL := 1.0;", "", "c"),
        ("on, off", "on", "e"),
        ("n = REAL", "n = INTEGER", "n"),
        ("TYPE n = REAL; END_TYPE;", "", "n"),
        ("TYPE n", "ENTITY z; END_ENTITY; TYPE n", "z"),
        ("SELECT (a, b)", "SELECT (a)", "s"),
        ("SELECT (a, b)", "EXTENSIBLE SELECT (a)", "s"),
        ("SELECT (a, b)", "EXTENSIBLE SELECT (a, b, n)", "s"),
    ] {
        let found = differences(&names, &schema(&OFFICIAL.replace(right, wrong)), &official);
        assert_eq!(found.len(), 1, "{wrong}: {found:?}");
        assert!(found[0].starts_with(&format!("`{at_fault}`")), "{found:?}");
    }
}

fn built_in(edition: &str) -> Schema {
    let modules = builtin_modules(edition).unwrap().iter();
    Schema::from_sources(
        modules.map(|&(file, text)| Source::new(file, text)),
        edition,
    )
    .unwrap()
}

fn names_in(schema: &Schema) -> impl Iterator<Item = &str> {
    let entities = schema.entities().iter().map(|it| it.name.as_str());
    entities.chain(schema.types().iter().map(|it| it.name.as_str()))
}

/// `names` holds those of every edition, so that a declaration wrongly denied is found too.
fn differences(names: &BTreeSet<&str>, ours: &Schema, official: &Schema) -> Vec<String> {
    let difference = |&name: &&str| {
        let (stated, actual) = (interface(ours, name), interface(official, name));
        if stated != actual {
            return Some(format!("`{name}` is {stated}, but officially {actual}"));
        }
        let selects = ours.type_named(name).zip(official.type_named(name));
        let (select, official_select) = selects.filter(|_| stated == "a SELECT")?;
        let fault = member_fault(ours, select, official, official_select)?;
        Some(format!("`{name}` {fault}"))
    };
    names.iter().filter_map(difference).collect()
}

/// The facts that a built-in declaration must get exactly right.
fn interface(schema: &Schema, name: &str) -> String {
    if let Some(entity) = schema.entity_named(name) {
        return entity_interface(schema, entity);
    }
    match schema.type_named(name).map(|it| &it.definition) {
        Some(Definition::Alias(ty)) => schema.type_text(ty),
        Some(Definition::Enumeration(items)) => format!("an ENUMERATION OF {items:?}"),
        Some(Definition::Select(_)) => "a SELECT".to_owned(),
        None => "absent".to_owned(),
    }
}

fn entity_interface(schema: &Schema, entity: &Entity) -> String {
    let supertypes: Vec<_> = entity
        .supertypes
        .iter()
        .map(|&id| &schema[id].name)
        .collect();
    let (mut explicit, mut redeclared) = (Vec::new(), BTreeSet::new());
    for attribute in &entity.attributes {
        let optional = if attribute.optional { "OPTIONAL " } else { "" };
        let text = format!(
            "{} : {optional}{}",
            attribute.name,
            schema.type_text(&attribute.ty)
        );
        match attribute.redeclares {
            None if attribute.kind == AttributeKind::Explicit => explicit.push(text),
            Some(first) if schema[first].kind == AttributeKind::Explicit => {
                let owner = &schema[first.entity].name;
                redeclared.insert(format!("{:?} {owner}.{text}", attribute.kind));
            }
            _ => {}
        }
    }
    let kind = if entity.is_abstract {
        "an ABSTRACT ENTITY"
    } else {
        "an ENTITY"
    };
    format!("{kind} under {supertypes:?} with {explicit:?}, redeclaring {redeclared:?}")
}

/// An extensible SELECT may leave out a member only if no module declares it, or if it lists a
/// supertype. Otherwise one build would reject a reference that the other accepts.
fn member_fault(
    ours: &Schema,
    select: &DefinedType,
    official: &Schema,
    official_select: &DefinedType,
) -> Option<String> {
    let (listed, actual) = (members(ours, select), members(official, official_select));
    let surplus: Vec<_> = listed.difference(&actual).collect();
    if !surplus.is_empty() {
        return Some(format!(
            "lists {surplus:?}, which the official one does not"
        ));
    }
    let is_listed = |&id| listed.contains(ours.name_of(NamedType::Entity(id)));
    let may_be_left_out = |name: &str| match ours.entity_named(name) {
        Some(entity) => entity.lineage.iter().any(is_listed),
        None => ours.type_named(name).is_none(),
    };
    let lacking = actual.difference(&listed);
    let lacking: Vec<_> = lacking
        .filter(|name| !(is_extensible(select) && may_be_left_out(name)))
        .collect();
    (!lacking.is_empty()).then(|| format!("must also list {lacking:?}"))
}

fn members<'s>(schema: &'s Schema, select: &DefinedType) -> BTreeSet<&'s str> {
    let leaves = schema.select_leaves(select.id).into_iter();
    leaves.map(|leaf| schema.name_of(leaf)).collect()
}

fn is_extensible(select: &DefinedType) -> bool {
    matches!(&select.syntax.underlying, Underlying::Select(body) if body.extensible)
}
