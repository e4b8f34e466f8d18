//! Works out how the marks show: on the tiles, and as a size in the top line.

use std::{ops::Range, sync::Arc};

use crate::{
    map::{Group, Map, Subject},
    remove::Choice,
    style::Mark,
    tree::{DirId, Measure, Rankings, Scope, Tree},
    ui::state::{App, Marks},
};

pub fn show(app: &mut App) {
    add_up(app);
    let revisions = Some((app.upkeep.revisions.map, app.marks.revision));
    if std::mem::replace(&mut app.upkeep.marked, revisions) == revisions {
        return;
    }
    app.scene.tile_marks.clear();
    // Marks are on entries of the current tree.
    if app.marks.nodes().is_empty() || app.shows_changes() {
        return;
    }
    let tree = app.model.shown();
    for tile in &app.scene.map.tiles {
        app.scene.tile_marks.push(match &tile.subject {
            Subject::Entry(node) => app.marks.of(&tree.entry(*node)),
            Subject::Group(group) => of_group(
                &app.marks,
                tree,
                &mut app.model.rankings(),
                group,
                grouped_ranks(&app.scene.map, group),
                app.scene.sorting.measure,
            ),
        });
    }
}

/// The ranks of all the groups in this one's directory.
fn grouped_ranks(map: &Map, group: &Group) -> Range<usize> {
    let mut all = group.scope.ranks.clone();
    for tile in &map.tiles {
        if let Subject::Group(other) = &tile.subject
            && other.scope.dir == group.scope.dir
        {
            all.start = all.start.min(other.scope.ranks.start);
            all.end = all.end.max(other.scope.ranks.end);
        }
    }
    all
}

fn of_group(
    marks: &Marks,
    tree: &Tree,
    rankings: &mut Rankings,
    group: &Group,
    grouped: Range<usize>,
    measure: Measure,
) -> Option<Mark> {
    let dir = group.scope.dir;
    let ranking = rankings.by_size(tree, &Scope::whole(dir), measure);
    let entries = ranking.len();
    let ranks = group.scope.ranks.start..group.scope.ranks.end.min(entries);
    let grouped = grouped.start..grouped.end.min(entries);
    let mut marked_among = |ranks: Range<usize>| {
        let marked = marks.nodes().contains_each(ranking.nodes(tree, ranks));
        marked.filter(|&is_marked| is_marked).count()
    };
    let in_dir = marks.nodes().count_in(dir);
    // Under a filter some of those marks may be on entries that are hidden.
    let are_all_shown = tree.filter().is_none();
    let marked = if in_dir == 0 {
        0
    } else if are_all_shown && in_dir == entries {
        ranks.len()
    } else if are_all_shown && entries - grouped.len() < ranks.len() {
        // The groups are often nearly all of a huge directory, and the rest is quicker to count.
        match in_dir - marked_among(0..grouped.start) - marked_among(grouped.end..entries) {
            0 => 0,
            all if all == grouped.len() => ranks.len(),
            _ => marked_among(ranks.clone()),
        }
    } else {
        marked_among(ranks.clone())
    };
    if marked > 0 {
        let is_whole = marked >= ranks.len();
        return Some(if is_whole { Mark::Marked } else { Mark::Holds });
    }
    let mut holders = marks
        .holders()
        .filter(|&holder| holder != DirId::TOP && tree.parent(holder) == Some(dir));
    holders
        .any(|holder| group.holds(tree, measure, tree.dir_entry(holder).node))
        .then_some(Mark::Holds)
}

fn add_up(app: &mut App) {
    let measure = app.measure();
    let marks = app.marks.nodes();
    let task = &mut app.upkeep.tasks.marked_size;
    if marks.is_empty() {
        app.scene.marked_size = None;
        return task.reset();
    }
    let start = || {
        app.scene.marked_size = None;
        let tree = app.model.current().clone();
        let choice = app.marks.choice();
        app.jobs.start(marks.len() as u64, move |stop| {
            let outermost = Choice {
                nodes: Arc::new(choice.nodes.outermost(&tree).collect()),
                ..choice
            };
            let sized = outermost.sized(&tree, measure, stop);
            sized
                .iter()
                .fold(0, |sum: u64, &(_, size)| sum.saturating_add(size))
        })
    };
    if let Some(size) = task.ask((app.model.revision(), app.marks.revision, measure), start) {
        app.scene.marked_size = Some(size);
    }
}
