//! CSV, workbooks, JUnit and HTML, read back by other parsers.

use std::collections::HashMap;
use std::io::Read;

use roxmltree::Document as Xml;
use sha2::{Digest, Sha256};

use super::{Desk, HOSTILE, block, hostile_layup};

fn rows(csv: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(csv.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

/// The members of a workbook, each of which must be XML.
fn members(desk: &Desk, name: &str) -> HashMap<String, String> {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(desk.path(name)).unwrap()).unwrap();
    let member = |index| {
        let (mut member, mut text) = (archive.by_index(index).unwrap(), String::new());
        member.read_to_string(&mut text).unwrap();
        Xml::parse(&text).unwrap();
        (
            member
                .enclosed_name()
                .unwrap()
                .file_name()
                .unwrap()
                .to_string_lossy()
                .into_owned(),
            text,
        )
    };
    (0..zip::ZipArchive::new(std::fs::File::open(desk.path(name)).unwrap())
        .unwrap()
        .len())
        .map(member)
        .collect()
}

fn texts(xml: &str, tag: &str) -> Vec<String> {
    let xml = Xml::parse(xml).unwrap();
    xml.descendants()
        .filter(|node| node.has_tag_name(tag))
        .map(|node| node.text().unwrap_or_default().to_owned())
        .collect()
}

#[test]
fn csv_has_exact_values_and_a_row_for_every_file() {
    let rows = rows(&Desk::with_archive().run("validate in --format csv").out);
    let column = |name: &str| Vec::from_iter(rows.iter().map(|row| row[name].as_str()));
    assert_eq!(
        column("file_status"),
        ["pass", "fail", "error", "unchecked"]
    );
    assert_eq!(column("stored"), ["6000.0", "7000.0", "", ""]);
    assert_eq!(column("reason")[3], "no validation properties to check");
    let deviation: f64 = rows[1]["deviation"].parse().unwrap();
    assert!((deviation - 100.0 / 6.0).abs() < 1e-9 && rows[1]["deviation_unit"] == "%");
}

#[test]
fn junit_shows_nothing_as_passed_that_did_not_pass() {
    let desk = Desk::with_archive();
    desk.save(
        "in/d.stp",
        block("block", Some(6000.0)).replace("DATA;", "DATA;\n#9999=BROKEN(,,);"),
    );
    desk.run("validate in -o report.xml");
    let text = desk.read("report.xml");
    let xml = Xml::parse(&text).unwrap();
    let suites = xml
        .descendants()
        .filter(|node| node.has_tag_name("testsuite"));
    let counts = suites.map(|suite| {
        ["tests", "failures", "errors", "skipped"]
            .map(|name| suite.attribute(name).unwrap())
            .join(" ")
    });
    assert_eq!(
        Vec::from_iter(counts),
        ["1 0 0 0", "1 1 0 0", "1 0 1 0", "1 0 0 1", "2 0 0 1"]
    );
    assert!(texts(&text, "failure")[0].contains("stored: 7000 mm³; computed: 6000 mm³"));
}

#[test]
fn a_workbook_has_numbers_as_numbers() {
    let desk = Desk::with_archive();
    desk.run("validate in -o report.xlsx");
    let members = members(&desk, "report.xlsx");
    assert_eq!(texts(&members["sheet1.xml"], "row").len(), 1 + 4);
    assert!(texts(&members["sheet2.xml"], "v").contains(&"7000".to_owned()));
}

#[test]
fn html_identifies_its_input_and_puts_failures_first() {
    let desk = Desk::new();
    // The digest must cover what follows the end of the exchange structure.
    let content =
        std::fs::read_to_string(super::model("blade-lose-cutout")).unwrap() + &"\n".repeat(3 << 20);
    desk.save("blade.stp", &content);
    assert_eq!(desk.run("validate blade.stp -o report.html").status, 1);
    let html = desk.read("report.html");
    let digest: String = Sha256::digest(&content)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    for fact in [
        &digest,
        env!("CARGO_PKG_VERSION"),
        "industry, level 2",
        r#"<header class="fail">"#,
        r#"class="centroid fail""#,
        r#"Z" class="marked fail""#,
    ] {
        assert!(html.contains(fact), "{fact}");
    }
    assert!(
        html.rfind(r#"<tr data-status="fail""#).unwrap()
            < html.find(r#"<tr data-status="pass""#).unwrap()
    );
    assert!(
        !["http", "src=", "href=", "url("]
            .iter()
            .any(|link| html.replace("http-equiv", "").contains(link))
    );
}

#[test]
fn each_command_has_its_table() {
    let desk = Desk::new();
    desk.copy_models(&["sandwich", "sandwich-thin-core"]);
    desk.save(
        "wrong.stp",
        block("block", None).replace("DATA;", "DATA;\n#9999=DIRECTION('',#1);"),
    );
    let has = |arguments: &str, wanted: &[(&str, &str)]| {
        let rows = rows(&desk.run(&format!("{arguments} --format csv")).out);
        assert!(
            rows.iter()
                .any(|row| wanted.iter().all(|&(column, text)| row[column] == text)),
            "{arguments}: {rows:#?}"
        );
    };
    has(
        "inspect sandwich.stp",
        &[("kind", "ply"), ("angle_deg", "45.0")],
    );
    has(
        "compare sandwich.stp sandwich-thin-core.stp",
        &[
            ("level", "core"),
            ("change", "changed"),
            ("second_file", "sandwich-thin-core.stp"),
        ],
    );
    has(
        "measure sandwich.stp",
        &[("property", "number of cores"), ("value", "1")],
    );
    has(
        "check wrong.stp",
        &[("status", "fail"), ("instance", "9999")],
    );
}

#[test]
fn names_stay_text_in_every_format() {
    let desk = Desk::new();
    desk.save("=a.stp", hostile_layup());
    desk.copy_models(&["flat-panel-ap203"]);
    for command in [
        "validate =a.stp -v",
        "inspect =a.stp",
        "measure =a.stp",
        "compare =a.stp flat-panel-ap203.stp",
    ] {
        let report = |format| desk.run(&format!("{command} --format {format}")).out;
        let [text, csv, html, junit] = ["text", "csv", "html", "junit"].map(report);
        for output in [&text, &csv, &html, &junit] {
            assert!(!output.contains(['\x1b', '\0', '\u{202e}']), "{command}");
        }
        assert!(text.contains(HOSTILE[0]), "{command}");
        assert!(
            html.contains("&lt;script&gt;")
                && html.matches("<script").count() == 1
                && !html.contains("<img"),
            "{command}"
        );
        Xml::parse(&junit).unwrap();

        let fields = rows(&csv).into_iter().flat_map(HashMap::into_values);
        for field in fields.filter(|field| field.parse::<f64>().is_err()) {
            assert!(
                !field
                    .split(';')
                    .any(|cell| cell.starts_with(['=', '+', '-', '@'])),
                "{command}: {field}"
            );
        }

        desk.run(&format!("{command} -o report.xlsx"));
        let members = members(&desk, "report.xlsx");
        assert!(
            members.values().all(|xml| texts(xml, "f").is_empty()),
            "{command}"
        );
        assert!(
            texts(&members["sharedStrings.xml"], "t").contains(&HOSTILE[0].to_owned()),
            "{command}"
        );
    }
}
