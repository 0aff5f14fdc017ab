//! Real NASTRAN conversions. The expected values come from the files' text, without the typed API.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::{Inputs, assert_missing, assert_near, cells, dot, edit, run, test_data};

const DIRECTION: [f64; 3] = [2. / 7., -3. / 7., 6. / 7.];

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn every_file_is_inspected() {
    let mut files = 0;
    for file in fs::read_dir(folder()).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let text = Text::of(&name);
        let report = run(&folder(), &format!("inspect {name} --format json")).json();
        assert_eq!(
            report["nodes"],
            text.all(|entity| entity == "NODE").count(),
            "{name}"
        );
        assert_eq!(report["elements"], text.elements().count(), "{name}");
        let displacements = &report["load_cases"][0]["results"]["displacement"];
        assert_eq!(
            displacements == &report["nodes"],
            name.contains("result"),
            "{name}"
        );
        files += 1;
    }
    assert!(files > 0);
}

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn readings_on_a_rod_read_back_and_correlate_with_hookes_law() {
    let inputs = Inputs {
        analysis: Text::of("ATS1Mod0-outresult.stp").whole,
        sensors: "sensor;quantity;element;x;y;z;dx;dy;dz\nend;displacement;11;10,25;-2;1;-1;1;0\n\
                  gauge;strain;11;10,25;-2;1;1;0;0"
            .into(),
        tests: "test;load case;channel;sensor;scale\nT;static step 1;A;end;0,001\nT;;B;gauge;"
            .into(),
        readings: "test;A;B\nT;0,01;0\nT;0,095;-1e-5\nT;-0,02;".into(),
    };
    let import = inputs.import();
    let series = &import.inspection()["tests"][0]["series"];
    assert_eq!(series[0]["readings"], json!([0.01, 0.095, -0.02]));
    assert_eq!(series[1]["readings"], json!([0.0, -1e-5]));

    let (force, modulus, area) = (1000., 1e7, 8.);
    let shortening = force * 10.25 / (modulus * area) / 2_f64.sqrt();
    let rows = import.correlations();
    assert_near(&rows[0], "analysis", shortening, 1e-12);
    assert_near(&rows[0], "deviation", 0.095e-3 - shortening, 1e-12);
    assert_missing(&rows[1], "curve elements");
}

/// At an element's centre each shape function has a textbook value.
#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn the_centre_of_every_element_moves_as_its_nodes_say() {
    for name in [
        "ATS1Mod0-outresult.stp",
        "ATS3Mod0-outresult.stp",
        "ATS8Mod0-outresult.stp",
    ] {
        let text = Text::of(name);
        let displacements = text.displacements();
        let (mut probes, mut expected) = (Vec::new(), Vec::new());
        for element in text.elements() {
            let nodes = text.nodes_of(element);
            let weights = centre_weights(
                &nodes
                    .iter()
                    .map(|node| text.position(node))
                    .collect::<Vec<_>>(),
            );
            let mean = |value: &dyn Fn(&str) -> f64| {
                nodes
                    .iter()
                    .zip(&weights)
                    .map(|(it, w)| w * value(it))
                    .sum()
            };
            let centre = [0, 1, 2].map(|axis| mean(&|node| text.position(node)[axis]));
            probes.push(format!(
                "displacement,{},,{},{}",
                name_of(element),
                cells(centre),
                cells(DIRECTION)
            ));
            expected.push(mean(&|node| dot(displacements[node], DIRECTION)));
        }
        let rows = Inputs::probing(text.whole.clone(), "1", &probes)
            .import()
            .correlations();
        assert!(rows.len() == expected.len() && expected.iter().any(|it| it.abs() > 1e-5));
        rows.iter()
            .zip(expected)
            .for_each(|(row, value)| assert_near(row, "analysis", value, 1e-10));
    }
}

/// No real file holds strains, but stresses are stored alike. In a triangle they follow from the
/// displacements, which tests the order of the components and the element's own axes.
#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn tensors_of_real_triangles_turn_into_the_gauges_direction() {
    let text = Text::of("ATS3Mod0-outresult.stp");
    let displacements = text.displacements();
    let (modulus, poisson, [c, s]) = (1e7, 0.33, [0.8, 0.6]);
    let (mut probes, mut expected) = (Vec::new(), Vec::new());
    for element in text.elements() {
        let Ok(nodes) = <[_; 3]>::try_from(text.nodes_of(element)) else {
            continue;
        };
        let (p, u) = (
            nodes.map(|it| text.position(it)),
            nodes.map(|it| displacements[it]),
        );
        let cross = |f: [[f64; 3]; 3], i: usize, g: [[f64; 3]; 3], j: usize| {
            (f[1][i] - f[0][i]) * (g[2][j] - g[0][j]) - (f[2][i] - f[0][i]) * (g[1][j] - g[0][j])
        };
        let area = cross(p, 0, p, 1);
        let (xx, yy) = (cross(u, 0, p, 1) / area, cross(p, 0, u, 1) / area);
        let shear = (cross(p, 0, u, 0) + cross(u, 1, p, 1)) / area;
        let along = xx * c * c + yy * s * s + shear * c * s;
        expected.push(modulus / (1. - poisson * poisson) * (along + poisson * (xx + yy - along)));
        let centre = [0, 1, 2].map(|axis| p.iter().map(|it| it[axis] / 3.).sum());
        probes.push(format!(
            "strain,{},1,{},{c},{s},0",
            name_of(element),
            cells(centre)
        ));
    }
    let mut inputs = Inputs::probing(text.whole.clone(), "1", &probes);
    assert_missing(&inputs.import().correlations()[0], "no total strain");
    edit(&mut inputs.analysis, ".STRESS.", ".TOTAL_STRAIN.");
    let rows = inputs.import().correlations();
    assert!(rows.len() == expected.len() && expected.iter().any(|it| it.abs() > 100.));
    // The file's displacements have seven digits.
    rows.iter()
        .zip(expected)
        .for_each(|(row, stress)| assert_near(row, "analysis", stress, 0.2));
}

fn centre_weights(nodes: &[[f64; 3]]) -> Vec<f64> {
    let is_between_triangles = |node: [f64; 3]| {
        let is_middle =
            |a: [f64; 3], b: [f64; 3]| (0..3).all(|i| (a[i] + b[i] - 2. * node[i]).abs() < 1e-4);
        (0..3).any(|corner| is_middle(nodes[corner], nodes[corner + 3]))
    };
    let weight = |place: usize| match (nodes.len(), place) {
        (10, 0..4) => -1. / 8.,
        (20, 0..8) => -1. / 4.,
        (10 | 20, _) => 1. / 4.,
        (15, 0..6) => -2. / 9.,
        (15, _) if is_between_triangles(nodes[place]) => 1. / 3.,
        (15, _) => 2. / 9.,
        (corners, _) => 1. / corners as f64,
    };
    (0..nodes.len()).map(weight).collect()
}

fn folder() -> PathBuf {
    test_data().join("corpus/ap209")
}

/// A file, and each instance's text by id, without white space.
struct Text {
    whole: String,
    instances: HashMap<String, String>,
}

impl Text {
    fn of(name: &str) -> Self {
        let whole = fs::read_to_string(folder().join(name)).unwrap();
        let packed: String = whole.split_whitespace().collect();
        let instances = packed
            .split(';')
            .filter_map(|it| it.strip_prefix('#')?.split_once('='));
        let instances = instances
            .map(|(id, body)| (id.to_owned(), body.to_owned()))
            .collect();
        Self { whole, instances }
    }

    fn all(&self, wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = (&str, &str)> {
        let all = self
            .instances
            .iter()
            .map(|(id, body)| (id.as_str(), body.as_str()));
        all.filter(move |(_, body)| body.split('(').next().is_some_and(&wanted))
    }

    fn elements(&self) -> impl Iterator<Item = &str> {
        self.all(|entity| entity.ends_with("_ELEMENT_REPRESENTATION"))
            .map(|(_, body)| body)
    }

    fn nodes_of<'t>(&self, element: &'t str) -> Vec<&'t str> {
        references(element)
            .filter(|id| self.instances[*id].starts_with("NODE("))
            .collect()
    }

    fn position(&self, node: &str) -> [f64; 3] {
        first_numbers(&self.instances[references(&self.instances[node]).next().unwrap()])
    }

    /// Those of the first load case, by node.
    fn displacements(&self) -> HashMap<&str, [f64; 3]> {
        let mut states = self.all(|entity| entity == "CALCULATED_STATE");
        let (state, _) = states.find(|(_, body)| body.contains("Step1")).unwrap();
        let records = self
            .all(|entity| entity == "NODAL_FREEDOM_VALUES")
            .map(|(_, body)| body);
        let records = records.filter(|body| references(body).next() == Some(state));
        records
            .map(|body| (references(body).nth(1).unwrap(), first_numbers(body)))
            .collect()
    }
}

fn name_of(body: &str) -> &str {
    body.split('\'').nth(1).unwrap()
}

fn references(body: &str) -> impl Iterator<Item = &str> {
    body.split(['(', ',', ')'])
        .filter_map(|it| it.strip_prefix('#'))
}

fn first_numbers(body: &str) -> [f64; 3] {
    let mut numbers = body.split(['(', ',', ')']).filter_map(|it| it.parse().ok());
    [(); 3].map(|()| numbers.next().unwrap())
}
