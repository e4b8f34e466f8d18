//! The line on what is highlighted.

use super::context::Context;
use crate::{
    describe::{change, facts},
    map::Subject,
    text::{ago, cut_end, cut_name, cut_start, percent, width},
    tree::{DirId, Measure, Node},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

/// A cleaning command loses its label where the name and the size would get fewer cells.
const SHORTEST_FACTS: usize = 24;

/// Between the name and the size.
const GAP: &str = "  ";
/// The directories shrink to an ellipsis and a slash.
const SHORTEST_DIRS: usize = 2;

#[derive(Default)]
pub struct Status {
    /// The directories that lead to it.
    pub dirs: String,
    pub name: String,
    /// The size comes first. A fact that does not fit is left out.
    pub facts: Vec<String>,
    /// The tool's own way to clean it up.
    pub command: Option<&'static str>,
}

impl Status {
    pub fn message(text: String) -> Status {
        Status {
            name: text,
            ..Status::default()
        }
    }

    /// Its path starts below `base`, and its share is that of `whole`.
    pub fn of_entry(cx: &Context, node: Node, base: DirId, whole: u64) -> Status {
        let entry = cx.tree().entry(node);
        let measure = cx.measure();
        let size = match measure {
            Measure::Items => facts::inodes(&cx.look(), &entry),
            _ => cx.look().size(&entry, measure),
        };
        let mut facts = match cx.model.facet().verb() {
            Some(verb) => vec![format!("{size} {verb}")],
            None => vec![size],
        };
        facts.extend(of_change(cx, node));
        facts.push(share(entry.size(measure), whole));
        facts.extend(facts::remark(&entry));
        let size_counts_items = measure == Measure::Items;
        if entry.dir.is_some() && !size_counts_items && !cx.shows_changes() {
            facts.push(facts::items(&cx.look(), &entry));
        }
        facts.extend(entry.newest().map(|time| format!("changed {}", ago(time))));
        Status::of(cx, &Subject::Entry(node), base, facts)
    }

    /// For a group of this size in the current directory or below it.
    pub fn of_group(cx: &Context, group: &Subject, size: u64) -> Status {
        let look = cx.look();
        let largest = look.size(&cx.tree().entry(group.first()), cx.measure());
        let facts = vec![
            look.amount(size, cx.measure()),
            share(size, cx.scene.size),
            format!("up to {largest} each"),
        ];
        Status::of(cx, group, cx.dir(), facts)
    }

    pub fn of(cx: &Context, subject: &Subject, base: DirId, facts: Vec<String>) -> Status {
        Status {
            dirs: facts::dirs_between(cx.tree(), &cx.look(), base, subject.first()),
            name: subject.name(cx.tree(), &cx.look()),
            facts,
            command: None,
        }
    }

    pub fn draw(&self, cx: &Context, pen: &mut Pen) {
        let charset = cx.settings.look.charset;
        if let Some(command) = self.command {
            write_command(command, pen);
        }
        // A name without facts, or one fact without a name, is a message and no entry.
        let message = match &self.facts[..] {
            [] => Some((&self.name, STRONG)),
            [only] if self.name.is_empty() => Some((only, PLAIN)),
            _ => None,
        };
        if let Some((text, style)) = message {
            pen.write(&cut_end(text, pen.room(), charset), style);
            return;
        }
        // The path leaves room for the size, but gets at least half of the line. The other facts
        // take what is left.
        let size_width = self.facts.first().map_or(0, |size| GAP.len() + width(size));
        let path_room = pen.room().saturating_sub(size_width).max(pen.room() / 2);
        let name_room = path_room.saturating_sub(width(&self.dirs).min(SHORTEST_DIRS));
        let name = cut_name(&self.name, name_room, charset);
        let dirs = cut_start(&self.dirs, path_room.saturating_sub(width(&name)), charset);
        pen.write(&dirs, PLAIN).write(&name, STRONG);
        for (index, fact) in self.facts.iter().enumerate() {
            let (text, style) = match index {
                0 => (format!("{GAP}{fact}"), PLAIN),
                _ => (format!("{}{fact}", charset.separator()), FAINT),
            };
            if width(&text) <= pen.room() {
                pen.write(&text, style);
            }
        }
    }
}

/// The command gets its room before all else, since the list's row has the path and the size too.
fn write_command(command: &str, pen: &mut Pen) {
    const LABEL: &str = "clean with: ";
    pen.write_right(&format!("{command} "), STRONG);
    if pen.room() >= LABEL.len() + SHORTEST_FACTS {
        pen.write_right(LABEL, FAINT);
    }
    pen.write_right("  ", PLAIN);
}

/// The facts on an entry in a comparison: its rate, its net change, and what of it was only moved.
fn of_change(cx: &Context, node: Node) -> Vec<String> {
    let look = cx.look();
    let change = cx.changes_of(&[node]).and_then(|mut all| all.pop());
    let Some((change, changes)) = change.zip(cx.model.changes()) else {
        return Vec::new();
    };
    let mut facts = Vec::from_iter(change::rate(&look, &change));
    let net = change::signed(&look, change.net());
    // A tile counts only what grew, or what shrank, so its size may not be the net change.
    if net != look.size(&cx.tree().entry(node), cx.measure()) {
        facts.push(format!("net {net}"));
    }
    if let Some((tree, other)) = changes.other_place(cx.model.current(), &change) {
        let direction = if change.new.is_some() { "from" } else { "to" };
        let dirs = facts::dirs_between(tree, &look, tree.root(), other);
        let name = look.name(&tree.entry(other));
        facts.push(format!("moved {direction} {dirs}{name}"));
    } else if change.is_move() {
        facts.push("only moved".to_owned());
    } else if change.moved > 0 {
        facts.push(format!("{} only moved", look.units.bytes(change.moved)));
    }
    facts
}

/// During a scan the size is newer than the whole and may exceed it, so the share is capped.
fn share(size: u64, whole: u64) -> String {
    percent(size, whole.max(size))
}
