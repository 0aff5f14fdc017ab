//! What the analysis side of a file holds.

use std::collections::BTreeMap;

use serde::Serialize;
use stepwright_schemas::Instance;
use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::{VolumeTensor23dVariable, VolumeVariable};

use super::{analysed_version, cell_of, units};
use crate::Model;
use crate::error::Result;

type Counts = BTreeMap<String, usize>;

#[derive(Serialize)]
pub(crate) struct Summary {
    pub(crate) models: Vec<ModelSummary>,
    /// Dummy nodes aside.
    pub(crate) nodes: usize,
    pub(crate) elements: usize,
    pub(crate) element_shapes: Counts,
    pub(crate) load_cases: Vec<LoadCase>,
}

#[derive(Serialize)]
pub(crate) struct ModelSummary {
    pub(crate) name: String,
    pub(crate) product: Option<String>,
    pub(crate) software: String,
    pub(crate) length_unit: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct LoadCase {
    pub(crate) name: String,
    pub(crate) sequence: i64,
    pub(crate) kind: &'static str,
    /// How many records of each kind its results have.
    pub(crate) results: Counts,
}

pub(crate) fn summarise(model: &Model) -> Result<Summary> {
    let mut element_shapes = Counts::new();
    for element in model.all::<ElementRepresentation>() {
        let shape = cell_of(element)?.map_or("other".to_owned(), |cell| {
            format!("{cell:?}").to_lowercase()
        });
        *element_shapes.entry(shape).or_default() += 1;
    }
    let load_cases = model.all::<ControlAnalysisStep>().map(load_case);
    let mut load_cases = load_cases.collect::<Result<Vec<_>>>()?;
    load_cases.sort_by_key(|case| case.sequence);
    Ok(Summary {
        models: model
            .all::<FeaModel>()
            .map(model_summary)
            .collect::<Result<_>>()?,
        nodes: model
            .all::<NodeRepresentation>()
            .filter(|node| !node.is::<DummyNode>())
            .count(),
        elements: element_shapes.values().sum(),
        element_shapes,
        load_cases,
    })
}

fn model_summary(mesh: FeaModel<'_, Ap209>) -> Result<ModelSummary> {
    let product = analysed_version(mesh)?.map(|version| version.of_product()?.name());
    Ok(ModelSummary {
        name: mesh.name()?.to_owned(),
        product: product.transpose()?.map(str::to_owned),
        software: mesh.creating_software()?.to_owned(),
        length_unit: units::length_unit(mesh.context_of_items()?)?,
    })
}

fn load_case(step: ControlAnalysisStep<'_, Ap209>) -> Result<LoadCase> {
    let mut results = Counts::new();
    for link in step.used_in(ControlResultRelationship::CONTROL) {
        for state in states_of(link?.result()?)? {
            for record in state
                .users()
                .filter(|user| !user.is::<ResultAnalysisStep>())
            {
                *results.entry(kind_of(record)?).or_default() += 1;
            }
        }
    }
    let kind = if step.is::<ControlLinearStaticAnalysisStep>() {
        "linear static"
    } else if step.is::<ControlLinearModesAndFrequenciesAnalysisStep>() {
        "modes and frequencies"
    } else {
        "other"
    };
    Ok(LoadCase {
        name: step.step_id()?.to_owned(),
        sequence: step.sequence()?,
        kind,
        results,
    })
}

fn states_of(result: ResultAnalysisStep<'_, Ap209>) -> Result<Vec<CalculatedState<'_, Ap209>>> {
    if let Some(result) = result.cast::<ResultLinearStaticAnalysisSubStep>() {
        return Ok(vec![result.state()?]);
    }
    let modes = result.cast::<ResultLinearModesAndFrequenciesAnalysisSubStep>();
    Ok(modes
        .map(|it| it.states()?.to_vec())
        .transpose()?
        .unwrap_or_default())
}

/// A record that the tool cannot use goes by its entity's name.
fn kind_of(record: Instance<'_, Ap209>) -> Result<String> {
    let in_solid = record
        .cast::<Volume3dElementLocationPointVariableValues>()
        .map(|it| it.variable());
    let in_shell = record
        .cast::<Surface3dElementLocationPointVolumeVariableValues>()
        .map(|it| it.variable());
    Ok(match in_solid.or(in_shell).transpose()? {
        Some(VolumeVariable::VolumeTensor23dVariable(VolumeTensor23dVariable::Stress)) => {
            "stress".into()
        }
        Some(VolumeVariable::VolumeTensor23dVariable(VolumeTensor23dVariable::TotalStrain)) => {
            "strain".into()
        }
        _ if record.is::<NodalFreedomValues>() => "displacement".into(),
        _ => record.entity_name(),
    })
}
