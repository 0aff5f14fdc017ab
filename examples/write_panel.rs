//! Writes a composite part of three plies, with validation properties, as AP242 edition 4.
//!
//! `cargo run --example write_panel -- panel.stp`, then `stepwright validate panel.stp`

use std::error::Error;

use stepwright_schemas::{
    BuildError, Choice, Complex, Editor, Model, Ref, editions::Ap242e4, entities::*, types::*,
};

type Definition = Ref<ProductDefinition<'static>>;
type Item = Ref<RepresentationItem<'static>>;
type Built<T> = Result<Ref<T>, BuildError>;

const ANGLES: [f64; 3] = [0.0, 45.0, 90.0];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: write_panel FILE")?;
    let mut model = Model::<Ap242e4>::new();
    Panel::start(model.edit())?.lay_up()?;
    model.store().write(std::fs::File::create(path)?)?;
    Ok(())
}

/// The editor, and the instances that everything else refers to.
struct Panel<'m> {
    editor: Editor<'m, Ap242e4>,
    product_context: Ref<ProductContext<'static>>,
    design: Ref<ProductDefinitionContext<'static>>,
    space: Ref<RepresentationContext<'static>>,
    radian: Ref<NamedUnit<'static>>,
    one: Ref<MeasureWithUnit<'static>>,
}

impl<'m> Panel<'m> {
    fn start(mut editor: Editor<'m, Ap242e4>) -> Result<Self, BuildError> {
        let application = "managed model based 3d engineering".into();
        let frame_of_reference = editor.add(NewApplicationContext { application })?;
        editor.add(NewApplicationProtocolDefinition {
            status: "international standard".into(),
            application_interpreted_model_schema_name:
                "ap242_managed_model_based_3d_engineering_mim_lf".into(),
            application_protocol_year: YearNumber(2025),
            application: frame_of_reference,
        })?;
        let product_context = editor.add(NewProductContext {
            name: "".into(),
            frame_of_reference,
            discipline_type: "mechanical".into(),
        })?;
        let design = editor.add(NewProductDefinitionContext {
            name: "part definition".into(),
            frame_of_reference,
            life_cycle_stage: "design".into(),
        })?;

        let si = |prefix, name| Complex::of(NewSiUnit { prefix, name });
        let millimetre = editor
            .add(si(Some(SiPrefix::Milli), SiUnitName::Metre).also::<LengthUnit>())?
            .upcast::<NamedUnit>();
        let radian = editor
            .add(si(None, SiUnitName::Radian).also::<PlaneAngleUnit>())?
            .upcast::<NamedUnit>();
        let space = Complex::of(NewGeometricRepresentationContext {
            context_identifier: "".into(),
            context_type: "".into(),
            coordinate_space_dimension: DimensionCount(3),
        })
        .and(NewGlobalUnitAssignedContext {
            context_identifier: "".into(),
            context_type: "".into(),
            units: vec![Choice::of(millimetre), Choice::of(radian)],
        });
        let space = editor.add(space)?.upcast();
        let one = editor.add(NewMeasureWithUnit {
            value_component: MeasureValue::count_measure(1.0),
            unit_component: Choice::of(radian),
        })?;
        Ok(Self {
            editor,
            product_context,
            design,
            space,
            radian,
            one,
        })
    }

    fn lay_up(&mut self) -> Result<(), BuildError> {
        let (formation, part) = self.product("panel", "part")?;
        let (_, material) = self.product("UD tape", "filament assembly")?;
        let frame_of_reference = self.design;
        let table = NewPlyLaminateTable {
            id: "skin".into(),
            description: None,
            formation,
            frame_of_reference,
        };
        let table = self.editor.add(table)?.upcast();
        self.make_from(part, table)?;
        let rosette = self.rosette(table)?;

        // Sequences form a chain from the table, and each holds its plies.
        let mut previous = table;
        for (angle, number) in ANGLES.into_iter().zip(1..) {
            let id = format!("S{number}");
            let sequence = NewPlyLaminateSequenceDefinition {
                id,
                description: None,
                formation,
                frame_of_reference,
            };
            let sequence = self.editor.add(sequence)?.upcast();
            let (_, ply) = self.product(&format!("P{number}"), "ply")?;
            self.link(previous, sequence)?;
            self.link(sequence, ply)?;
            self.make_from(ply, material)?;
            self.orient(ply, rosette, angle)?;
            previous = sequence;
        }
        self.stamp(part)
    }

    fn product(
        &mut self,
        name: &str,
        category: &str,
    ) -> Result<(Ref<ProductDefinitionFormation<'static>>, Definition), BuildError> {
        let frame_of_reference = vec![self.product_context];
        let of_product = self.editor.add(NewProduct {
            id: name.into(),
            name: name.into(),
            description: None,
            frame_of_reference,
        })?;
        self.editor.add(NewProductRelatedProductCategory {
            name: category.into(),
            description: None,
            products: vec![of_product],
        })?;
        let formation = self.editor.add(NewProductDefinitionFormation {
            id: "A".into(),
            description: None,
            of_product,
        })?;
        let definition = NewProductDefinition {
            id: name.into(),
            description: None,
            formation,
            frame_of_reference: self.design,
        };
        Ok((formation, self.editor.add(definition)?))
    }

    fn link(
        &mut self,
        from: Definition,
        to: Definition,
    ) -> Built<NextAssemblyUsageOccurrence<'static>> {
        self.editor.add(NewNextAssemblyUsageOccurrence {
            id: to.id().to_string(),
            name: "".into(),
            description: None,
            relating_product_definition: Choice::of(from),
            related_product_definition: Choice::of(to),
            reference_designator: None,
        })
    }

    fn make_from(
        &mut self,
        made: Definition,
        source: Definition,
    ) -> Built<MakeFromUsageOption<'static>> {
        self.editor.add(NewMakeFromUsageOption {
            id: source.id().to_string(),
            name: "make from".into(),
            description: None,
            relating_product_definition: Choice::of(made),
            related_product_definition: Choice::of(source),
            ranking: 1,
            ranking_rationale: "".into(),
            quantity: self.one,
        })
    }

    fn rosette(&mut self, table: Definition) -> Built<ReinforcementOrientationBasis<'static>> {
        let origin = NewCartesianPoint {
            name: "".into(),
            coordinates: vec![LengthMeasure(0.0); 3],
        };
        let location = self.editor.add(origin)?;
        let axes = NewAxis2Placement3d {
            name: "R1".into(),
            location,
            axis: None,
            ref_direction: None,
        };
        let axes = self
            .editor
            .add(Complex::of(NewCartesian11 { name: "R1".into() }).and(axes))?;
        let rosette = NewReinforcementOrientationBasis {
            name: "R1".into(),
            items: vec![Choice::of(axes)],
            context_of_items: self.space,
        };
        let rosette = self.editor.add(rosette)?;
        self.property(table, "basis", rosette.upcast())?;
        Ok(rosette)
    }

    fn orient(
        &mut self,
        ply: Definition,
        rosette: Ref<ReinforcementOrientationBasis<'static>>,
        degrees: f64,
    ) -> Result<(), BuildError> {
        let measure = NewMeasureRepresentationItem {
            name: degrees.to_string(),
            value_component: MeasureValue::plane_angle_measure(degrees.to_radians()),
            unit_component: Choice::of(self.radian),
        };
        let items = vec![
            self.editor
                .add(Complex::of(measure).also::<PlaneAngleMeasureWithUnit>())?,
        ];
        let angle = self.editor.add(NewPlyAngleRepresentation {
            name: degrees.to_string(),
            items,
            context_of_items: self.space,
        })?;
        self.editor.add(NewPlyOrientationAngle {
            name: "".into(),
            description: None,
            rep_1: rosette,
            rep_2: angle,
        })?;
        self.property(ply, "", angle.upcast())
    }

    /// Stores what the receiver is to recompute.
    fn stamp(&mut self, part: Definition) -> Result<(), BuildError> {
        let count = NewIntegerRepresentationItem {
            name: "number of plies".into(),
            the_value: ANGLES.len() as f64,
        };
        let angles = NewDescriptiveRepresentationItem {
            name: "ordered list of orientation values".into(),
            description: ANGLES.map(|angle| angle.to_string()).join(" "),
        };
        let items: Vec<Item> = vec![
            self.editor.add(count)?.upcast(),
            self.editor.add(angles)?.upcast(),
        ];
        let values = self.editor.add(NewRepresentation {
            name: "".into(),
            items,
            context_of_items: self.space,
        })?;
        self.property(part, "composite validation property", values)
    }

    fn property(
        &mut self,
        of: Definition,
        name: &str,
        used_representation: Ref<Representation<'static>>,
    ) -> Result<(), BuildError> {
        let property = self.editor.add(NewPropertyDefinition {
            name: name.into(),
            description: None,
            definition: Choice::of(of),
        })?;
        self.editor.add(NewPropertyDefinitionRepresentation {
            definition: Choice::of(property),
            used_representation,
        })?;
        Ok(())
    }
}
