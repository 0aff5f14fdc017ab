//! `stepwright stamp`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use stepwright::StampOptions;

use crate::arguments::{Format, Reading};
use crate::exit::{Error, Exit};
use crate::input::{Input, is_same_file, is_standard_stream};
use crate::{output, text};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The STEP file
    file: PathBuf,
    /// The copy to write. A name that ends in .stpZ or .gz gives a gzip file
    #[arg(short, long, value_name = "OUT", required_unless_present = "in_place")]
    output: Option<PathBuf>,
    /// Replace the file itself
    #[arg(long, conflicts_with = "output")]
    in_place: bool,
    /// 1 adds the mandatory properties, 2 the optional ones too
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    level: u8,
    /// The kinds of property to write [default: all]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true)]
    kinds: Vec<Kind>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// List every property
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    Composite,
    Geometric,
    Assembly,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let file = &arguments.file;
    let copy = arguments.output.as_ref().unwrap_or(file);
    if let Some(refusal) = refusal(file, copy, arguments.in_place) {
        return Err(Error::Other(format!("{}: {refusal}", file.display())));
    }
    let mut options = StampOptions::default();
    let is_chosen = |kind| arguments.kinds.is_empty() || arguments.kinds.contains(&kind);
    options.level = arguments.level;
    options.composite = is_chosen(Kind::Composite);
    options.geometric = is_chosen(Kind::Geometric);
    options.assembly = is_chosen(Kind::Assembly);

    let document = arguments.reading.open(&Input::new(file, false))?;
    let report = stepwright::stamp(document, copy, &options)
        .map_err(|cause| Error::Other(format!("{} was not written: {cause}", copy.display())))?;
    output::print(arguments.format, &report, |out| {
        text::stamping::write(out, &report, arguments.verbose)
    })?;
    Ok(report.status.into())
}

fn refusal(file: &Path, copy: &Path, in_place: bool) -> Option<&'static str> {
    if is_standard_stream(file) || file.exists() && !file.is_file() {
        Some("stamp reads its input twice, so that must be a file")
    } else if is_standard_stream(copy) {
        Some("the copy must be a file, since the report goes to standard output")
    } else if !in_place && is_same_file(file, copy) {
        Some("the copy would replace its original; to ask for that, give --in-place instead of -o")
    } else if copy
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("zip"))
        || in_place && is_zip(file)
    {
        Some("a zip archive cannot be written; name a copy that ends in .stp or .stpZ")
    } else {
        None
    }
}

fn is_zip(file: &Path) -> bool {
    let mut start = [0; 2];
    File::open(file)
        .and_then(|mut file| file.read_exact(&mut start))
        .is_ok()
        && start == *b"PK"
}
