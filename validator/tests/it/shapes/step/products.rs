//! Products, their shapes and their places.

use super::*;

impl Step {
    pub(crate) fn representation(&self, items: &[Id], space: Space) -> Id {
        add!(
            self,
            "SHAPE_REPRESENTATION('',{},{})",
            list(items),
            space.context
        )
    }

    /// A product and its definition.
    pub(crate) fn product(&self, id: &str, name: &str) -> (Id, Id) {
        let application = add!(self, "APPLICATION_CONTEXT('')");
        let product = add!(
            self,
            "PRODUCT('{id}','{name}','',({}))",
            add!(self, "PRODUCT_CONTEXT('',{application},'')")
        );
        let formation = add!(self, "PRODUCT_DEFINITION_FORMATION('','',{product})");
        let context = add!(self, "PRODUCT_DEFINITION_CONTEXT('',{application},'')");
        (
            product,
            add!(
                self,
                "PRODUCT_DEFINITION('design','',{formation},{context})"
            ),
        )
    }

    pub(crate) fn part_in(&self, space: Space, name: &str, items: &[Id]) -> Part {
        let (_, definition) = self.product(name, name);
        let origin = self.at(ORIGIN);
        let representation = self.representation(&[&[origin], items].concat(), space);
        let shape = add!(self, "PRODUCT_DEFINITION_SHAPE('','',{definition})");
        add!(
            self,
            "SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"
        );
        Part {
            definition,
            shape,
            representation,
            origin,
        }
    }

    pub(crate) fn part(&self, name: &str, items: &[Id]) -> Part {
        self.part_in(self.mm, name, items)
    }

    /// A part that is a cuboid from the origin to (10, 20, 30).
    pub(crate) fn block(&self, name: &str) -> Part {
        self.part(name, &[self.cuboid(ORIGIN, [10.0, 20.0, 30.0])])
    }

    /// A shape aspect that names items through a representation.
    pub(crate) fn aspect(&self, part: Part, items: &[Id]) -> Id {
        let aspect = add!(self, "SHAPE_ASPECT('portion','',{},.F.)", part.shape);
        let property = add!(self, "PROPERTY_DEFINITION('','',{aspect})");
        add!(
            self,
            "SHAPE_DEFINITION_REPRESENTATION({property},{})",
            self.representation(items, self.mm)
        );
        aspect
    }

    /// Makes one product a child of another, and gives the usage's shape.
    pub(crate) fn usage(&self, parent: Part, child: Part) -> Id {
        let usage = add!(
            self,
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)",
            parent.definition,
            child.definition
        );
        add!(self, "PRODUCT_DEFINITION_SHAPE('','',{usage})")
    }

    pub(crate) fn relate(&self, representations: [Id; 2], items: [Id; 2]) -> Id {
        let ([first, second], [from, to]) = (representations, items);
        let transformation = add!(self, "ITEM_DEFINED_TRANSFORMATION('','',{from},{to})");
        add!(
            self,
            "(REPRESENTATION_RELATIONSHIP('','',{first},{second})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation})SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
    }

    pub(crate) fn place(&self, parent: Part, child: Part, frame: Id) -> Id {
        let usage = self.usage(parent, child);
        let link = self.relate(
            [child.representation, parent.representation],
            [child.origin, frame],
        );
        add!(
            self,
            "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({link},{usage})"
        );
        usage
    }

    pub(crate) fn hide(&self, item: Id) {
        let style = add!(self, "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
        add!(
            self,
            "INVISIBILITY(({}))",
            add!(self, "STYLED_ITEM('',({style}),{item})")
        );
    }
}
