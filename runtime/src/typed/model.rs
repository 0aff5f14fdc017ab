//! A store, read as an edition.

use std::marker::PhantomData;
use std::path::Path;

use super::binding::Bound;
use super::edition::{self, Decision};
use super::tables::holds;
use super::{Disagreement, Edition, Editor, Entity, In, Instance, OpenError, Ref, Scope};
use crate::{Header, Store};

/// The instances of one file, typed by the scope `E`: an edition, or a group of editions.
#[derive(Debug)]
pub struct Model<E> {
    bound: Bound,
    disagreement: Option<Disagreement>,
    scope: PhantomData<E>,
}

impl<E: Scope> Model<E> {
    /// An empty model of the scope's latest edition.
    pub fn new() -> Self {
        let edition = E::EDITIONS.checked_ilog2().unwrap_or(0) as usize;
        let declared = E::SCHEMA.editions.get(edition).map(Edition::file_schema);
        let header = Header::new(declared.unwrap_or_default());
        Self::bind(Store::new(header), (edition, None))
    }

    /// Reads a file, and chooses its edition as [`Model::from_store`] does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        Self::from_store(Store::open(path.as_ref())?)
    }

    /// Reads a file's content, and chooses its edition as [`Model::from_store`] does.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, OpenError> {
        Self::from_store(Store::from_bytes(bytes)?)
    }

    /// Types a store. Headers are unreliable, so the edition is chosen from `FILE_SCHEMA` and the
    /// entities present; [`Model::disagreement`] says where the two differ.
    pub fn from_store(store: Store) -> Result<Self, OpenError> {
        let decision = edition::choose(&store, E::SCHEMA, E::EDITIONS)?;
        Ok(Self::bind(store, decision))
    }

    /// Types a store as the edition with the given [name](Edition::name), whatever its header says.
    pub fn from_store_as(store: Store, edition: &str) -> Result<Self, OpenError> {
        let decision = edition::request(&store, E::SCHEMA, E::EDITIONS, edition)?;
        Ok(Self::bind(store, decision))
    }

    fn bind(store: Store, (edition, disagreement): Decision) -> Self {
        Self {
            bound: Bound::new(store, E::SCHEMA, edition),
            disagreement,
            scope: PhantomData,
        }
    }

    /// The editions that a model of this scope can have, oldest first.
    pub fn editions() -> impl Iterator<Item = &'static Edition> {
        let editions = E::SCHEMA.editions.iter().enumerate();
        editions.filter_map(|(number, edition)| holds(E::EDITIONS, number).then_some(edition))
    }

    /// The edition that the file is read as.
    pub fn edition(&self) -> &'static Edition {
        &self.bound.schema.editions[self.bound.edition]
    }

    /// Whether that edition is, or belongs to, the scope `G`.
    pub fn is<G: Scope<Any = E::Any>>(&self) -> bool {
        holds(G::EDITIONS, self.bound.edition)
    }

    /// How that edition departs from the header, if it does.
    pub fn disagreement(&self) -> Option<&Disagreement> {
        self.disagreement.as_ref()
    }

    /// The untyped instances and the header. Files are written from here.
    pub fn store(&self) -> &Store {
        &self.bound.store
    }

    /// Gives up the types.
    pub fn into_store(self) -> Store {
        self.bound.store
    }

    /// The header, to change.
    pub fn header_mut(&mut self) -> &mut Header {
        self.bound.store.header_mut()
    }

    /// Every instance in file order, those of unknown entities too.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_, E>> {
        let records = self.bound.store.records();
        records.map(|record| Instance::new(&self.bound, record))
    }

    /// The instance with the given id.
    pub fn instance(&self, id: u64) -> Option<Instance<'_, E>> {
        Some(Instance::new(&self.bound, self.bound.store.get(id)?))
    }

    /// The instance that a reference leads to, unless it was removed.
    pub fn get<'r, T: Entity<'r>>(&self, reference: Ref<T>) -> Option<T::View<'_, E>> {
        self.instance(reference.id())?.view()
    }

    /// Every instance of `T` in file order, subtypes and complex instances included.
    pub fn all<T: Entity<'static> + In<E>>(&self) -> impl Iterator<Item = T::View<'_, E>> {
        self.all_in::<T, E>()
    }

    /// As [`Model::all`], for an entity that only the scope `G` is sure to have.
    ///
    /// The file's edition need not belong to `G`; see [`Instance::read_as`].
    pub fn all_in<T, G>(&self) -> impl Iterator<Item = T::View<'_, G>>
    where
        T: Entity<'static> + In<G>,
        G: Scope<Any = E::Any>,
    {
        let most = if self.bound.has_any(T::NUMBER) {
            usize::MAX
        } else {
            0
        };
        self.instances()
            .take(most)
            .filter_map(|instance| instance.read_as::<G>().view())
    }

    /// Opens the model for adding, changing and removing instances.
    pub fn edit(&mut self) -> Editor<'_, E> {
        Editor::new(&mut self.bound)
    }

    /// As [`Model::edit`] in the scope `G`, if the model's edition belongs to it.
    pub fn edit_as<G: Scope<Any = E::Any>>(&mut self) -> Option<Editor<'_, G>> {
        self.is::<G>().then(|| Editor::new(&mut self.bound))
    }
}

impl<E: Scope> Default for Model<E> {
    fn default() -> Self {
        Self::new()
    }
}
