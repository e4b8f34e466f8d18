//! The line on what is highlighted.

use std::sync::atomic::Ordering::Relaxed;

use super::query_line;
use crate::{
    describe::{change, facts},
    map::{Group, Subject},
    remove::Method,
    suggest::{Doubt, Rebuildable},
    text::{Charset, ago, count, cut_end, cut_name, cut_start, percent, width},
    tree::{Measure, Node},
    ui::{
        model::Removal,
        state::{App, Focus, List, QueryLine},
    },
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

/// A cleaning command loses its label where the name and the size would get fewer cells.
const SHORTEST_FACTS: usize = 24;

pub fn draw(app: &App, mut pen: Pen) {
    let look = app.look();
    pen.write(" ", PLAIN);
    if let Focus::Filter(filter) = &app.focus {
        return write_filter(&filter.line, look.charset, pen);
    }
    let problem = app
        .list
        .as_ref()
        .and_then(|list| list.answer.problem.clone());
    if let Some(notice) = app
        .notice
        .clone()
        .or(problem)
        .or_else(|| app.model.removal().map(progress))
    {
        pen.write(&cut_end(&notice, pen.room(), look.charset), STRONG);
        return;
    }
    if app.focus.plan().is_some() {
        return;
    }
    if let Some(words) = &app.scene.understood {
        let words = look.charset.escape(words.as_bytes());
        pen.write(&cut_end(&words, pen.room(), look.charset), PLAIN);
        return;
    }
    if let Some(gap) = app
        .scene
        .gap
        .as_ref()
        .filter(|_| app.scene.is_missing_selected && app.trash.is_none())
    {
        let share = percent(gap.size(), gap.usage.used);
        pen.write("not found", STRONG)
            .write(&format!("  {}", look.units.bytes(gap.size())), PLAIN)
            .write(
                &format!(
                    "{}{share} of what df counts as used",
                    look.charset.separator()
                ),
                FAINT,
            );
        return;
    }
    if let Some(list) = &app.trash {
        return super::trash::write_status(app, list, pen);
    }
    let Some(subject) = app.highlighted() else {
        return;
    };
    if let Some(command) = rebuildable(app).and_then(|row| row.command) {
        write_command(command, &mut pen);
    }
    let way = facts::way(app.tree(), &look, app.base(), subject.first());
    let name = subject.name(app.tree(), &look);
    let facts = match &subject {
        Subject::Entry(node) => of_entry(app, *node),
        Subject::Group(group) => of_group(app, group),
    };
    // The path gives way to the size alone, and the other facts give way to the path.
    let room = pen
        .room()
        .saturating_sub(width(&facts[0]) + 2)
        .max(pen.room() / 2);
    let name = cut_name(&name, room.saturating_sub(width(&way).min(2)), look.charset);
    pen.write(
        &cut_start(&way, room.saturating_sub(width(&name)), look.charset),
        PLAIN,
    )
    .write(&name, STRONG);
    for (index, fact) in facts.iter().enumerate() {
        let text = [
            if index == 0 {
                "  "
            } else {
                look.charset.separator()
            },
            fact,
        ]
        .concat();
        if width(&text) <= pen.room() {
            pen.write(&text, if index == 0 { PLAIN } else { FAINT });
        }
    }
}

fn write_filter(line: &QueryLine, charset: Charset, mut pen: Pen) {
    const EXAMPLES: &str = " such as *.log* size>10M age>1y owner:root type:video !*.gz";
    pen.write("Filter: ", STRONG);
    query_line::write(&mut pen, line, true, charset);
    if line.text().is_empty() {
        pen.write(EXAMPLES, FAINT);
    }
}

fn rebuildable(app: &App) -> Option<&Rebuildable> {
    app.list.as_ref()?.current_rebuildable()
}

/// The command goes before all else, since the list's row has the path and the size too.
fn write_command(command: &str, pen: &mut Pen) {
    const LABEL: &str = "clean with: ";
    pen.write_right(&format!("{command} "), STRONG);
    if pen.room() >= LABEL.len() + SHORTEST_FACTS {
        pen.write_right(LABEL, FAINT);
    }
    pen.write_right("  ", PLAIN);
}

fn progress(removal: &Removal) -> String {
    match removal.method {
        Method::Trash => return "Moving to the trash".to_owned(),
        Method::PutBack => return "Putting back".to_owned(),
        Method::Delete => {}
    }
    let done = removal.tally.items.load(Relaxed);
    let of_all = removal
        .items
        .map(|items| format!(" of {}", count(items.max(done))))
        .unwrap_or_default();
    format!("Deleting: {}{of_all} items", count(done))
}

fn of_entry(app: &App, node: Node) -> Vec<String> {
    let entry = app.tree().entry(node);
    let measure = app.measure();
    let size = match rebuildable(app) {
        Some(row) => app.look().amount(row.size, measure),
        None if measure == Measure::Items => facts::items(&entry),
        None => app.look().size(&entry, measure),
    };
    let mut facts = match app.model.facet().verb() {
        Some(verb) => vec![format!("{size} {verb}")],
        None => vec![size],
    };
    facts.extend(of_change(app, node));
    let doubt = app.list.as_ref().and_then(List::current_doubt);
    let doubt = doubt.filter(|&doubt| *doubt != Doubt::Stays);
    facts.extend(doubt.map(|doubt| facts::doubt(&app.look(), doubt)));
    if let Some(row) = rebuildable(app) {
        facts.push(row.evidence.to_owned());
        facts.extend(facts::age_of(row));
        return facts;
    }
    facts.push(share(app, entry.size(measure)));
    if let Some(row) = app.list.as_ref().and_then(List::current_set_row) {
        facts.push(format!("one of {} copies", count(row.copies)));
    }
    facts.extend(facts::remark(&entry));
    if entry.dir.is_some() && measure != Measure::Items && !app.shows_changes() {
        facts.push(facts::items(&entry));
    }
    if let Some(time) = entry.newest() {
        facts.push(format!("changed {}", ago(time)));
    }
    facts
}

/// A tile counts only what grew, or what shrank. Its row has the sum of both, which needs a word if
/// it differs.
fn of_change(app: &App, node: Node) -> Vec<String> {
    let look = app.look();
    let row = app.scene.rows.iter().find(|row| row.node == node);
    let (Some(change), Some(changes)) = (row.and_then(|row| row.change), app.model.changes())
    else {
        return Vec::new();
    };
    let mut facts = Vec::from_iter(change::rate(&look, &change));
    let net = change::signed(&look, change.net());
    if net != look.size(&app.tree().entry(node), app.measure()) {
        facts.push(format!("net {net}"));
    }
    if let Some((tree, other)) = changes.other_place(app.model.current(), &change) {
        let direction = if change.new.is_some() { "from" } else { "to" };
        let way = facts::way(tree, &look, tree.root(), other);
        facts.push(format!(
            "moved {direction} {way}{}",
            look.name(&tree.entry(other))
        ));
    } else if change.is_move() {
        facts.push("only moved".to_owned());
    } else if change.moved > 0 {
        facts.push(format!("{} only moved", look.units.bytes(change.moved)));
    }
    facts
}

fn of_group(app: &App, group: &Group) -> Vec<String> {
    let map = &app.scene.map;
    let look = app.look();
    let size = map
        .tile_of(app.tree(), group.largest)
        .map_or(0, |tile| map.tiles[tile].size);
    let largest = look.size(&app.tree().entry(group.largest), app.measure());
    vec![
        look.amount(size, app.measure()),
        share(app, size),
        format!("up to {largest} each"),
    ]
}

fn share(app: &App, size: u64) -> String {
    let whole = if app.list.is_some() {
        app.tree().dir_entry(app.base()).size(app.measure())
    } else {
        app.scene.size
    };
    // During a scan the size is newer than the total.
    percent(size, whole.max(size))
}
