//! The reports that are one list: the largest files, the rebuildable directories, the classes, and
//! the causes of missing space.

use std::{
    io::{self, Write},
    os::unix::ffi::OsStrExt,
};

use super::{
    ReportData,
    line_writer::{JsonPath, Line},
};
use crate::{
    cli::Settings,
    describe::missing::explain,
    failure::warn,
    missing::{Cause, Missing},
    query::{
        classes::{By, breakdown},
        largest_files,
    },
    suggest,
    text::plural,
    threads::Stop,
    tree::{DirId, Tree},
};

/// `--top`: the `count` largest files, or in a comparison those that grew most.
pub fn top(
    out: &mut impl Write,
    data: &ReportData,
    settings: &Settings,
    count: usize,
) -> io::Result<()> {
    let largest_in = |tree: &Tree, count| {
        largest_files(tree, DirId::TOP, settings.measure, count, &Stop::default())
    };
    let size = |tree: &Tree, node| i128::from(tree.entry(node).size(settings.measure));
    let tree = data.shown();
    let largest = largest_in(tree, count);
    for &node in &largest {
        Line::of_path(size(tree, node), &tree.path(node)).write(out, settings)?;
    }
    if let Some(shrank) = data.changes.as_ref().map(|changes| &changes.shrank) {
        // The order is by signed growth, so any lines left go to the files that shrank least.
        let least_first = largest_in(shrank, usize::MAX).into_iter().rev();
        for node in least_first.take(count - largest.len()) {
            Line::of_path(-size(shrank, node), &shrank.path(node)).write(out, settings)?;
        }
    }
    Ok(())
}

/// `--rebuildable`: only the directories that are safe to delete, since a script may delete them.
pub fn rebuildable(out: &mut impl Write, tree: &Tree, settings: &Settings) -> io::Result<()> {
    let stop = &Stop::default();
    let filter = settings.filter.as_deref();
    // A directory is judged with all its files, so the filter is taken off the tree and passed on.
    let unfiltered = filter.map(|_| tree.filtered(None, stop));
    let tree = unfiltered.as_ref().unwrap_or(tree);
    let host = &settings.host();
    let rows = suggest::rebuildable(tree, DirId::TOP, settings.measure, filter, host, stop);
    let (safe, others): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row.verdict.is_safe());
    for row in safe {
        Line::of_path(row.size, &tree.path(row.node)).write(out, settings)?;
    }
    if !others.is_empty() {
        // The warning on stderr is to come after the lines.
        out.flush()?;
        let others = plural(
            others.len() as u64,
            "other directory needs",
            "other directories need",
        );
        warn(format!(
            "{others} a look first; R in the interface says why"
        ));
    }
    Ok(())
}

pub fn by(out: &mut impl Write, tree: &Tree, settings: &Settings, by: By) -> io::Result<()> {
    for (name, total) in breakdown(tree, by, settings.measure) {
        Line::of_name(total, &name).write(out, settings)?;
    }
    Ok(())
}

pub fn missing(out: &mut impl Write, missing: &Missing, settings: &Settings) -> io::Result<()> {
    for part in &missing.parts {
        let (name, path) = match &part.cause {
            Cause::Deleted(file) => ("deleted", Some(&file.path)),
            Cause::Covered { point, .. } => ("hidden", Some(point)),
            Cause::LeftOut { .. } => ("left out", None),
            Cause::Rest(_) => ("unexplained", None),
        };
        let words = explain(&settings.look, &missing.gap, &part.cause, "PATH");
        let mut line = Line::of_name(part.size, name);
        line.path = path.map(|path| JsonPath(path.as_os_str().as_bytes()));
        line.text = Some(format!("{}; {}", words.what, words.advice));
        if let Cause::Deleted(file) = &part.cause {
            line.pids = Some(
                file.holders
                    .iter()
                    .filter_map(|program| program.pid)
                    .collect(),
            );
        }
        line.write(out, settings)?;
    }
    Ok(())
}
