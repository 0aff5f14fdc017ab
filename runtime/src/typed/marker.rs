//! The traits through which generated types state the facts of a schema.

use super::Instance;
use super::tables::Schema;

/// An edition, or a named group of editions, as a type.
///
/// An entity or attribute compiles in a scope only if every edition of the scope has it.
pub trait Scope: Copy + std::fmt::Debug + Send + Sync + 'static {
    /// The group of all the editions that were generated together with this scope.
    type Any: Scope;
    #[doc(hidden)]
    const SCHEMA: &'static Schema;
    #[doc(hidden)]
    const EDITIONS: u32;
}

/// A typed view of one instance.
///
/// Where an entity is only named, as in `all::<Product>()` or `Ref<Product>`, its lifetime and
/// scope are left at their defaults and mean nothing.
pub trait Entity<'m>: Copy {
    /// The scope that the view reads in.
    type Scope: Scope;
    /// The same entity as a view into another model.
    type View<'n, E: Scope>: Entity<'n, Scope = E>;
    #[doc(hidden)]
    const NUMBER: u16;
    #[doc(hidden)]
    fn wrap(instance: Instance<'m, Self::Scope>) -> Self;
    #[doc(hidden)]
    fn unwrap(self) -> Instance<'m, Self::Scope>;

    /// Views the instance as one of the entity's supertypes.
    fn upcast<T: Entity<'static>>(self) -> T::View<'m, Self::Scope>
    where
        Name<'m, Self>: IsA<T>,
    {
        Entity::wrap(self.unwrap())
    }
}

/// The type that names a view's entity.
pub(super) type Name<'m, T> =
    <T as Entity<'m>>::View<'static, <<T as Entity<'m>>::Scope as Scope>::Any>;

/// Holds for an entity that every edition of the scope `E` has.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an entity of `{E}`")]
pub trait In<E> {}

/// Holds for the entity `T` and its subtypes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a subtype of `{T}`",
    label = "a reference of the wrong type"
)]
pub trait IsA<T> {}

impl<T> IsA<T> for T {}

/// Holds for a SELECT that lists the entity `T` in every edition of the scope `E`.
#[diagnostic::on_unimplemented(
    message = "`{T}` is not a member of the SELECT `{Self}`",
    note = "for a subtype of a member, `upcast` the reference to that member first"
)]
pub trait Member<T, E> {}
