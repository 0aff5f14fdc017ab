//! The product structure: which shapes a product has, and where its children stand.

mod aspect;
mod external;
mod founding;
mod occurrence;
mod visibility;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use stepwright_runtime::Value;
use stepwright_schemas::editions::{AnyEdition, SinceAp242e2};
use stepwright_schemas::{Instance, entities::*};

pub(crate) use aspect::{home_units, selections};
pub(crate) use external::{Reference, reference};
pub(crate) use founding::{Founded, founded_on, owners};
pub(crate) use occurrence::Occurrences;
pub(crate) use visibility::Hidden;

use crate::context::Context;
use crate::fault::{Fault, Result};

pub(crate) type Usage<'m> = NextAssemblyUsageOccurrence<'m>;

type Memo<T> = RefCell<FxHashMap<u64, Result<Rc<T>>>>;

/// What has been read of a file's products.
#[derive(Default)]
pub(crate) struct Products<'m> {
    shapes: Memo<Vec<Founded<'m>>>,
    occurrences: Memo<Occurrences<'m>>,
    uses: Memo<Vec<Usage<'m>>>,
    hidden: OnceCell<Result<Hidden>>,
}

fn memoised<T>(
    memo: &Memo<T>,
    key: Instance<'_>,
    read: impl FnOnce() -> Result<T>,
) -> Result<Rc<T>> {
    if let Some(known) = memo.borrow().get(&key.id()) {
        return known.clone();
    }
    let read = read().map(Rc::new);
    memo.borrow_mut().insert(key.id(), read.clone());
    read
}

/// The representations that make up a product's own shape. The first sets its coordinates.
pub(crate) fn shapes<'m>(
    context: &Context<'m>,
    product: ProductDefinition<'m>,
) -> Result<Rc<Vec<Founded<'m>>>> {
    memoised(&context.products.shapes, product.instance(), || {
        founded_on(context, attached(product.instance())?)
    })
}

/// A product's children, each with its place.
pub(crate) fn occurrences<'m>(
    context: &Context<'m>,
    parent: ProductDefinition<'m>,
) -> Result<Rc<Occurrences<'m>>> {
    memoised(&context.products.occurrences, parent.instance(), || {
        Occurrences::of(context, parent)
    })
}

pub(crate) fn hidden<'a>(context: &'a Context<'_>) -> Result<&'a Hidden> {
    Ok(context
        .products
        .hidden
        .get_or_init(|| Hidden::of(context.model()))
        .as_ref()?)
}

/// The parts and assemblies of a file, without materials, documents and the members of layups.
pub(crate) fn all<'m>(context: &Context<'m>) -> Vec<ProductDefinition<'m>> {
    let is_node = |&product: &ProductDefinition<'m>| {
        let is_bare = shapes(context, product).is_ok_and(|shapes| shapes.is_empty())
            && usages(context, product).is_ok_and(|usages| usages.is_empty())
            && uses(context, product).is_ok_and(|uses| uses.is_empty());
        !is_bare && !in_layup(context, product.instance())
    };
    context
        .model()
        .all::<ProductDefinition>()
        .filter(is_node)
        .collect()
}

/// The products that are no child of another.
pub(crate) fn roots<'m>(context: &Context<'m>) -> Vec<ProductDefinition<'m>> {
    let mut products = all(context);
    products.retain(|&product| !uses(context, product).is_ok_and(|uses| !uses.is_empty()));
    products
}

/// The links from a product to its children. Those that order a layup are none.
pub(crate) fn usages<'m>(
    context: &Context<'m>,
    parent: ProductDefinition<'m>,
) -> Result<Vec<Usage<'m>>> {
    let is_product = |end: Instance<'_>| end.is::<ProductDefinition>();
    if let Some((link, _)) =
        unknown_links(context, parent.instance(), is_product).find(|&(_, is_first)| is_first)
    {
        return Err(Fault::at(
            link,
            "is of an entity that this build does not know, and may add a child",
        ));
    }
    assembly_links(
        context,
        parent.used_in(ProductDefinitionRelationship::RELATING_PRODUCT_DEFINITION),
    )
}

/// The links from a product's parents to it.
pub(crate) fn uses<'m>(
    context: &Context<'m>,
    child: ProductDefinition<'m>,
) -> Result<Rc<Vec<Usage<'m>>>> {
    memoised(&context.products.uses, child.instance(), || {
        assembly_links(
            context,
            child.used_in(ProductDefinitionRelationship::RELATED_PRODUCT_DEFINITION),
        )
    })
}

fn assembly_links<'m>(
    context: &Context<'m>,
    links: impl Iterator<
        Item = Result<ProductDefinitionRelationship<'m>, stepwright_schemas::AccessError>,
    >,
) -> Result<Vec<Usage<'m>>> {
    let mut usages = Vec::new();
    for link in links {
        let Some(usage) = link?.cast::<NextAssemblyUsageOccurrence>() else {
            continue;
        };
        let mut ends = [parent(usage), child(usage)].into_iter().flatten();
        if !ends.any(|end| in_layup(context, end.instance())) {
            usages.push(usage);
        }
    }
    Ok(usages)
}

/// The instances of unknown entities that may be relationships, since they refer to `end` and to
/// one more of its kind; and for each, whether `end` comes first.
fn unknown_links<'m>(
    context: &Context<'m>,
    end: Instance<'m>,
    is_end: impl Fn(Instance<'m>) -> bool,
) -> impl Iterator<Item = (Instance<'m>, bool)> {
    let model = context.model();
    let is_known_link = |user: &Instance<'m>| {
        user.is_known()
            || user.is::<ProductDefinitionRelationship>()
            || user.is::<RepresentationRelationship>()
    };
    end.users()
        .filter(move |user| !is_known_link(user))
        .filter_map(move |user| {
            let used = user
                .record()
                .values()
                .iter()
                .filter_map(|value| match value {
                    Value::Reference(record) => model.instance(record.id()),
                    _ => None,
                });
            let ends: Vec<_> = used.filter(|&used| is_end(used)).collect();
            (ends.len() == 2 && ends.contains(&end)).then(|| (user, ends.first() == Some(&end)))
        })
}

fn in_layup(context: &Context<'_>, definition: Instance<'_>) -> bool {
    context.layup().holds(definition.id())
}

pub(crate) fn parent(usage: Usage<'_>) -> Result<ProductDefinition<'_>> {
    end(usage, usage.relating_product_definition()?.instance())
}

pub(crate) fn child(usage: Usage<'_>) -> Result<ProductDefinition<'_>> {
    end(usage, usage.related_product_definition()?.instance())
}

/// An occurrence stands for the definition that it names.
fn end<'m>(usage: Usage<'m>, end: Option<Instance<'m>>) -> Result<ProductDefinition<'m>> {
    let mut end = end.ok_or_else(|| Fault::at(usage.instance(), "links no product"))?;
    if let Some(occurrence) = end
        .read_as::<SinceAp242e2>()
        .cast::<ProductDefinitionOccurrence>()
    {
        let named = occurrence
            .definition()?
            .and_then(|definition| definition.instance());
        end = named.map_or(end, |named| named.read_as::<AnyEdition>());
    }
    Ok(end.require::<ProductDefinition>()?)
}

/// The shapes of a product or a usage.
pub(crate) fn shape_definitions(owner: Instance<'_>) -> Result<Vec<ProductDefinitionShape<'_>>> {
    let properties = owner.used_in(PropertyDefinition::DEFINITION);
    let shapes = properties.filter_map(|property| {
        property
            .map(|property| property.cast::<ProductDefinitionShape>())
            .transpose()
    });
    Ok(shapes.collect::<Result<_, _>>()?)
}

/// The shape representations that hang directly on the shape of a product or a usage.
fn attached(owner: Instance<'_>) -> Result<Vec<Representation<'_>>> {
    let mut attached = Vec::new();
    for shape in shape_definitions(owner)? {
        for link in shape.used_in(PropertyDefinitionRepresentation::DEFINITION) {
            let link = link?;
            let representation = link.used_representation()?;
            if link.is::<ShapeDefinitionRepresentation>()
                || representation.is::<ShapeRepresentation>()
            {
                attached.push(representation);
            }
        }
    }
    Ok(attached)
}

/// The product that a subject is, or is a portion or an occurrence of.
pub(crate) fn behind(subject: Instance<'_>) -> Option<ProductDefinition<'_>> {
    let owner = match subject.cast::<ShapeAspect>() {
        Some(aspect) => aspect.of_shape().ok()?.definition().ok()?.instance()?,
        None => subject,
    };
    match owner.cast::<NextAssemblyUsageOccurrence>() {
        Some(usage) => child(usage).ok(),
        None => owner.cast::<ProductDefinition>(),
    }
}
