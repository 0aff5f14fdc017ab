//! What a product definition is in a layup. Tables and sequences have entities of their own;
//! plies, cores and materials are told only by their product's category.

use stepwright_schemas::editions::{Ap203e2, Composites, SinceAp242e4};
use stepwright_schemas::entities::*;

use super::Named;
use crate::fault::Result;
use crate::names;
use crate::subject::product_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Table(TableKind),
    Sequence(TableKind),
    Zone(ZoneKind),
    Indicator,
    Constituent(ConstituentKind),
    Material,
    Uncategorised,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TableKind {
    /// Holds plies only.
    PlyLaminate,
    /// May hold cores, other laminates and ordinary parts too.
    CompositeAssembly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ZoneKind {
    Thickness,
    Percentage,
    Smeared,
    /// The indicator of AP242 edition 4.
    CoreSample,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConstituentKind {
    Ply,
    /// Courses and sectors too.
    Piece,
    Core,
    FilamentLaminate,
    PercentagePly,
    /// A ply laminate or composite assembly, which has tables of its own.
    Laminate,
    Part,
}

impl TableKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::PlyLaminate => "ply laminate",
            Self::CompositeAssembly => "composite assembly",
        }
    }
}

impl ZoneKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Thickness => "thickness",
            Self::Percentage => "percentage",
            Self::Smeared => "smeared",
            Self::CoreSample => "core sample",
        }
    }
}

impl ConstituentKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ply => "ply",
            Self::Piece => "piece",
            Self::Core => "core",
            Self::FilamentLaminate => "filament laminate",
            Self::PercentagePly => "percentage ply",
            Self::Laminate => "laminate",
            Self::Part => "part",
        }
    }
}

const CATEGORIES: &[(Role, &[&str])] = &[
    (
        Role::Constituent(ConstituentKind::Piece),
        &["ply piece", "course", "sector", "ply course", "ply sector"],
    ),
    (
        Role::Constituent(ConstituentKind::PercentagePly),
        &["percentage ply"],
    ),
    (Role::Constituent(ConstituentKind::Ply), &["ply"]),
    (
        Role::Constituent(ConstituentKind::Core),
        &["processed core"],
    ),
    (
        Role::Constituent(ConstituentKind::FilamentLaminate),
        &["filament laminate"],
    ),
    (
        Role::Constituent(ConstituentKind::Laminate),
        &["ply laminate", "composite assembly"],
    ),
    (
        Role::Material,
        &[
            "filament assembly",
            "woven assembly",
            "braided assembly",
            "discontinuous fiber assembly",
            "isotropic material",
            "anisotropic material",
            "stock core",
            "stock material",
        ],
    ),
];

impl Role {
    /// A table shares its part's product, and with it the part's categories, so the entity goes first.
    pub(super) fn of(definition: ProductDefinition<'_>) -> Result<Self> {
        Self::by_entity(definition).map_or_else(|| Self::by_category(definition), Ok)
    }

    fn by_entity(definition: ProductDefinition<'_>) -> Option<Self> {
        let current = definition.read_as::<Composites>();
        let old = definition.read_as::<Ap203e2>();
        let newest = definition.read_as::<SinceAp242e4>();
        Some(
            if current.is::<PlyLaminateTable>() || old.is::<PlyLaminateDefinition>() {
                Self::Table(TableKind::PlyLaminate)
            } else if current.is::<PartLaminateTable>() || old.is::<CompositeAssemblyDefinition>() {
                Self::Table(TableKind::CompositeAssembly)
            } else if current.is::<PlyLaminateSequenceDefinition>() {
                Self::Sequence(TableKind::PlyLaminate)
            } else if current.is::<CompositeAssemblySequenceDefinition>() {
                Self::Sequence(TableKind::CompositeAssembly)
            } else if current.is::<ThicknessLaminateTable>()
                || old.is::<ThicknessLaminateDefinition>()
            {
                Self::Zone(ZoneKind::Thickness)
            } else if current.is::<PercentageLaminateTable>()
                || old.is::<PercentageLaminateDefinition>()
            {
                Self::Zone(ZoneKind::Percentage)
            } else if current.is::<ZoneStructuralMakeup>() {
                Self::Zone(ZoneKind::Smeared)
            } else if current.is::<LaminateTable>() {
                Self::Table(TableKind::CompositeAssembly)
            } else if old.is::<PercentagePlyDefinition>() {
                Self::Constituent(ConstituentKind::PercentagePly)
            } else if newest.is::<CoreSample>() {
                Self::Zone(ZoneKind::CoreSample)
            } else if newest.is::<LimitedLengthAreaIndicator>() {
                Self::Indicator
            } else {
                return None;
            },
        )
    }

    fn by_category(definition: ProductDefinition<'_>) -> Result<Self> {
        let product = definition.formation()?.of_product()?;
        let categories = product.used_in(ProductRelatedProductCategory::PRODUCTS);
        let names: Vec<Result<&str>> = categories.map(|category| Ok(category?.name()?)).collect();
        let is_named =
            |known: &[&str]| names.iter().flatten().any(|name| names::among(name, known));
        if let Some(&(role, _)) = CATEGORIES.iter().find(|(_, known)| is_named(known)) {
            return Ok(role);
        }
        Ok(
            if names.into_iter().collect::<Result<Vec<_>>>()?.is_empty() {
                Self::Uncategorised
            } else {
                Self::Constituent(ConstituentKind::Part)
            },
        )
    }
}

/// Names a table, a sequence, a constituent or a material: by its own id, unless that says nothing.
pub(super) fn named(definition: ProductDefinition<'_>) -> Named<'_> {
    let own = names::first_given(definition.id().ok()).filter(|id| !names::same(id, "design"));
    Named {
        definition,
        name: own.map_or_else(|| product_name(definition), str::to_owned),
    }
}

pub(super) fn part(definition: ProductDefinition<'_>) -> Named<'_> {
    Named {
        definition,
        name: product_name(definition),
    }
}
