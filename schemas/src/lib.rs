//! Typed entities of STEP AP242 (editions 1 to 4), AP203 edition 2, AP214 and AP209.
//!
//! ```
//! use stepwright_schemas::{Model, editions::Ap242e4, entities::*};
//!
//! let mut model = Model::<Ap242e4>::new();
//! let mut editor = model.edit();
//! let product = editor.add(NewProduct {
//!     id: "P-100".into(),
//!     name: "panel".into(),
//!     description: None,
//!     frame_of_reference: vec![],
//! })?;
//! editor.add(NewProductDefinitionFormation { id: "A".into(), description: None, of_product: product })?;
//!
//! let mut file = Vec::new();
//! model.store().write(&mut file)?;
//!
//! let model = Model::<Ap242e4>::from_bytes(&file)?;
//! let product = model.all::<Product>().next().ok_or("no product")?;
//! assert_eq!(product.name()?, "panel");
//! for version in product.used_in(ProductDefinitionFormation::OF_PRODUCT) {
//!     assert_eq!(version?.id()?, "A");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A model is typed by a *scope* from [`editions`]: one edition, or a group such as
//! [`AnyEdition`]. Only what every edition of the scope has compiles.
//!
//! By default the crate holds the entities that Stepwright itself needs. Built with
//! `STEPWRIGHT_SCHEMAS` naming a folder of the official long forms, it holds them all.

mod origin;
mod protocols;

include!(concat!(env!("OUT_DIR"), "/types.rs"));

use editions::AnyEdition;
pub use origin::{builtin_modules, is_official};
pub use protocols::edition_of_long_form;
pub use stepwright_runtime::{
    self as runtime, AccessError, BuildError, Choice, Complex, Edition, Entity, Logical, OpenError,
    Ref,
};

/// The instances of one file. See [`runtime::Model`].
pub type Model<E = AnyEdition> = runtime::Model<E>;

/// An instance of any entity. See [`runtime::Instance`].
pub type Instance<'m, E = AnyEdition> = runtime::Instance<'m, E>;

/// Changes a model. See [`runtime::Editor`].
pub type Editor<'m, E = AnyEdition> = runtime::Editor<'m, E>;

/// Evaluates an expression with a name standing for the type of an [`Edition`].
///
/// The expression is compiled for every edition, so a trait that it calls must have been
/// implemented for each: a new edition does not build until someone has decided how it behaves.
///
/// ```
/// use stepwright_schemas::{Model, editions::Ap214, with_edition};
///
/// let edition = Model::<Ap214>::new().edition();
/// let name = with_edition!(edition, E => std::any::type_name::<E>());
/// assert!(name.ends_with("Ap214"));
/// ```
#[macro_export]
macro_rules! with_edition {
    ($edition:expr, $scope:ident => $body:expr) => {
        $crate::__match_edition!($crate::Edition::name($edition), $scope, $body)
    };
}
