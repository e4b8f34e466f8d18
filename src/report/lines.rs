//! The reports of the form `SIZE<tab>PATH`.

use std::io::{self, Write};

use super::Findings;
use crate::{
    cli::Settings,
    look::Look,
    missing::Missing,
    query::{
        classes::{By, breakdown},
        largest_files,
    },
    screen::{change::signed, missing::explain},
    stop::Stop,
    text::escape,
    tree::{DirId, Entry, Facet, Node, Tree},
};

pub(super) fn summary(
    out: &mut impl Write,
    findings: &Findings,
    settings: &Settings,
) -> io::Result<()> {
    let tree = findings.shown();
    let is_counted = |entry: &Entry| match entry.note {
        // A directory that cannot be read still has a size of its own.
        Some(note) => entry.dir.is_some() && !note.leaves_out(),
        None => !entry.is_spare_link(),
    };
    tree.entries(DirId::TOP)
        .filter(is_counted)
        .try_for_each(|entry| {
            let size = match findings.changes_of(&[entry.node]) {
                Some(changes) => signed(&settings.look, changes[0].net()),
                None => settings.look.size(&entry, settings.measure),
            };
            writeln!(out, "{size}\t{}", escape(entry.name))
        })
}

/// In a comparison the order is by signed growth, so the files that shrank follow, those that shrank most last.
pub(super) fn top(
    out: &mut impl Write,
    findings: &Findings,
    settings: &Settings,
    count: usize,
) -> io::Result<()> {
    let tree = findings.shown();
    let Settings { look, measure, .. } = *settings;
    let files =
        |tree: &Tree, count| largest_files(tree, DirId::TOP, measure, count, &Stop::default());
    let mut write = |tree: &Tree, look: Look, node: Node| {
        writeln!(
            out,
            "{}\t{}",
            look.size(&tree.entry(node), measure),
            escape(&tree.path(node))
        )
    };
    let largest = files(tree, count);
    largest
        .iter()
        .try_for_each(|&node| write(tree, look, node))?;
    let Some(shrank) = findings.changes.as_ref().map(|changes| &changes.shrank) else {
        return Ok(());
    };
    let mut others = files(shrank, usize::MAX)
        .into_iter()
        .rev()
        .take(count - largest.len());
    others.try_for_each(|node| {
        write(
            shrank,
            Look {
                facet: Facet::Shrank,
                ..look
            },
            node,
        )
    })
}

pub(super) fn by(out: &mut impl Write, tree: &Tree, settings: &Settings, by: By) -> io::Result<()> {
    for (name, total) in breakdown(tree, by, settings.measure) {
        writeln!(
            out,
            "{}\t{name}",
            settings.look.amount(total, settings.measure)
        )?;
    }
    Ok(())
}

pub(super) fn missing(
    out: &mut impl Write,
    missing: &Missing,
    settings: &Settings,
) -> io::Result<()> {
    let look = &settings.look;
    for part in &missing.parts {
        let cause = explain(look, &missing.gap, &part.cause);
        writeln!(
            out,
            "{}\t{}; {}",
            look.units.bytes(part.size),
            cause.what,
            cause.advice
        )?;
    }
    Ok(())
}
