//! `stepwright-codegen show`.

use std::path::PathBuf;

use serde_json::{Value, json};
use stepwright_codegen::Schema;
use stepwright_codegen::model::{DefinedType, Definition, Entity};

use crate::{Format, Outcome, Status, complain, print};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// An entity or type, in any case
    name: String,
    /// Long forms, or folders of them [default: the folder named by STEPWRIGHT_SCHEMAS]
    schemas: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

/// One form of the declaration, and the files that have it in this form.
struct Variant {
    text: String,
    json: Value,
    files: Vec<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Outcome {
    let name = arguments.name.to_ascii_lowercase();
    let mut variants: Vec<Variant> = Vec::new();
    let (mut lacking, mut similar) = (Vec::new(), Vec::new());
    for path in files(&arguments.schemas)? {
        let schema = Schema::from_path(&path)?;
        let file = path.display().to_string();
        let entity = schema
            .entity_named(&name)
            .map(|it| describe_entity(&schema, it));
        match entity.or_else(|| {
            schema
                .type_named(&name)
                .map(|it| describe_type(&schema, it))
        }) {
            Some((text, json)) => match variants.iter_mut().find(|it| it.json == json) {
                Some(same) => same.files.push(file),
                None => variants.push(Variant {
                    text,
                    json,
                    files: vec![file],
                }),
            },
            None => {
                similar.extend(similar_names(&schema, &name));
                lacking.push(file);
            }
        }
    }
    if variants.is_empty() {
        complain(&not_found(&name, similar));
        return Ok(Status::Negative);
    }
    print(&match arguments.format {
        Format::Text => text(&variants, &lacking),
        Format::Json => {
            let variants = variants.into_iter().map(|mut it| {
                it.json["in"] = it.files.into();
                it.json
            });
            json!({ "name": name, "variants": variants.collect::<Vec<_>>(), "not_in": lacking })
                .to_string()
        }
    })?;
    Ok(Status::Good)
}

fn files(given: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let default = Vec::from_iter(std::env::var_os("STEPWRIGHT_SCHEMAS").map(PathBuf::from));
    let mut files = Vec::new();
    for path in if given.is_empty() { &default } else { given } {
        let Ok(entries) = path.read_dir() else {
            files.push(path.clone());
            continue;
        };
        let start = files.len();
        let paths = entries.flatten().map(|it| it.path());
        files.extend(paths.filter(|it| {
            it.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("exp"))
        }));
        files[start..].sort();
    }
    if files.is_empty() {
        return Err("no .exp files: name files or a folder, or set STEPWRIGHT_SCHEMAS".to_owned());
    }
    Ok(files)
}

fn similar_names(schema: &Schema, name: &str) -> Vec<String> {
    let wanted = name.replace('_', "");
    let names = schema
        .entities()
        .iter()
        .map(|it| &it.name)
        .chain(schema.types().iter().map(|it| &it.name));
    names
        .filter(|it| it.replace('_', "").contains(&wanted))
        .cloned()
        .collect()
}

fn not_found(name: &str, mut similar: Vec<String>) -> String {
    similar.sort_by_key(|it| (it.len(), it.clone()));
    similar.dedup();
    similar.truncate(5);
    let hint = if similar.is_empty() {
        ""
    } else {
        "; similar names: "
    };
    format!(
        "no entity or type is named `{name}`{hint}{}",
        similar.join(", ")
    )
}

fn text(variants: &[Variant], lacking: &[String]) -> String {
    let list = |label: &str, files: &[String]| -> String {
        files.iter().map(|it| format!("{label} {it}\n")).collect()
    };
    let blocks = variants
        .iter()
        .map(|it| format!("{}{}\n", it.text, list("in", &it.files)));
    blocks.collect::<String>() + &list("not in", lacking)
}

fn describe_entity(schema: &Schema, entity: &Entity) -> (String, Value) {
    let supertypes: Vec<_> = entity
        .supertypes
        .iter()
        .map(|&id| schema[id].name.as_str())
        .collect();
    let mut text = format!(
        "ENTITY {}{}",
        entity.name,
        if entity.is_abstract { " ABSTRACT" } else { "" }
    );
    if !supertypes.is_empty() {
        text += &format!(" SUBTYPE OF ({})", supertypes.join(", "));
    }
    let width = entity
        .layout
        .iter()
        .map(|it| schema[it.effective].name.len())
        .max()
        .unwrap_or(0)
        .min(80);
    let mut attributes = Vec::new();
    for (position, slot) in (1..).zip(&entity.layout) {
        let (name, ty) = (&schema[slot.effective].name, schema.type_text(&slot.ty));
        let owner = &schema[slot.attribute.entity].name;
        let optional = if slot.optional { "OPTIONAL " } else { "" };
        let derived = if slot.derived {
            "; derived, written *"
        } else {
            ""
        };
        text +=
            &format!("\n{position:>4}  {name:width$} : {optional}{ty}  (from {owner}{derived})");
        attributes.push(json!({
            "name": name, "type": ty, "optional": slot.optional, "derived": slot.derived, "declared_in": owner,
        }));
    }
    let json = json!({
        "kind": "entity", "abstract": entity.is_abstract, "supertypes": supertypes, "attributes": attributes,
    });
    (text + "\n", json)
}

fn describe_type(schema: &Schema, ty: &DefinedType) -> (String, Value) {
    let (definition, mut members): (String, Vec<&str>) = match &ty.definition {
        Definition::Alias(ty) => (schema.type_text(ty), Vec::new()),
        Definition::Enumeration(items) => (
            "ENUMERATION".to_owned(),
            items.iter().map(String::as_str).collect(),
        ),
        Definition::Select(members) => (
            "SELECT".to_owned(),
            members.iter().map(|&it| schema.name_of(it)).collect(),
        ),
    };
    if matches!(ty.definition, Definition::Select(_)) {
        members.sort_unstable();
    }
    let lines: String = members.iter().map(|it| format!("    {it}\n")).collect();
    let text = format!("TYPE {} = {definition}\n{lines}", ty.name);
    (
        text,
        json!({ "kind": "type", "definition": definition, "members": members }),
    )
}
