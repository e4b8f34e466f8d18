//! Colours the map: by folder at once, and by class or by the matches of find as soon as a job has
//! found them.

use super::all_entries;
use crate::{
    map::Coloring,
    query::classes::ClassTotals,
    style::ColorBy,
    tree::Scope,
    ui::{job::drop_elsewhere, state::App},
};

/// What a colouring is made from. The numbers are revisions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Inputs {
    map: u64,
    meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Folders,
    /// `None` while they are being counted.
    Classes(Option<u64>),
    Matches(u64),
}

pub fn color(app: &mut App) {
    count_classes(app);
    let look = app.look();
    let upkeep = &mut app.upkeep;
    let tree = app.model.shown();
    let map = &app.scene.map;
    let finding = app
        .list
        .as_ref()
        .and_then(|list| list.answer.finding.clone());
    let class_totals = upkeep
        .class_totals
        .as_ref()
        .map(|(_, totals)| totals.clone());
    let meaning = if finding.is_some() {
        Meaning::Matches(upkeep.revisions.answer)
    } else if app.display.color_by == ColorBy::Folder {
        Meaning::Folders
    } else {
        Meaning::Classes(class_totals.as_ref().map(|_| upkeep.revisions.class_totals))
    };
    let inputs = Inputs {
        map: upkeep.revisions.map,
        meaning,
    };
    let last = upkeep.colored.replace(inputs);
    if last != Some(inputs) {
        upkeep.tasks.coloring.reset();
        if meaning == Meaning::Folders {
            app.scene.coloring = Coloring::by_folder(tree, map, &look, &mut upkeep.hues);
        } else if meaning == Meaning::Classes(None)
            || last.is_none_or(|last| last.map != inputs.map)
        {
            app.scene.coloring = Coloring::grey(map);
        }
    }
    if matches!(meaning, Meaning::Folders | Meaning::Classes(None)) {
        return;
    }

    let start = || {
        // The job reads through the whole directory of each group.
        let groups = map
            .tiles
            .iter()
            .filter(|tile| tile.is_group())
            .map(|tile| tile.subject.first().parent);
        let entries_in = |dir| {
            app.model
                .rankings()
                .by_size(tree, &Scope::whole(dir), map.request.measure)
                .len() as u64
        };
        let entries = groups.map(entries_in).sum();
        let mut coloring = Coloring::by_folder(tree, map, &look, &mut upkeep.hues);
        let tree = tree.clone();
        let map = map.clone();
        app.jobs.start(entries, move |stop| {
            if let Some(finding) = finding {
                coloring.keep_matches(&tree, &map, &finding, stop);
            } else if let Some(totals) = class_totals {
                coloring = Coloring::by_class(&tree, &map, &look, &totals, stop);
            }
            coloring
        })
    };
    if let Some(coloring) = upkeep.tasks.coloring.ask(inputs, start) {
        app.scene.coloring = coloring;
    }
}

pub fn forget_classes(app: &mut App) {
    if let Some(totals) = app.upkeep.class_totals.take() {
        drop_elsewhere(totals);
    }
}

fn count_classes(app: &mut App) {
    let color_by = app.display.color_by;
    let measure = app.measure();
    if matches!(app.upkeep.class_totals, Some((counted, _)) if counted != color_by) {
        forget_classes(app);
    }
    let upkeep = &mut app.upkeep;
    let Some(classes) = color_by.classes().filter(|_| !app.scene.areas.is_flat()) else {
        return upkeep.tasks.class_totals.reset();
    };
    let start = || {
        let tree = app.model.shown().clone();
        app.jobs.start(all_entries(&app.model), move |stop| {
            ClassTotals::new(&tree, classes, measure, stop)
        })
    };
    if let Some(totals) = upkeep
        .tasks
        .class_totals
        .ask((app.model.shown_revision(), measure, color_by), start)
    {
        upkeep.class_totals = Some((color_by, totals.into()));
        upkeep.revisions.class_totals += 1;
    }
}
