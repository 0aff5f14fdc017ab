//! The trait implementations that every generated view and SELECT has alike.

/// Implements the traits of a view, which wraps its parent view or else an `Instance`.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    ($view:ident, $($inner:ident)::+, $number:literal, |$instance:ident| $wrapped:expr) => {
        impl<'m, E: rt::Scope> rt::Entity<'m> for $view<'m, E> {
            type Scope = E;
            type View<'n, G: rt::Scope> = $view<'n, G>;
            const NUMBER: u16 = $number;
            fn wrap($instance: rt::Instance<'m, E>) -> Self {
                Self($wrapped)
            }
            fn unwrap(self) -> rt::Instance<'m, E> {
                self.0.instance()
            }
        }
        impl<'m, E> rt::Deref for $view<'m, E> {
            type Target = $($inner)::+<'m, E>;
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }
        impl<E: Copy> Clone for $view<'_, E> {
            fn clone(&self) -> Self {
                *self
            }
        }
        impl<E: Copy> Copy for $view<'_, E> {}
        impl<'m, E: rt::Scope, V: rt::Entity<'m, Scope = E>> PartialEq<V> for $view<'m, E> {
            fn eq(&self, other: &V) -> bool {
                rt::Entity::unwrap(*self) == other.unwrap()
            }
        }
        impl<E> rt::Debug for $view<'_, E> {
            fn fmt(&self, f: &mut rt::Formatter<'_>) -> rt::Formatted {
                rt::Debug::fmt(&self.0, f)
            }
        }
    };
}

/// Gives a SELECT its shared methods. The lists name its entity variants and its other variants.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    ($select:ident, [$($entity:ident),*], [$($typed:ident),*]) => {
        impl<'m, E: rt::Scope> $select<'m, E> {
            /// The instance, if the value is one.
            pub fn instance(&self) -> Option<rt::Instance<'m, E>> {
                match *self {
                    $(Self::$entity(view) => Some(rt::Entity::unwrap(view)),)*
                    _ => None,
                }
            }

            /// The value as a `T`, if it is an instance of one. Unlike a `match`, this also finds
            /// an instance that fits several members.
            pub fn cast<T: rt::Entity<'static> + rt::In<E>>(&self) -> Option<T::View<'m, E>> {
                self.instance()?.view()
            }

            /// The value as a `T`, or an error that says what it is instead.
            pub fn require<T: rt::Entity<'static> + rt::In<E>>(&self) -> rt::Result<T::View<'m, E>> {
                rt::require::<T, E>(self.instance(), self)
            }

            /// As `cast`, but compiles only if the SELECT lists `T` in every edition of the scope.
            pub fn member<T: rt::Entity<'static>>(&self) -> Option<T::View<'m, E>>
            where
                $select<'static>: rt::Member<T, E>,
            {
                self.instance()?.view()
            }
        }
        impl<E: rt::Scope> rt::Debug for $select<'_, E> {
            fn fmt(&self, f: &mut rt::Formatter<'_>) -> rt::Formatted {
                match self {
                    $(Self::$typed(value) => f.debug_tuple(stringify!($typed)).field(value).finish(),)*
                    _ => self.instance().map_or(Ok(()), |instance| rt::Debug::fmt(&instance, f)),
                }
            }
        }
    };
}
