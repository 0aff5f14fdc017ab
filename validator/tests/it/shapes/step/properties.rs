//! Stored properties.

use super::*;

impl Step {
    /// Hangs items on an owner, and gives the first.
    pub(crate) fn hang(&self, owner: Id, property: &str, representation: &str, items: &[Id]) -> Id {
        let property = add!(self, "PROPERTY_DEFINITION('{property}','',{owner})");
        let representation = add!(
            self,
            "REPRESENTATION('{representation}',{},{})",
            list(items),
            self.mm.context
        );
        add!(
            self,
            "PROPERTY_DEFINITION_REPRESENTATION({property},{representation})"
        );
        items[0]
    }

    pub(crate) fn store(&self, owner: Id, items: &[Id]) -> Id {
        self.hang(owner, "geometric validation property", "", items)
    }

    /// A length, an area or a volume in millimetres.
    pub(crate) fn amount(&self, name: &str, power: usize, value: f64) -> Id {
        let quantity = ["LENGTH", "AREA", "VOLUME"][power - 1];
        let unit = self.derived(&[(self.mm.length, power as f64)]);
        add!(
            self,
            "MEASURE_REPRESENTATION_ITEM('{name}',{quantity}_MEASURE({value:?}),{unit})"
        )
    }

    pub(crate) fn position(&self, name: &str, point: Triple) -> Id {
        add!(self, "CARTESIAN_POINT('{name}',{})", reals(&point))
    }

    pub(crate) fn count(&self, name: &str, count: u64) -> Id {
        add!(self, "INTEGER_REPRESENTATION_ITEM('{name}',{count}.)")
    }

    pub(crate) fn store_volume(&self, owner: Id, volume: f64) -> Id {
        self.store(owner, &[self.amount("volume measure", 3, volume)])
    }

    pub(crate) fn store_area(&self, owner: Id, area: f64) -> Id {
        self.store(owner, &[self.amount("surface area measure", 2, area)])
    }

    pub(crate) fn store_centroid(&self, owner: Id, centroid: Triple) -> Id {
        self.store(owner, &[self.position("centre point", centroid)])
    }

    pub(crate) fn store_box(&self, owner: Id, low: Triple, high: Triple) -> Id {
        self.store(
            owner,
            &[low, high].map(|corner| self.position("bounding box corner point", corner)),
        )
    }

    /// A density in kilograms per cubic metre.
    pub(crate) fn density(&self, value: f64) -> Id {
        let kilogram = add!(self, "(MASS_UNIT()NAMED_UNIT(*)SI_UNIT(.KILO.,.GRAM.))");
        let unit = self.derived(&[(kilogram, 1.0), (self.metre("$"), -3.0)]);
        add!(
            self,
            "MEASURE_REPRESENTATION_ITEM('density measure',POSITIVE_RATIO_MEASURE({value:?}),{unit})"
        )
    }

    pub(crate) fn store_density(&self, owner: Id, density: Id) {
        self.hang(owner, "material property", "density", &[density]);
    }
}
