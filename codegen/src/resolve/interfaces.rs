//! `USE` and `REFERENCE` (ISO 10303-11, clause 11): the names visible in each schema.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use crate::syntax::{Declaration, Ident, Interface, SchemaDecl, SyntaxTree};
use crate::{Diagnostic, Error, Source};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct DeclarationId {
    pub(super) module: usize,
    pub(super) index: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Visible {
    pub(super) id: DeclarationId,
    /// Declared or used here, and so open to other schemas; what is only referenced is not.
    exported: bool,
}

pub(super) struct Module<'t> {
    pub(super) syntax: &'t SchemaDecl,
    pub(super) source: &'t Arc<Source>,
    pub(super) visible: BTreeMap<&'t str, Visible>,
}

/// The root schema, first, and all that it reaches through interfaces.
pub(super) struct Modules<'t> {
    modules: Vec<Module<'t>>,
    by_name: HashMap<&'t str, usize>,
}

type Catalogue<'t> = BTreeMap<&'t str, (&'t SchemaDecl, &'t Arc<Source>)>;

impl<'t> Modules<'t> {
    pub(super) fn link(trees: &'t [SyntaxTree], root: Option<&str>) -> Result<Self, Error> {
        let catalogue = catalogue(trees)?;
        let mut modules = Self {
            modules: Vec::new(),
            by_name: HashMap::new(),
        };
        modules.add(choose_root(&catalogue, root)?)?;
        let mut next = 0;
        while let Some(module) = modules.modules.get(next) {
            let syntax = module.syntax;
            for Interface { schema, .. } in &syntax.interfaces {
                let Some(&foreign) = catalogue.get(schema.text.as_str()) else {
                    let message = format!("no source declares the schema `{}`", schema.text);
                    return Err(modules.fault(next, schema, message).into());
                };
                modules.add(foreign)?;
            }
            next += 1;
        }
        // Schemas may interface one another in a circle, so repeat until nothing is new.
        while modules.import_round()? {}
        modules.check_listed_names()?;
        Ok(modules)
    }

    pub(super) fn all(&self) -> &[Module<'t>] {
        &self.modules
    }

    pub(super) fn root(&self) -> &Module<'t> {
        &self.modules[0]
    }

    pub(super) fn declaration(&self, id: DeclarationId) -> &'t Declaration {
        &self.modules[id.module].syntax.declarations[id.index]
    }

    pub(super) fn declarations(&self) -> impl Iterator<Item = (DeclarationId, &'t Declaration)> {
        self.modules.iter().enumerate().flat_map(|(module, it)| {
            let declarations = it.syntax.declarations.iter().enumerate();
            declarations.map(move |(index, it)| (DeclarationId { module, index }, it))
        })
    }

    pub(super) fn lookup(&self, module: usize, name: &str) -> Option<DeclarationId> {
        self.modules[module].visible.get(name).map(|it| it.id)
    }

    /// What the root calls each declaration that it sees; an `AS` name wins.
    pub(super) fn names_in_root(&self) -> HashMap<DeclarationId, &'t str> {
        let mut names = HashMap::new();
        for (&name, visible) in &self.root().visible {
            if name != self.declaration(visible.id).name().text {
                names.insert(visible.id, name);
            }
        }
        names
    }

    pub(super) fn fault(&self, module: usize, at: &Ident, message: String) -> Diagnostic {
        self.modules[module].source.diagnostic(at.span, message)
    }

    fn add(&mut self, (syntax, source): (&'t SchemaDecl, &'t Arc<Source>)) -> Result<(), Error> {
        let module = self.modules.len();
        if *self.by_name.entry(&syntax.name.text).or_insert(module) != module {
            return Ok(());
        }
        let mut visible = BTreeMap::new();
        for (index, declaration) in syntax.declarations.iter().enumerate() {
            let (name, id) = (declaration.name(), DeclarationId { module, index });
            if visible
                .insert(name.text.as_str(), Visible { id, exported: true })
                .is_some()
            {
                let message = format!("`{}` is declared twice", name.text);
                return Err(source.diagnostic(name.span, message).into());
            }
        }
        self.modules.push(Module {
            syntax,
            source,
            visible,
        });
        Ok(())
    }

    fn import_round(&mut self) -> Result<bool, Error> {
        let mut changed = false;
        for module in (0..self.modules.len()).rev() {
            for interface in &self.modules[module].syntax.interfaces {
                for (name, id, at) in self.offered(interface) {
                    changed |= self.import(
                        module,
                        name,
                        Visible {
                            id,
                            exported: interface.is_use,
                        },
                        at,
                    )?;
                }
            }
        }
        Ok(changed)
    }

    /// What an interface brings in so far: each local name, its declaration, and where it is asked for.
    fn offered(&self, interface: &'t Interface) -> Vec<(&'t str, DeclarationId, &'t Ident)> {
        let foreign = &self.modules[self.by_name[interface.schema.text.as_str()]].visible;
        let fits = |visible: &Visible| match self.declaration(visible.id) {
            Declaration::Entity(_) | Declaration::Type(_) => visible.exported,
            Declaration::Rule(_) | Declaration::SubtypeConstraint(_) => false,
            _ => visible.exported && !interface.is_use,
        };
        if interface.items.is_empty() {
            let fitting = foreign.iter().filter(|(_, it)| fits(it));
            return fitting
                .map(|(&name, it)| (name, it.id, &interface.schema))
                .collect();
        }
        let listed = interface.items.iter().filter_map(|(name, alias)| {
            let visible = foreign.get(name.text.as_str()).filter(|it| fits(it))?;
            let local = alias.as_ref().unwrap_or(name);
            Some((local.text.as_str(), visible.id, local))
        });
        listed.collect()
    }

    fn import(
        &mut self,
        module: usize,
        name: &'t str,
        new: Visible,
        at: &Ident,
    ) -> Result<bool, Error> {
        let old = match self.modules[module].visible.entry(name) {
            Entry::Vacant(entry) => {
                entry.insert(new);
                return Ok(true);
            }
            Entry::Occupied(entry) => entry.into_mut(),
        };
        if old.id == new.id {
            let promoted = new.exported && !old.exported;
            old.exported |= promoted;
            return Ok(promoted);
        }
        let [old, new] = [old.id, new.id].map(|id| &self.modules[id.module].syntax.name.text);
        let message = format!("`{name}` comes from both `{old}` and `{new}`; rename one with AS");
        Err(self.fault(module, at, message).into())
    }

    fn check_listed_names(&self) -> Result<(), Error> {
        for (module, it) in self.modules.iter().enumerate() {
            for interface in &it.syntax.interfaces {
                let offered: HashSet<_> =
                    self.offered(interface).iter().map(|it| it.2.span).collect();
                for (name, alias) in &interface.items {
                    if !offered.contains(&alias.as_ref().unwrap_or(name).span) {
                        let kind = if interface.is_use {
                            "entity or type"
                        } else {
                            "item"
                        };
                        let (schema, item) = (&interface.schema.text, &name.text);
                        let message =
                            format!("`{schema}` declares or uses no {kind} named `{item}`");
                        return Err(self.fault(module, name, message).into());
                    }
                }
            }
        }
        Ok(())
    }
}

fn catalogue(trees: &[SyntaxTree]) -> Result<Catalogue<'_>, Error> {
    let mut catalogue = Catalogue::new();
    for tree in trees {
        for schema in &tree.schemas {
            if catalogue
                .insert(&schema.name.text, (schema, &tree.source))
                .is_some()
            {
                let message = format!("the schema `{}` is declared twice", schema.name.text);
                return Err(tree.source.diagnostic(schema.name.span, message).into());
            }
        }
    }
    Ok(catalogue)
}

fn choose_root<'t>(
    catalogue: &Catalogue<'t>,
    root: Option<&str>,
) -> Result<(&'t SchemaDecl, &'t Arc<Source>), Error> {
    let declared = || catalogue.keys().map(|&name| name.to_owned()).collect();
    if let Some(name) = root {
        let found = catalogue.get(name.to_ascii_lowercase().as_str()).copied();
        return found.ok_or_else(|| Error::UnknownSchema {
            name: name.to_owned(),
            declared: declared(),
        });
    }
    let interfaces = catalogue
        .values()
        .flat_map(|(schema, _)| &schema.interfaces);
    let interfaced: HashSet<&str> = interfaces.map(|it| it.schema.text.as_str()).collect();
    let mut roots = catalogue
        .iter()
        .filter(|(name, _)| !interfaced.contains(*name));
    match (roots.next(), roots.next()) {
        (Some((_, &root)), None) => Ok(root),
        _ => Err(Error::AmbiguousRoot {
            declared: declared(),
        }),
    }
}
