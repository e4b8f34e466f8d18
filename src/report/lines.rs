//! The reports that are one list: the largest files, the classes, and the causes of missing space.

use std::{
    io::{self, Write},
    os::unix::ffi::OsStrExt,
};

use super::{
    Findings,
    line_writer::{JsonPath, Line},
};
use crate::{
    cli::Settings,
    describe::missing::explain,
    missing::{Cause, Missing},
    query::{
        classes::{By, breakdown},
        largest_files,
    },
    stop::Stop,
    tree::{DirId, Tree},
};

/// In a comparison the order is by signed growth, so the files that shrank follow, those that
/// shrank most last.
pub fn top(
    out: &mut impl Write,
    findings: &Findings,
    settings: &Settings,
    count: usize,
) -> io::Result<()> {
    let files = |tree: &Tree, count| {
        largest_files(tree, DirId::TOP, settings.measure, count, &Stop::default())
    };
    let size = |tree: &Tree, node| i128::from(tree.entry(node).size(settings.measure));
    let tree = findings.shown();
    let largest = files(tree, count);
    for &node in &largest {
        Line::of_path(size(tree, node), &tree.path(node)).write(out, settings)?;
    }
    if let Some(shrank) = findings.changes.as_ref().map(|changes| &changes.shrank) {
        for node in files(shrank, usize::MAX)
            .into_iter()
            .rev()
            .take(count - largest.len())
        {
            Line::of_path(-size(shrank, node), &shrank.path(node)).write(out, settings)?;
        }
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
        let words = explain(&settings.look, &missing.gap, &part.cause);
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
