//! The sample strip, whose results are closed forms.

use std::fs;

use serde_json::json;

use crate::{CSV_OPTIONS, Inputs, assert_missing, assert_near, edit};

#[test]
fn the_analysis_is_listed() {
    let report = Inputs::sample()
        .import()
        .then("inspect analysis.stp --format json")
        .json();
    assert_eq!(
        (&report["nodes"], &report["elements"]),
        (&json!(6), &json!(2))
    );
    assert_eq!(report["models"][0]["length_unit"], "millimetre");
    assert_eq!(
        report["load_cases"][1]["results"],
        json!({"displacement": 6, "strain": 2})
    );
    assert_eq!(report["load_cases"][2]["results"], json!({}));
    assert_eq!(report["sensors"], json!([]));
}

#[test]
fn what_was_imported_reads_back() {
    let report = Inputs::sample().import().inspection();
    assert_eq!(report["tested_part"], "strip");
    assert_eq!(
        report["sensors"][2],
        json!({
            "name": "rosette",
            "type": {"name": "0/45/90 rosette", "quantity": "strain", "manufacturer": "Example Instruments",
                     "model": "R-350", "description": null},
            "position": [120.0, 25.0, 1.0],
            "orientation": {"axis": [0.0, 0.0, 1.0], "reference": [1.0, 0.0, 0.0]},
            "mounts": [{"element": {"name": "2", "instance": 202}, "face": 1}],
            "components": [{"id": "a", "direction": [1.0, 0.0, 0.0]}, {"id": "b", "direction": [1.0, 1.0, 0.0]},
                           {"id": "c", "direction": [0.0, 1.0, 0.0]}],
        })
    );
    assert_eq!(report["sensors"][1]["type"], report["sensors"][0]["type"]);
    assert_eq!(report["sensors"][1]["mounts"].as_array().unwrap().len(), 2);
    let pull = &report["tests"][0];
    assert_eq!(
        pull["load_case"],
        json!({"name": "tension", "instance": 310})
    );
    assert_eq!(pull["method"], "Ramp to 7 kN and release");
    assert_eq!(
        pull["series"][1],
        json!({"sensor": "rosette", "component": "a", "channel": "CH3", "rate": 10.0, "filter": "low-pass 2.5 Hz",
               "scale": 1e-6, "gauge_factor": 2.11, "readings": [0.0, 515.5, 1030.0, 4.0]})
    );
}

#[test]
fn peaks_correlate_with_the_closed_forms() {
    let (stretch, poisson, curvature) = (1e-3, 0.3, 1e-4);
    let expected = [
        (0.156, stretch * 150.),
        (1030e-6, stretch),
        (343e-6, stretch * (1. - poisson) / 2.),
        (-297e-6, -poisson * stretch),
        (2.1, curvature * 200. * 200. / 2.),
        // One millimetre above the mid-surface, so all of it comes from the rotation.
        (0.0153, curvature * 150.),
        (-98e-6, -curvature),
    ];
    let import = Inputs::sample().import();
    let rows = import.correlations();
    assert_eq!(rows.len(), expected.len());
    for (row, (measured, analysis)) in rows.iter().zip(expected) {
        assert_near(row, "measured", measured, 1e-12);
        assert_near(row, "analysis", analysis, 1e-12);
        assert_near(row, "deviation", measured - analysis, 1e-12);
        assert_near(
            row,
            "deviation_percent",
            100. * (measured / analysis - 1.),
            1e-6,
        );
    }
    assert_eq!(rows[0]["element"], "2");

    let text = import.then("correlate out.stp");
    assert_eq!(text.status, 0);
    assert!(
        text.out.contains("+5.0 %") && text.out.ends_with("7 correlated, 0 missing\n"),
        "{}",
        text.out
    );
    let table = import.then("correlate out.stp --format csv").out;
    assert!(
        table
            .lines()
            .nth(5)
            .unwrap()
            .starts_with("bend,bending,tip,1,CH1,displacement,2.1,"),
        "{table}"
    );
}

#[test]
fn a_turned_element_system_turns_the_strain() {
    let mut inputs = Inputs::sample();
    edit(
        &mut inputs.analysis,
        "COORDINATE_SYSTEM('',1,0.)",
        "COORDINATE_SYSTEM('',2,0.785398163397448)",
    );
    // Element 2's second axis is -x, so its stored first axis now lies along gauge b.
    assert_near(&inputs.import().correlations()[2], "analysis", -3e-4, 1e-12);
}

#[test]
fn what_the_file_lacks_is_missing() {
    let analysis = Inputs::sample().analysis;
    let without_strain = analysis.replace(".TOTAL_STRAIN.", ".STRESS.");
    let unspecified = analysis.replace(
        "CONTEXT_DEPENDENT_MEASURE(0.2)",
        "UNSPECIFIED_VALUE(.UNSPECIFIED.)",
    );
    let damaged = analysis.replace(
        "#413=NODAL_FREEDOM_VALUES(#400",
        "#413=NODAL_FREEDOM_VALUES(#999",
    );
    for (analysis, load_case, probe, reason) in [
        (
            &analysis,
            "twist",
            "displacement,1,,50,25,0,1,0,0",
            "has no static results",
        ),
        (
            &analysis,
            "1",
            "displacement,1,,150,25,0,1,0,0",
            "outside its reference elements",
        ),
        (
            &analysis,
            "1",
            "acceleration,1,,50,25,0,1,0,0",
            "no accelerations",
        ),
        (
            &analysis,
            "1",
            "strain,1,,50,25,0,1,0,0",
            "needs face 1 or 2",
        ),
        (
            &analysis,
            "1",
            "strain,1,1,50,25,0,0,0,1",
            "does not lie along the shell",
        ),
        (
            &without_strain,
            "1",
            "strain,1,1,50,25,0,1,0,0",
            "has no total strain",
        ),
        (
            &unspecified,
            "1",
            "displacement,2,,150,25,0,1,0,0",
            "no single displacement",
        ),
        (&damaged, "1", "displacement,2,,150,25,0,1,0,0", "#999"),
    ] {
        let import = Inputs::probing(analysis.clone(), load_case, &[probe.into()]).import();
        assert_missing(&import.correlations()[0], reason);
        assert_eq!(import.then("correlate out.stp").status, 3);
    }
    assert_eq!(
        Inputs::sample()
            .import()
            .then("correlate analysis.stp")
            .status,
        3
    );
}

#[test]
fn spreadsheet_forms_give_the_same_file() {
    let mut inputs = Inputs::sample();
    edit(&mut inputs.sensors, "Example Instruments", "Meßtechnik");
    edit(&mut inputs.tests, "2.5 Hz", "5 Hz");
    let plain = fs::read(inputs.import().output()).unwrap();
    let shouted = |text: &str| {
        let (header, rows) = text.split_once('\n').unwrap();
        format!("{}\n{rows}", header.to_uppercase().replace(' ', "_"))
    };
    let european = |text: &str| {
        let text = shouted(text)
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', "\r\n;;\r\n");
        format!("\u{feff}Strip test, run 1;;\r\n\r\n{text}").into_bytes()
    };
    let unicode = |text: &str| {
        let text = format!("\u{feff}{}", text.replace(',', "\t"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let latin = |text: &str| {
        text.replace('\n', "\r")
            .chars()
            .map(|it| it as u8)
            .collect()
    };
    for save in [&european as &dyn Fn(&str) -> Vec<u8>, &unicode, &latin] {
        let import = inputs.import_saved_as(save);
        assert_eq!(import.outcome.status, 0, "{}", import.outcome.errors);
        assert!(fs::read(import.output()).unwrap() == plain);
    }
}

#[test]
fn names_stay_text() {
    let mut inputs = Inputs::sample();
    for text in [&mut inputs.sensors, &mut inputs.tests] {
        edit(text, "tip", "=1+1\u{1b}[2J'");
    }
    let import = inputs.import();
    assert_eq!(import.inspection()["sensors"][0]["name"], "=1+1\u{1b}[2J'");
    assert!(
        import
            .then("correlate out.stp --format csv")
            .out
            .contains(",'=1+1")
    );
    assert!(!import.then("inspect out.stp").out.contains('\u{1b}'));
}

#[test]
fn whole_numbers_with_a_point_and_remarks_change_nothing() {
    let mut inputs = Inputs::sample();
    let plain = inputs.import().inspection();
    edit(&mut inputs.sensors, "R-350,2,1", "R-350,2.0,1.0");
    edit(&mut inputs.tests, "bending", "2.0");
    edit(
        &mut inputs.readings,
        "CH6\npull,0,,0,0,0,0,",
        "CH6,Remarks\npull,0,,0,0,0,0,,zeroed",
    );
    assert_eq!(inputs.import().inspection(), plain);
}

#[test]
fn a_code_page_can_be_named() {
    let mut inputs = Inputs::sample();
    edit(&mut inputs.sensors, "LV-10", "Датчик");
    let import = inputs.import_saved_as(|text| encoding_rs::WINDOWS_1251.encode(text).0.into());
    assert!(import.outcome.errors.contains("--encoding"));
    import.then(&format!(
        "import analysis.stp {CSV_OPTIONS} --encoding cp1251 -o out.stp"
    ));
    assert_eq!(import.inspection()["sensors"][0]["type"]["model"], "Датчик");
}
