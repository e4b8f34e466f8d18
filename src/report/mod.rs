//! Everything that is written once, after the whole scan.

mod output;
mod print;
mod progress;
mod regions;
mod svg;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use crate::{
    cli::{Report, Settings},
    failure::{Failure, INCOMPLETE, warn},
    map::{Request, Scope},
    query::largest_files,
    text::escape,
    tree::{DirId, Entry, Note, Tree},
};

/// The map of a terminal of 80 × 24.
const DEFAULT_CANVAS: [u16; 2] = [80, 21];

pub fn run(report: &Report, settings: &Settings) -> Result<ExitCode, Failure> {
    let output = output::Output::new(report.file())?;
    let tree = progress::scan(settings)?;
    output.write(|out| match report {
        Report::Print => print::write(out, &tree, settings),
        Report::Summary => summary(out, &tree, settings),
        Report::Top(count) => top(out, &tree, settings, *count),
        Report::Regions(space) => regions::write(out, &tree, settings, *space),
        Report::Svg(_) => svg::write(out, &tree, settings),
    })?;

    let errors = tree.errors();
    for &(node, note) in &errors {
        warn(format_args!("cannot read {}: {note}", escape(&tree.path(node))));
    }
    // The system frees the tree faster than dropping it would.
    std::mem::forget(tree);
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { INCOMPLETE.into() })
}

fn request(tree: &Tree, settings: &Settings, [width, height]: [u16; 2]) -> Request {
    let Settings { measure, layout, depth, .. } = *settings;
    Request { scope: Scope::whole(tree.root()), measure, layout, depth, width, height }
}

fn summary(out: &mut impl Write, tree: &Tree, settings: &Settings) -> io::Result<()> {
    let is_counted = |entry: &Entry| !entry.is_spare_link() && !entry.note.is_some_and(Note::leaves_out);
    for entry in tree.entries(DirId::TOP).filter(is_counted) {
        writeln!(out, "{}\t{}", settings.look.size(&entry, settings.measure), escape(entry.name))?;
    }
    Ok(())
}

fn top(out: &mut impl Write, tree: &Tree, settings: &Settings, count: usize) -> io::Result<()> {
    for node in largest_files(tree, DirId::TOP, settings.measure, count) {
        writeln!(out, "{}\t{}", settings.look.size(&tree.entry(node), settings.measure), escape(&tree.path(node)))?;
    }
    Ok(())
}
