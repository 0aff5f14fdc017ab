//! The normal strain at a sensor, from the total strain tensors that its element stores.

use nalgebra::{Matrix3, Rotation3};
use stepwright_schemas::Instance;
use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::runtime::List;
use stepwright_schemas::types::*;

use super::mesh::Site;
use super::shape::{Cell, Vector};
use super::{Solution, frames, units};
use crate::error::{Error, Result};

/// The sine of the steepest angle to a shell at which a gauge still counts as lying on it.
const STEEPEST: f64 = 0.2;

/// A tensor that the file stores for one point of an element.
struct Sample<'m> {
    value: FieldValue<'m, Ap209>,
    point: FeaParametricPoint<'m, Ap209>,
    /// `None` stands for the element's own.
    system: Option<Instance<'m, Ap209>>,
}

/// Interpolates between the corners if each has a value, and otherwise takes the nearest value.
pub(super) fn along(solution: Solution<'_>, site: &Site<'_>, direction: Vector) -> Result<f64> {
    let samples = match site.shape.cell.dimension() {
        3 => solid_samples(solution, site)?,
        2 => shell_samples(solution, site, direction)?,
        _ => return Err(Error::content("the strains of curve elements are not read")),
    };
    let mut strains = Vec::new();
    for sample in samples {
        let Some(tensor) = tensor_of(&sample.value)? else {
            continue;
        };
        let natural = natural_coordinates(sample.point, site.shape.cell)?;
        let local = axes(sample.system, site, natural)?.tr_mul(&direction);
        strains.push((natural, local.dot(&(tensor * local))));
    }
    let (cell, wanted) = (site.shape.cell, site.place.natural);
    let at_corner = |corner: usize| {
        let is_there = |natural| {
            cell.corner_weights(natural)
                .get(corner)
                .is_some_and(|it| (it - 1.0).abs() < 1e-6)
        };
        strains
            .iter()
            .find(|(natural, _)| is_there(*natural))
            .map(|(_, strain)| strain)
    };
    let weights = cell.corner_weights(wanted).into_iter().enumerate();
    let interpolated: Option<f64> = weights
        .map(|(corner, weight)| Some(weight * at_corner(corner)?))
        .sum();
    let nearest = strains
        .iter()
        .min_by(|a, b| (a.0 - wanted).norm().total_cmp(&(b.0 - wanted).norm()));
    interpolated
        .or(nearest.map(|(_, strain)| *strain))
        .ok_or_else(|| {
            let face = site
                .face
                .filter(|_| cell.dimension() == 2)
                .map(|face| format!(" of face {face}"));
            let thing = format!(
                "total strain at location points{}",
                face.unwrap_or_default()
            );
            Error::lacks(format!("element `{}`", site.name), thing)
        })
}

fn solid_samples<'m>(solution: Solution<'m>, site: &Site<'m>) -> Result<Vec<Sample<'m>>> {
    let mut samples = Vec::new();
    for field in site
        .element
        .used_in(Volume3dElementFieldVariableDefinition::ELEMENT)
    {
        if let Some(field) = field?.cast::<Volume3dElementLocationPointVariableValues>()
            && is_total_strain(&field.variable()?)
            && field.defined_state()? == solution
        {
            for entry in field.values_and_locations()?.to_vec()? {
                samples.push(Sample {
                    value: entry.simple_value()?,
                    point: entry.location()?.coordinates()?,
                    system: entry.coordinate_system()?.and_then(|it| it.instance()),
                });
            }
        }
    }
    Ok(samples)
}

/// The samples on the sensor's face: 1 is the one that the element's normal points out of.
fn shell_samples<'m>(
    solution: Solution<'m>,
    site: &Site<'m>,
    direction: Vector,
) -> Result<Vec<Sample<'m>>> {
    let height = match site.face {
        Some(1) => 1.0,
        Some(2) => -1.0,
        _ => {
            return Err(Error::content(
                "a strain gauge on a shell needs face 1 or 2",
            ));
        }
    };
    if shell_axes(site, site.place.natural, 0)
        .tr_mul(&direction)
        .z
        .abs()
        > STEEPEST
    {
        return Err(Error::content("the gauge does not lie along the shell"));
    }
    let mut samples = Vec::new();
    for field in site
        .element
        .used_in(Surface3dElementFieldVariableDefinition::ELEMENT)
    {
        if let Some(field) = field?.cast::<Surface3dElementLocationPointVolumeVariableValues>()
            && is_total_strain(&field.variable()?)
            && field.defined_state()? == solution
        {
            for entry in field.values_and_locations()?.to_vec()? {
                let location = entry.location()?;
                let section = location
                    .section_location()?
                    .require::<SurfaceSectionElementLocationDimensionless>()?;
                if section.coordinate()?.to_vec()? == [ParameterValue(height)] {
                    samples.push(Sample {
                        value: entry.simple_value()?,
                        point: location.field_location()?.coordinates()?,
                        system: entry.coordinate_system()?.and_then(|it| it.instance()),
                    });
                }
            }
        }
    }
    Ok(samples)
}

fn is_total_strain(variable: &VolumeVariable<'_, Ap209>) -> bool {
    matches!(
        variable,
        VolumeVariable::VolumeTensor23dVariable(VolumeTensor23dVariable::TotalStrain)
    )
}

fn tensor_of(value: &FieldValue<'_, Ap209>) -> Result<Option<Matrix3<f64>>> {
    let numbers = |list: List<'_, Ap209, ContextDependentMeasure>| {
        list.iter().map(|it| Ok(it?.0)).collect::<Result<Vec<_>>>()
    };
    let numbers = match *value {
        FieldValue::AnisotropicSymmetricTensor23d(list) => numbers(list)?,
        FieldValue::OrthotropicSymmetricTensor23d(list) => numbers(list)?,
        FieldValue::IsotropicSymmetricTensor23d(number) => vec![number.0; 3],
        _ => return Ok(None),
    };
    let is_full = matches!(value, FieldValue::AnisotropicSymmetricTensor23d(_));
    match numbers[..] {
        [xx, xy, xz, yy, yz, zz] if is_full => {
            Ok(Some(Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz)))
        }
        [xx, yy, zz] if !is_full => Ok(Some(Matrix3::from_diagonal(&Vector::new(xx, yy, zz)))),
        _ => Err(Error::content(
            "a strain tensor has the wrong number of components",
        )),
    }
}

/// The file's parameters run from -1 to 1.
fn natural_coordinates(point: FeaParametricPoint<'_, Ap209>, cell: Cell) -> Result<Vector> {
    let mut natural = Vector::zeros();
    for (natural, parameter) in natural
        .iter_mut()
        .zip(point.coordinates()?)
        .take(cell.dimension())
    {
        *natural = (parameter?.0 + 1.0) / 2.0;
    }
    Ok(natural)
}

/// The directions, as columns, of a tensor's axes at a point of the element.
fn axes(
    system: Option<Instance<'_, Ap209>>,
    site: &Site<'_>,
    natural: Vector,
) -> Result<Matrix3<f64>> {
    let system = system.map_or_else(|| own_system(site), Ok)?;
    if let Some(system) = system.cast::<ParametricSurface3dElementCoordinateSystem>() {
        let angle = units::radians(system.angle()?.0, site.mesh.context_of_items()?)?;
        let axes = shell_axes(site, natural, usize::from(system.axis()? == 2));
        return Ok(axes * Rotation3::from_axis_angle(&Vector::z_axis(), angle));
    }
    let placement = match system.cast::<ArbitraryVolume3dElementCoordinateSystem>() {
        Some(system) => system.coordinate_system()?,
        None => system.require::<FeaAxis2Placement3d>()?,
    };
    frames::axes_at(placement, site.mesh, site.shape.point(natural))
}

fn own_system<'m>(site: &Site<'m>) -> Result<Instance<'m, Ap209>> {
    let items = site.element.items()?.to_vec()?;
    let system = items
        .into_iter()
        .find(|item| item.is::<FeaRepresentationItem>());
    system
        .map(|it| it.instance())
        .ok_or_else(|| Error::lacks(site.element.instance(), "coordinate system"))
}

/// x along one of the shell's two parametric directions, and z along its normal.
fn shell_axes(site: &Site<'_>, natural: Vector, parameter: usize) -> Matrix3<f64> {
    let tangents = site.shape.tangents(natural);
    let x = tangents.column(parameter).normalize();
    let z = tangents.column(0).cross(&tangents.column(1)).normalize();
    Matrix3::from_columns(&[x, z.cross(&x), z])
}
