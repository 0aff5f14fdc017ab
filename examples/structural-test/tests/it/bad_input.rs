//! Each fault names its row, and nothing is written.

use std::fs;

use crate::{CSV_OPTIONS, Inputs, edit};

#[test]
fn faults_name_their_row() {
    for (file, old, new, message) in [
        (
            "sensors",
            "LV-10,2,",
            "LV-10,77,",
            "row 2: unknown element `77`",
        ),
        (
            "sensors",
            "\nunderside,,strain,foil gauge,,,1,",
            "\n\n\nunderside,,strain,,,,9,",
            "row 9: unknown element",
        ),
        (
            "sensors",
            "R-350,2,1",
            "R-350,2,3",
            "row 4: unknown face `3`",
        ),
        (
            "sensors",
            "tip,,displacement",
            "tip,,force",
            "row 2: unknown quantity `force`",
        ),
        (
            "sensors",
            "0,0,0,-1",
            "0,0,0,0",
            "row 2: `dx`, `dy`, `dz` give no direction",
        ),
        (
            "sensors",
            "200,25,0",
            "200,,0",
            "row 2: give all of `x`, `y`, `z`",
        ),
        (
            "sensors",
            "rosette,b,,,,,,,,",
            "rosette,b,,,,,,,130,",
            "row 5: `x` differs",
        ),
        (
            "sensors",
            "rosette,c",
            "rosette,A",
            "row 6: the sensor already has a component `A`",
        ),
        (
            "sensors",
            "foil gauge",
            "transducer",
            "row 7: the type `transducer` has other",
        ),
        ("sensors", "12.5", "12,5", "row 3: `0` is under no heading"),
        (
            "sensors",
            ",element,",
            ",elements,",
            "row 1: there is no column `element`",
        ),
        (
            "tests",
            "bending",
            "buckling",
            "row 6: unknown load case `buckling`",
        ),
        (
            "tests",
            "bend,,,CH2",
            "bend,tension,,CH2",
            "row 7: `load case` differs",
        ),
        ("tests", "CH1,tip", "CH1,top", "row 6: unknown sensor `top`"),
        (
            "tests",
            "rosette,c",
            "rosette,d",
            "row 5: unknown component `d`",
        ),
        (
            "tests",
            "CH4",
            "ch3",
            "row 4: the test already has a channel `ch3`",
        ),
        (
            "tests",
            "2.05\n",
            "2.05\nbend,,,CH3,rosette,a\n",
            "row 9: the channel `CH3` has no readings",
        ),
        ("readings", "CH6", "CH7", "row 1: unknown channel `CH7`"),
        (
            "readings",
            "pull,0.1,,",
            "pull,0.1,5,",
            "row 3: unknown channel `CH1` in test `pull`",
        ),
        ("readings", "bend,4", "bent,4", "row 8: unknown test `bent`"),
        (
            "readings",
            "0.078",
            "",
            "row 4: the readings of `CH2` go on after an empty cell",
        ),
        (
            "readings",
            "343",
            "#DIV/0!",
            "row 4: `#DIV/0!` under `CH4` is not a finite number",
        ),
    ] {
        let mut inputs = Inputs::sample();
        let text = match file {
            "sensors" => &mut inputs.sensors,
            "tests" => &mut inputs.tests,
            _ => &mut inputs.readings,
        };
        edit(text, old, new);
        let import = inputs.import();
        let errors = &import.outcome.errors;
        assert!(
            errors.contains(&format!("{file}.csv, {message}")),
            "{message}: {errors}"
        );
        assert_eq!(import.outcome.status, 2);
        assert_eq!(fs::read_dir(import.folder.path()).unwrap().count(), 4);
    }
}

#[test]
fn nothing_is_imported_twice_or_over_an_input() {
    let import = Inputs::sample().import();
    for (arguments, message) in [
        ("out.stp -o again.stp", "already holds test data"),
        ("analysis.stp -o ./analysis.stp", "is an input"),
        (
            "analysis.stp -o again.stp --readings readings.csv",
            "row 2: an earlier file has the readings",
        ),
    ] {
        let outcome = import.then(&format!("import {CSV_OPTIONS} {arguments}"));
        assert!(
            outcome.status == 2 && outcome.errors.contains(message),
            "{}",
            outcome.errors
        );
    }
    let analysis = fs::read_to_string(import.folder.path().join("analysis.stp")).unwrap();
    assert_eq!(analysis, Inputs::sample().analysis);
}

#[test]
fn an_analysis_needs_one_three_dimensional_model() {
    for (models, message) in [
        (
            "#12=REPRESENTATION('',(#20),#13);",
            "has no finite element model",
        ),
        (
            "#12=FEA_MODEL_2D('',(#20),#13,'',(''),'',.PLANAR.);",
            "two-dimensional",
        ),
        (
            "#12=FEA_MODEL_3D('',(#20),#13,'',(''),'');#17=FEA_MODEL_3D('',(#20),#13,'',(''),'');",
            "has 2 finite element models",
        ),
    ] {
        let mut inputs = Inputs::sample();
        let model = "#12=FEA_MODEL_3D('two shells',(#20,#211),#13,'closed forms',('none'),'linear static');";
        edit(&mut inputs.analysis, model, models);
        let import = inputs.import();
        assert!(
            import.outcome.errors.contains(message),
            "{}",
            import.outcome.errors
        );
        assert!(!import.output().exists());
    }
}
