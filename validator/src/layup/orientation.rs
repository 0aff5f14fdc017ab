//! Rosettes, and the angles of plies from them.

use rustc_hash::FxHashMap;
use stepwright_schemas::editions::{AnyEdition, Composites, SinceAp242e2};
use stepwright_schemas::{Instance, entities::*};

use super::conventions::Generation;
use super::links::{self, found_or_fault};
use crate::fault::{Fault, Result};
use crate::names;
use crate::shape::Reader;
use crate::subject::{Level, Subject};
use crate::units::{self, Units};

/// The direction of a ply's fibres, or of a core's ribbons.
#[derive(Clone, Debug)]
pub(crate) struct Orientation {
    /// Radians from the rosette's 0° direction, without the rosette's own offset.
    pub(crate) angle: Result<f64>,
    pub(crate) name: Option<String>,
    pub(crate) rosette: Result<Option<usize>>,
}

pub(crate) struct Rosette<'m> {
    pub(crate) basis: Representation<'m>,
    pub(crate) name: String,
    /// The item that gives the 0° direction, and how it does.
    pub(crate) item: Result<(RosetteKind, RepresentationItem<'m>)>,
    /// Radians that a guide curve adds to every angle.
    pub(crate) offset: Result<f64>,
    /// Whether a guide curve is followed backwards.
    pub(crate) is_reversed: bool,
    /// The constituents that refer to it, laid or not.
    pub(super) users: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RosetteKind {
    Cartesian,
    Polar,
    Cylindrical,
    Curve,
    PointArray,
    UserDefined,
}

impl<'m> Rosette<'m> {
    fn read(basis: Representation<'m>) -> Self {
        let items = basis
            .items()
            .and_then(|items| items.to_vec())
            .map_err(Fault::from);
        let item = items.clone().and_then(|items| {
            let item = items
                .into_iter()
                .find_map(|item| Some((RosetteKind::of(item)?, item)));
            item.ok_or_else(|| Fault::at(basis.instance(), "holds no known kind of rosette"))
        });
        // The offset is a part of the curve's own instance; a draft had it as an item beside it.
        let offset = items.and_then(|items| {
            items
                .iter()
                .find_map(|item| item.cast::<MeasureWithUnit>())
                .map_or(Ok(0.0), units::angle)
        });
        let own = item.as_ref().ok().map(|&(_, item)| item);
        let reverse = own.and_then(|item| item.read_as::<Composites>().cast::<BooleanLiteral>());
        let name = names::first_given(
            basis
                .name()
                .into_iter()
                .chain(own.and_then(|item| item.name().ok())),
        );
        Self {
            basis,
            name: name.map_or_else(|| format!("#{}", basis.instance().id()), str::to_owned),
            item,
            offset,
            is_reversed: reverse.is_some_and(|reverse| reverse.the_value() == Ok(true)),
            users: Vec::new(),
        }
    }

    pub(crate) fn subject(&self) -> Subject<'m> {
        Subject {
            level: Level::Rosette,
            instance: self.basis.instance(),
            name: self.name.clone(),
        }
    }
}

impl RosetteKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Cartesian => "cartesian",
            Self::Polar => "polar",
            Self::Cylindrical => "cylindrical",
            Self::Curve => "curve",
            Self::PointArray => "point array",
            Self::UserDefined => "user defined",
        }
    }

    fn of(item: RepresentationItem<'_>) -> Option<Self> {
        let newer = item.read_as::<SinceAp242e2>();
        let kinds = [
            (newer.is::<Polar11>(), Self::Polar),
            (newer.is::<Cylindrical11>(), Self::Cylindrical),
            (newer.is::<Curve11>(), Self::Curve),
            (newer.is::<PointArray>(), Self::PointArray),
            (newer.is::<UserDefined11>(), Self::UserDefined),
            (
                newer.is::<Cartesian11>() || item.is::<Axis2Placement3d>(),
                Self::Cartesian,
            ),
        ];
        kinds
            .into_iter()
            .find_map(|(is_it, kind)| is_it.then_some(kind))
    }
}

/// The rosette that properties hung on this owner describe, if they describe one.
pub(super) fn described_rosette(owner: Instance<'_>) -> Result<Option<Representation<'_>>> {
    let usage = owner.cast::<ItemIdentifiedRepresentationUsage>();
    Ok(usage.map(|usage| usage.used_representation()).transpose()?)
}

/// An orientation as a representation states it. Plies that share the representation may yet be
/// measured from different rosettes.
#[derive(Clone)]
struct Stated {
    name: Option<String>,
    /// Each rosette, with the angle from it.
    angles: Vec<(Result<Option<usize>>, Result<f64>)>,
}

pub(super) struct Orientations<'m> {
    generations: &'static [Generation],
    rosettes: Vec<Rosette<'m>>,
    places: FxHashMap<u64, usize>,
    stated: FxHashMap<(u64, usize), Result<Option<Stated>>>,
}

impl<'m> Orientations<'m> {
    pub(super) fn new(generations: &'static [Generation]) -> Self {
        Self {
            generations,
            rosettes: Vec::new(),
            places: FxHashMap::default(),
            stated: FxHashMap::default(),
        }
    }

    pub(super) fn into_rosettes(self) -> Vec<Rosette<'m>> {
        self.rosettes
    }

    fn rosette(&mut self, basis: Representation<'m>) -> usize {
        *self.places.entry(basis.instance().id()).or_insert_with(|| {
            self.rosettes.push(Rosette::read(basis));
            self.rosettes.len() - 1
        })
    }

    pub(super) fn declared_by(&mut self, table: ProductDefinition<'m>) -> Vec<usize> {
        let is_basis = |(property, held): &(PropertyDefinition<'_>, Representation<'_>)| {
            property.name().is_ok_and(|name| names::same(name, "basis")) || is_rosette_entity(*held)
        };
        let bases = links::properties(table)
            .into_iter()
            .flatten()
            .filter(is_basis);
        bases.map(|(_, basis)| self.rosette(basis)).collect()
    }

    /// The orientation of a ply or core, whose table declares the `nearby` rosettes.
    pub(super) fn of(
        &mut self,
        owner: ProductDefinition<'m>,
        nearby: &[usize],
    ) -> Result<Option<Orientation>> {
        let properties = links::properties(owner);
        let mut first_fault = None;
        for generation in 0..self.generations.len() {
            let candidates = properties
                .iter()
                .map(|held| self.stated(held.as_ref()?.1, generation));
            match found_or_fault(candidates).as_deref() {
                Ok([]) => {}
                Ok([stated]) => return Ok(Some(choose(owner, stated, nearby))),
                Ok(_) => return Err(Fault::at(owner.instance(), "has several orientations")),
                Err(fault) => first_fault = first_fault.or(Some(fault.clone())),
            }
        }
        first_fault.map_or(Ok(None), Err)
    }

    fn stated(&mut self, held: Representation<'m>, generation: usize) -> Result<Option<Stated>> {
        let key = (held.instance().id(), generation);
        if let Some(known) = self.stated.get(&key) {
            return known.clone();
        }
        let mut stated = match self.generations[generation] {
            Generation::StoredAngle => Ok(self.stored_angle(held)),
            Generation::TwoPlacements => self.two_placements(held),
        };
        if let Ok(Some(Stated { angles, .. })) = &mut stated {
            angles.sort_by_key(|(rosette, _)| rosette.clone().ok());
            angles.dedup();
        }
        self.stated.insert(key, stated.clone());
        stated
    }

    fn stored_angle(&mut self, held: Representation<'m>) -> Option<Stated> {
        held.read_as::<SinceAp242e2>()
            .cast::<PlyAngleRepresentation>()?;
        let item = only_item(held);
        let angle = item
            .clone()
            .and_then(|item| units::angle(item.require::<MeasureWithUnit>()?));
        let mut given_names = vec![
            held.name().ok(),
            item.ok().and_then(|item| item.name().ok()),
        ];
        let mut angles = Vec::new();
        for link in links::relationships(held) {
            match link {
                Ok((link, other)) if is_rosette_entity(other) => {
                    given_names.push(link.name().ok());
                    angles.push((Ok(Some(self.rosette(other))), angle.clone()));
                }
                Ok(_) => {}
                Err(fault) => angles.push((Err(fault), angle.clone())),
            }
        }
        if angles.is_empty() {
            angles.push((Ok(None), angle));
        }
        Some(Stated {
            name: names::first_given(given_names.into_iter().flatten()).map(str::to_owned),
            angles,
        })
    }

    fn two_placements(&mut self, held: Representation<'m>) -> Result<Option<Stated>> {
        let mut angles = Vec::new();
        for link in links::relationships(held) {
            let (link, other) = link?;
            let Some(link) = link.cast::<RepresentationRelationshipWithTransformation>() else {
                continue;
            };
            let Some(operator) = link
                .transformation_operator()?
                .cast::<ItemDefinedTransformation>()
            else {
                continue;
            };
            if operator
                .read_as::<Composites>()
                .is::<TransformationWithDerivedAngle>()
                || self.places.contains_key(&other.instance().id())
            {
                angles.push((
                    Ok(Some(self.rosette(other))),
                    angle_between(operator, held, other),
                ));
            }
        }
        let item_name = only_item(held).ok().and_then(|item| item.name().ok());
        let name = names::first_given(held.name().into_iter().chain(item_name)).map(str::to_owned);
        Ok((!angles.is_empty()).then_some(Stated { name, angles }))
    }
}

fn choose(owner: ProductDefinition<'_>, stated: &Stated, nearby: &[usize]) -> Orientation {
    let is_possible = |(rosette, _): &&(Result<Option<usize>>, _)| match rosette {
        Ok(Some(rosette)) => stated.angles.len() == 1 || nearby.contains(rosette),
        _ => true,
    };
    let (rosette, angle) = match stated.angles.iter().filter(is_possible).collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        _ => {
            let fault = Fault::at(
                owner.instance(),
                "has an angle that is tied to several rosettes",
            );
            let mut angles = stated.angles.iter().map(|(_, angle)| angle);
            let common = angles
                .next()
                .filter(|&first| angles.all(|angle| angle == first));
            (Err(fault.clone()), common.cloned().unwrap_or(Err(fault)))
        }
    };
    Orientation {
        angle,
        name: stated.name.clone(),
        rosette,
    }
}

fn is_rosette_entity(representation: Representation<'_>) -> bool {
    representation
        .read_as::<SinceAp242e2>()
        .is::<ReinforcementOrientationBasis>()
}

fn only_item(held: Representation<'_>) -> Result<RepresentationItem<'_>> {
    match held.items()?.to_vec()?[..] {
        [item] => Ok(item),
        _ => Err(Fault::at(held.instance(), "does not hold exactly one item")),
    }
}

/// The signed angle about the rosette's axis. The schema's own `derive_angle` loses the sign.
fn angle_between(
    operator: ItemDefinedTransformation<'_>,
    ply: Representation<'_>,
    rosette: Representation<'_>,
) -> Result<f64> {
    let (mut direction, mut basis) = (operator.transform_item_1()?, operator.transform_item_2()?);
    let rosette_items = rosette.items()?.to_vec()?;
    let is_the_rosettes = |item: RepresentationItem<'_>| {
        rosette_items
            .iter()
            .any(|own| own.instance().id() == item.instance().id())
    };
    if is_the_rosettes(direction) && !is_the_rosettes(basis) {
        (direction, basis) = (basis, direction);
    }
    if let Some(reference) = direction
        .read_as::<Composites>()
        .cast::<RepresentationItemRelationship>()
    {
        direction = reference
            .related_representation_item()?
            .read_as::<AnyEdition>()
            .require::<RepresentationItem>()?;
    }
    let fibre = if let Some(direction) = direction.cast::<Direction>() {
        Reader::new(Units::of(ply)?).direction(direction)?
    } else if direction.is::<Axis2Placement3d>() {
        Reader::new(Units::of(ply)?)
            .frame(direction.instance())?
            .x()
    } else {
        return Err(Fault::at(
            direction.instance(),
            "gives a direction that varies, not one angle",
        ));
    };
    let frame = Reader::new(Units::of(rosette)?).frame(basis.instance())?;
    let (x, y) = (fibre.dot(&frame.x()), fibre.dot(&frame.y()));
    if x.hypot(y) < 1e-6 * fibre.norm() {
        return Err(Fault::at(
            direction.instance(),
            "points along its rosette's axis",
        ));
    }
    Ok(y.atan2(x))
}
