//! Following references into other files.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use stepwright_schemas::entities::ProductDefinition;

use super::extent::Extent;
use super::group::Node;
use super::sum::Sum;
use super::survey::{self, Need, Totals};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::material::{self, Mass, Weighting};
use crate::product::{self, Reference};
use crate::{Document, names};

/// How many files may lead to one another in a row.
const MAX_DEPTH: usize = 16;
/// How many times one run may open a referenced file.
const MAX_VISITS: usize = 100_000;

/// What one run knows of the files that its input leads to. A file is open only while it is measured.
#[derive(Default)]
pub(crate) struct Library {
    /// The files that are open, the input first.
    chain: RefCell<Vec<PathBuf>>,
    visits: std::cell::Cell<usize>,
    summaries: RefCell<FxHashMap<(PathBuf, String, bool), Rc<Summary>>>,
}

/// What is kept of a product in another file.
pub(crate) struct Summary {
    needs: Vec<Need>,
    totals: Totals<()>,
    /// By density, and by density as written; only where its solids were needed.
    masses: Option<[Result<Mass>; 2]>,
}

/// Fills in the totals of the nodes that other files define, opening each file once.
pub(super) fn prepare<'m>(
    context: &Context<'m>,
    wanted: Vec<(Node<'m>, Reference, Need)>,
    nodes: &RefCell<Totals<Node<'m>>>,
) {
    let mut needs: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (node, _, need) in &wanted {
        needs
            .entry((node.instance.id(), node.counts_hidden))
            .or_default()
            .push(*need);
    }
    for (node, reference, _) in wanted {
        let Some(needs) = needs.remove(&(node.instance.id(), node.counts_hidden)) else {
            continue;
        };
        let summary = summary(context, &reference, node.counts_hidden, &needs);
        let mut nodes = nodes.borrow_mut();
        for need in needs {
            match need {
                Need::Sum(class) => drop(nodes.sums.insert((node, class), sum_in(&summary, class))),
                Need::Extent => {
                    let extent = summary
                        .as_ref()
                        .ok()
                        .and_then(|summary| summary.totals.extents.get(&()));
                    nodes
                        .extents
                        .insert(node, extent.cloned().unwrap_or_else(Extent::unknown));
                }
            }
        }
    }
}

fn sum_in(summary: &Result<Rc<Summary>>, class: super::Class) -> Result<Sum> {
    let sum = summary.as_ref()?.totals.sums.get(&((), class)).cloned();
    sum.unwrap_or_else(|| Err(Fault::new("the referenced file was not measured")))
}

/// The mass of a product in another file.
pub(crate) fn mass(
    context: &Context<'_>,
    reference: &Reference,
    weighting: Weighting,
) -> Result<Mass> {
    let summary = summary(
        context,
        reference,
        false,
        &[Need::Sum(super::Class::Solids)],
    )?;
    let [by_density, as_written] = summary
        .masses
        .clone()
        .ok_or_else(|| Fault::new("the referenced file was not measured"))?;
    if weighting == Weighting::Density {
        by_density
    } else {
        as_written
    }
}

fn summary(
    context: &Context<'_>,
    reference: &Reference,
    counts_hidden: bool,
    needs: &[Need],
) -> Result<Rc<Summary>> {
    let summaries = &context.library.summaries;
    let key = (
        locate(context, reference)?,
        reference.product.clone(),
        counts_hidden,
    );
    let mut needs = needs.to_vec();
    if let Some(known) = summaries.borrow().get(&key) {
        needs.retain(|need| !known.needs.contains(need));
        if needs.is_empty() {
            return Ok(known.clone());
        }
        needs.extend(&known.needs);
    }
    let summary = visit(context, reference, counts_hidden, |context, node| {
        Ok(summarise(context, node, needs))
    })?;
    let summary = Rc::new(summary);
    summaries.borrow_mut().insert(key, summary.clone());
    Ok(summary)
}

fn summarise<'m>(context: &Context<'m>, node: Node<'m>, needs: Vec<Need>) -> Summary {
    survey::prepare(
        context,
        &needs.iter().map(|&need| (node, need)).collect::<Vec<_>>(),
    );
    let name = file_name(&context.document.path);
    let mut totals = Totals::default();
    for &need in &needs {
        match need {
            Need::Sum(class) => {
                let sum = survey::sum(context, node, class).map_err(|fault| fault.within(&name));
                totals.sums.insert(((), class), sum);
            }
            Need::Extent => drop(totals.extents.insert((), survey::extent(context, node))),
        }
    }
    let mass = |weighting| {
        material::mass(context, node, weighting).map_err(|fault| {
            if fault.is_absence() {
                fault
            } else {
                fault.within(&name)
            }
        })
    };
    let has_solids = needs.contains(&Need::Sum(super::Class::Solids));
    let masses = has_solids.then(|| [Weighting::Density, Weighting::AsWritten].map(mass));
    Summary {
        needs,
        totals,
        masses,
    }
}

/// Opens the file that a reference leads to, for as long as `read` looks at the product in it.
pub(super) fn visit<T>(
    context: &Context<'_>,
    reference: &Reference,
    counts_hidden: bool,
    read: impl for<'n> FnOnce(&Context<'n>, Node<'n>) -> Result<T>,
) -> Result<T> {
    let path = locate(context, reference)?;
    let name = file_name(&path);
    let refusal = |problem: &dyn std::fmt::Display| {
        Fault::at_id(
            reference.instance,
            format_args!("refers to '{name}', {problem}"),
        )
    };
    let library = &context.library;
    if library.chain.borrow().contains(&path) {
        return Err(refusal(
            &"which leads back to it: the references form a cycle",
        ));
    }
    if library.chain.borrow().len() > MAX_DEPTH {
        return Err(refusal(&format_args!("more than {MAX_DEPTH} files deep")));
    }
    if library.visits.replace(library.visits.get() + 1) >= MAX_VISITS {
        return Err(refusal(&format_args!(
            "after {MAX_VISITS} other references"
        )));
    }
    let document = Document::open_with(&path, &context.document.options);
    let document =
        document.map_err(|error| refusal(&format_args!("which cannot be read: {error}")))?;
    let inner = Context::within(&document, context);
    let product = product_in(&inner, &reference.product);
    let product = product.ok_or_else(|| {
        refusal(&format_args!(
            "which has no product '{}'",
            reference.product
        ))
    })?;
    library.chain.borrow_mut().push(path);
    let result = read(
        &inner,
        Node {
            instance: product.instance(),
            counts_hidden,
        },
    );
    library.chain.borrow_mut().pop();
    result.map_err(|fault| fault.within(&name))
}

/// The product of that id, or else the only root, since exporters rename what they split off.
fn product_in<'m>(context: &Context<'m>, id: &str) -> Option<ProductDefinition<'m>> {
    let has_id = |product: &ProductDefinition<'m>| {
        let own = product
            .formation()
            .and_then(|formation| formation.of_product()?.id());
        own.is_ok_and(|own| !id.is_empty() && names::same(own, id))
    };
    let roots = product::roots(context);
    let named = roots
        .iter()
        .copied()
        .chain(product::all(context))
        .find(has_id);
    named.or(match roots[..] {
        [only] => Some(only),
        _ => None,
    })
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .display()
        .to_string()
}

/// The file that a reference means. Nothing outside the allowed folders is even looked at.
fn locate(context: &Context<'_>, reference: &Reference) -> Result<PathBuf> {
    let mut chain = context.library.chain.borrow_mut();
    if chain.is_empty() {
        chain.push(real_path(&context.document.path));
    }
    let folder_of = |file: Option<&PathBuf>| {
        file.and_then(|file| file.parent())
            .unwrap_or(Path::new(""))
            .to_owned()
    };
    let (home, here) = (folder_of(chain.first()), folder_of(chain.last()));
    let further = context.document.options.external_folders.iter();
    let allowed: Vec<_> = further
        .filter_map(|folder| folder.canonicalize().ok())
        .chain([home])
        .collect();
    let is_allowed = |path: &Path| {
        allowed
            .iter()
            .any(|folder| folder.is_absolute() && path.starts_with(folder))
    };

    let mut outside = None;
    for written in &reference.paths {
        let path = without_dots(&here.join(written.replace('\\', "/")));
        let found = if is_allowed(&path) {
            existing(&path)
        } else {
            Some(path)
        };
        match found {
            Some(path) if is_allowed(&path) => return Ok(path),
            Some(_) => outside = outside.or(Some(written)),
            None => {}
        }
    }
    // A path on the sender's machine may still name a file that was delivered beside this one.
    let mut foreign = reference
        .paths
        .iter()
        .filter(|written| written.starts_with(['/', '\\']) || written.contains(':'));
    let beside =
        foreign.find_map(|written| existing(&here.join(written.rsplit(['/', '\\']).next()?)));
    if let Some(path) = beside.filter(|path| is_allowed(path)) {
        return Ok(path);
    }
    let likeliest = reference
        .paths
        .iter()
        .find(|path| !path.contains('#'))
        .or(reference.paths.first());
    let problem = match (outside, likeliest) {
        (Some(written), _) => format!(
            "refers to '{written}', which is outside the input's folder; --allow-external permits others"
        ),
        (None, Some(written)) => format!("refers to '{written}', which is missing"),
        (None, None) => "refers to a file, but gives no name".to_owned(),
    };
    Err(Fault::at_id(reference.instance, problem))
}

/// The input's path with its folder resolved. If the input is a link, its neighbours are the link's.
fn real_path(file: &Path) -> PathBuf {
    let folder = file
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    folder.join(file.file_name().unwrap_or_default())
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            Component::CurDir => {}
            other => plain.push(other),
        }
    }
    plain
}

/// The real path of a regular file. Names from Windows may differ in case.
fn existing(path: &Path) -> Option<PathBuf> {
    let in_any_case = || {
        let (name, entries) = (path.file_name()?, path.parent()?.read_dir().ok()?);
        let matches = entries
            .flatten()
            .filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
        matches.map(|entry| entry.path()).min()?.canonicalize().ok()
    };
    path.canonicalize()
        .ok()
        .or_else(in_any_case)
        .filter(|path| path.is_file())
}
