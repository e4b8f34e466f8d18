//! The line on the selection.

use std::sync::atomic::Ordering::Relaxed;

use crate::{
    map::{Group, Subject},
    remove::Method,
    screen::{FAINT, PLAIN, Pen, STRONG, facts},
    text::{age, count, cut_end, cut_name, cut_start, percent, width},
    tree::{Measure, Node},
    ui::state::{App, Removal},
};

pub fn draw(app: &App, mut pen: Pen) {
    let App {
        tree,
        browser,
        look,
        ..
    } = app;
    pen.write(" ", PLAIN);
    if let Some(Removal {
        method,
        tally,
        plan,
    }) = app.removal.as_ref().filter(|_| app.notice.is_none())
    {
        let [entries, freed] = [&tally.entries, &tally.freed].map(|figure| figure.load(Relaxed));
        let progress = format!(
            "Deleting: {} of {} items, {} freed",
            count(entries),
            count(plan.items.max(entries)),
            look.units.bytes(freed)
        );
        pen.write(
            if *method == Method::Delete {
                &progress
            } else {
                "Moving to the trash"
            },
            STRONG,
        );
        return;
    }
    if let Some(notice) = &app.notice {
        pen.write(&cut_end(notice, pen.room(), look.charset), STRONG);
        return;
    }
    let (name, facts) = match (&app.panel, &app.pointer.named) {
        (Some(panel), _) => match panel.current() {
            Some(node) => entry(app, node),
            None => return,
        },
        (_, Some((Subject::Entry(node), _))) => entry(app, *node),
        (_, Some((Subject::Group(named), size))) => group(app, named, *size),
        _ => match (browser.selected_group(tree), browser.selected_entry(tree)) {
            (Some(selected), _) => group(
                app,
                selected,
                browser
                    .selected_tile(tree)
                    .map_or(0, |top| browser.shown.map.tiles[top].size),
            ),
            (_, Some(node)) => entry(app, node),
            _ => return,
        },
    };
    // The keys act on the selection, and not on a tile inside it that a click has named.
    let is_inside = |(named, _): &(Subject, u64)| named.first().parent != browser.scope.dir;
    if let Some(node) = browser
        .selected_entry(tree)
        .filter(|_| app.pointer.named.as_ref().is_some_and(is_inside))
    {
        let selected = cut_name(&look.name(&tree.entry(node)), pen.room() / 5, look.charset);
        pen.write_right(&format!("  keys act on {selected} "), STRONG);
    }
    // The name gives way to the first two facts, and the others give way to the name.
    let separator = look.charset.separator();
    let room = pen
        .room()
        .saturating_sub(width(&facts[..2].join(separator)) + 2)
        .max(pen.room() / 2);
    let cut = if name.trim_end_matches('/').contains('/') {
        cut_start
    } else {
        cut_name
    };
    pen.write(&cut(&name, room, look.charset), STRONG);
    for (index, fact) in facts.iter().enumerate() {
        let text = [if index == 0 { "  " } else { separator }, fact].concat();
        if width(&text) <= pen.room() {
            pen.write(&text, if index == 0 { PLAIN } else { FAINT });
        }
    }
}

fn entry(app: &App, node: Node) -> (String, Vec<String>) {
    let App {
        tree,
        browser,
        look,
        ..
    } = app;
    let (entry, measure) = (tree.entry(node), browser.measure);
    let size = if measure == Measure::Items {
        facts::items(&entry)
    } else {
        look.size(&entry, measure)
    };
    let mut facts = vec![size, share(app, entry.size(measure))];
    facts.extend(facts::remark(&entry));
    facts.extend(
        (entry.dir.is_some() && measure != Measure::Items && !app.shows_changes())
            .then(|| facts::items(&entry)),
    );
    facts.extend(
        entry
            .totals
            .newest()
            .map(|time| format!("changed {} ago", age(time))),
    );
    (way_to(app, node) + &look.name(&entry), facts)
}

fn group(app: &App, group: &Group, size: u64) -> (String, Vec<String>) {
    let App {
        tree,
        browser,
        look,
        ..
    } = app;
    let largest = format!(
        "up to {} each",
        look.size(&tree.entry(group.largest), browser.measure)
    );
    let name = way_to(app, group.largest) + &group.name();
    (
        name,
        vec![
            look.amount(size, browser.measure),
            share(app, size),
            largest,
        ],
    )
}

fn share(app: &App, size: u64) -> String {
    let whole = if app.panel.is_some() {
        app.tree.dir_entry(app.base()).size(app.browser.measure)
    } else {
        app.browser.shown.size
    };
    // During a scan the size is newer than the total.
    percent(size, whole.max(size))
}

fn way_to(app: &App, node: Node) -> String {
    facts::way(&app.tree, &app.look, app.base(), node)
}
