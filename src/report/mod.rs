//! Everything that is written once to stdout, after the whole scan.

mod print;
mod progress;
mod regions;

use std::{
    io::{self, BufWriter, Write},
    process::ExitCode,
};

use crate::{
    cli::{Report, Settings, Space},
    failure::{Failure, INCOMPLETE, warn},
    map::{Map, Request, Scope},
    text::escape,
    tree::{DirId, Tree},
};

/// The map of a terminal of 80 × 24.
const DEFAULT_CANVAS: [u16; 2] = [80, 21];

pub fn run(report: Report, settings: &Settings) -> Result<ExitCode, Failure> {
    let tree = progress::scan(settings)?;
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match report {
        Report::Print => print::write(&mut out, &tree, settings),
        Report::Summary => summary(&mut out, &tree, settings),
        Report::Regions(Space::Grid) => {
            regions::write_grid(&mut out, &tree, &map(&tree, settings, settings.canvas.unwrap_or(DEFAULT_CANVAS)))
        }
    };
    written.and_then(|()| out.flush()).map_err(Failure::Output)?;

    let errors = tree.errors();
    for &(node, note) in &errors {
        warn(format_args!("cannot read {}: {note}", escape(&tree.path(node))));
    }
    // The system frees the tree faster than dropping it would.
    std::mem::forget(tree);
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { INCOMPLETE.into() })
}

fn map(tree: &Tree, settings: &Settings, [width, height]: [u16; 2]) -> Map {
    let Settings { measure, depth, .. } = *settings;
    Map::new(tree, Request { scope: Scope::whole(tree.root()), measure, depth, width, height })
}

fn summary(out: &mut impl Write, tree: &Tree, settings: &Settings) -> io::Result<()> {
    for entry in tree.entries(DirId::TOP) {
        writeln!(out, "{}\t{}", settings.look.size(&entry, settings.measure), escape(entry.name))?;
    }
    Ok(())
}
