//! `--summarize`: a line for each PATH, and with `--depth` for the directories in it, as du prints
//! them.

use std::io::{self, Write};

use super::{ReportData, line_writer::Line};
use crate::{
    cli::{Settings, Summary},
    tree::{DirId, Entry, Node, Tree},
};

pub fn write(
    out: &mut impl Write,
    data: &ReportData,
    settings: &Settings,
    summary: Summary,
) -> io::Result<()> {
    let current = &data.current;
    let mut write_line = |size: i128, tree: &Tree, node: Node| {
        Line::of_path(size, &tree.path(node)).write(out, settings)
    };
    let nodes = down_to(current, summary.depth);
    let mut sizes = Vec::new();
    if let Some(changes) = &data.changes {
        // The directories that are gone come first, so each stands before its parent, as in du.
        let shrunk = down_to(&changes.shrank, summary.depth);
        let shrunk_changes = changes.of(current, &changes.shrank, &shrunk);
        for (&node, change) in shrunk.iter().zip(shrunk_changes) {
            let is_gone = change.new.is_none();
            if is_gone {
                write_line(change.net(), &changes.shrank, node)?;
            }
        }
        sizes.extend(
            changes
                .of(current, current, &nodes)
                .iter()
                .map(|change| change.net()),
        );
    } else {
        sizes.extend(
            nodes
                .iter()
                .map(|&node| i128::from(current.entry(node).size(settings.measure))),
        );
    }
    let mut total = 0;
    for (&node, size) in nodes.iter().zip(sizes) {
        write_line(size, current, node)?;
        let is_path_argument = node.parent == DirId::TOP;
        if is_path_argument {
            total += size;
        }
    }
    if summary.with_total {
        Line::of_name(total.min(u64::MAX.into()), "total").write(out, settings)?;
    }
    Ok(())
}

/// The PATHs and the directories so many levels into them, each after those in it. Siblings go by
/// name.
fn down_to(tree: &Tree, depth: usize) -> Vec<Node> {
    // The stack gives parents first and names backwards, so the list is reversed at the end.
    let paths = tree.entries(DirId::TOP).filter(gets_line);
    let mut stack: Vec<(Node, usize)> = paths.map(|path| (path.node, 0)).collect();
    let mut nodes = Vec::new();
    while let Some((node, level)) = stack.pop() {
        nodes.push(node);
        if let Some(dir) = tree.entry(node).dir.filter(|_| level < depth) {
            let mut subdirs: Vec<Entry> = tree
                .entries(dir)
                .filter(|entry| entry.dir.is_some() && gets_line(entry))
                .collect();
            subdirs.sort_by_key(|subdir| subdir.name);
            stack.extend(subdirs.iter().map(|subdir| (subdir.node, level + 1)));
        }
    }
    nodes.reverse();
    nodes
}

fn gets_line(entry: &Entry) -> bool {
    match entry.note {
        // A directory that cannot be read still has a size of its own.
        Some(note) => entry.dir.is_some() && !note.leaves_out(),
        // Of several links to one entry, only the one that carries the size gets a line.
        None => !entry.is_spare_link(),
    }
}
