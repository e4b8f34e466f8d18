//! What the remove dialog says below its warnings.

use std::{cmp::Reverse, sync::atomic::Ordering::Relaxed};

use super::{
    frees,
    plan::{Chosen, Plan},
    targets::Targets,
};
use crate::{
    describe::facts,
    query::Query,
    remove::{Error, Survey, mount_point},
    text::{cause, count, cut_start, plural},
    tree::{DirId, Entry, Measure, Node},
    ui::shared::{Content, Context, DELETE_FOR_GOOD, draw::SIZE_WIDTH, paragraph},
};

/// Nobody reads a longer list, and making it would hold up every key.
pub const MOST_LISTED: usize = 300;
/// A longer path is cut at its start, so that the cause after it stays in view.
const LONGEST_PATH: usize = 140;

/// Before the question, so many of the entries that will stay are named.
const MOST_STAYING: usize = 3;
/// The dialog names so many entries of a directory that goes alone.
const MOST_CONTENTS: usize = 6;

/// The dialog's title, its notes, and the list of what would go. `is_confirmed` tells that the user
/// has already said to delete.
pub fn question(cx: &Context, plan: &Plan, is_confirmed: bool) -> Content {
    let Some(nodes) = &plan.nodes else {
        return Content {
            title: "Remove?".into(),
            rows: vec![paragraph("Listing what would go...")],
            ..Content::default()
        };
    };
    let mut notes = notes(cx, plan);
    if is_confirmed {
        notes.push("Deleting starts after that, unless a warning comes up.".into());
    }
    let body = cx.scene.areas.body;
    let is_roomy = body.height >= 12 && body.width >= 60;
    if is_roomy {
        notes.extend(on_keys(plan));
        notes.push(String::new());
    }
    let notes = notes.into_iter().map(paragraph);

    let (total, place) = match &plan.chosen {
        Chosen::Entries(..) => (nodes.len(), ""),
        Chosen::Trashed(items) => (items.len(), " from the trash"),
    };
    let mut listed: Vec<_> = (0..total.min(MOST_LISTED))
        .map(|index| row(cx, plan, nodes, index))
        .collect();
    if let [only] = nodes[..] {
        listed.extend(contents(cx, only));
    }
    if total > MOST_LISTED {
        listed.push(paragraph(format!(
            "and {} more",
            count((total - MOST_LISTED) as u64)
        )));
    }
    let entries = match filter_of(cx, plan).filter(|_| !has_whole_dirs(plan)) {
        Some(_) => plural(total as u64, "matching file", "matching files"),
        None => plural(total as u64, "entry", "entries"),
    };
    let marked = if plan.is_marked { ", as marked" } else { "" };
    Content {
        title: format!("Remove {entries}{place}{marked}?"),
        warnings: Vec::new(),
        // On a small screen the list comes first, so that what would go is in view.
        rows: if is_roomy {
            notes.chain(listed).collect()
        } else {
            listed.into_iter().chain(notes).collect()
        },
    }
}

fn on_keys(plan: &Plan) -> Vec<String> {
    if !plan.offers_trash() {
        return vec![format!("{DELETE_FOR_GOOD}, Enter cancels.")];
    }
    vec![
        "The trash frees nothing until it is emptied.".into(),
        format!("t moves to the trash, {DELETE_FOR_GOOD}, Enter cancels."),
    ]
}

/// The filter, if it limits this removal. It does not limit items of the trash, or a choice in
/// which all entries go whole.
fn filter_of<'a>(cx: &'a Context, plan: &Plan) -> Option<&'a Query> {
    match &plan.chosen {
        Chosen::Entries(choice, _) if choice.whole.len() < choice.nodes.len() => {
            cx.model.filter().map(|query| &**query)
        }
        _ => None,
    }
}

fn has_whole_dirs(plan: &Plan) -> bool {
    plan.choice().is_some_and(|choice| !choice.whole.is_empty())
}

fn notes(cx: &Context, plan: &Plan) -> Vec<String> {
    let mut notes = Vec::from_iter(on_unmarked_selection(cx, plan));
    if let Some(query) = filter_of(cx, plan) {
        let words = cx.settings.look.charset.escape(query.in_words().as_bytes());
        notes.push(format!("Only files go: those {words}. All else stays."));
        notes.extend(
            plan.targets
                .as_ref()
                .and_then(|targets| spread(cx, targets)),
        );
    }
    if cx.model.filter().is_some() && has_whole_dirs(plan) {
        notes.push("A rebuildable directory goes whole, whatever the filter hides.".into());
    }
    let mount_points = plan.mount_points.iter().map(|path| Error {
        path: path.clone(),
        cause: mount_point(),
    });
    notes.extend(staying(cx, &mount_points.collect::<Vec<_>>()));
    match &plan.survey {
        Some(survey) => notes.extend(survey_notes(cx, survey)),
        None => notes.push(format!(
            "Counting what deleting frees: {} so far...",
            plural(plan.counted.load(Relaxed), "item", "items")
        )),
    }
    notes
}

/// A user who has forgotten a mark expects the selection to go.
fn on_unmarked_selection(cx: &Context, plan: &Plan) -> Option<String> {
    plan.choice().filter(|_| plan.is_marked)?;
    let entry = cx.tree().entry(cx.highlighted_entry()?);
    let goes = cx.marks.of(&entry).is_some() || cx.marks.is_in_marked_dir(cx.tree(), entry.node);
    let name = cx.settings.look.name(&entry);
    (!goes).then(|| format!("The selected {name} is not marked, and stays."))
}

/// Says how many of the files lie in each directory of the root. The list has the largest files
/// first, so only this note shows where the small ones lie.
fn spread(cx: &Context, targets: &Targets) -> Option<String> {
    let tree = cx.model.current();
    let describe = |&(dir, files): &(DirId, u64)| {
        let name = if dir == tree.root() {
            "the top".to_owned()
        } else {
            cx.settings.look.name(&tree.dir_entry(dir))
        };
        format!("{} in {name}", count(files))
    };
    let mut parts: Vec<_> = targets
        .spread
        .iter()
        .take(MOST_CONTENTS)
        .map(describe)
        .collect();
    if targets.spread.len() > MOST_CONTENTS {
        parts.push("and some elsewhere".into());
    }
    (parts.len() > 1).then(|| format!("They are {}.", parts.join(", ")))
}

fn survey_notes(cx: &Context, survey: &Survey) -> Vec<String> {
    let look = &cx.settings.look;
    let mut notes = vec![frees::headline(look, survey)];
    notes.extend(frees::reasons(look, survey));
    notes.extend(survey.saving.map(|saving| frees::by_sharing(look, saving)));
    // In this case the map shows more than twice the space that the files take.
    if cx.measure() == Measure::Apparent && survey.apparent / 2 > survey.on_disk() {
        let apparent = look.units.bytes(survey.apparent);
        notes.push(format!(
            "The apparent size is {apparent}, but the files are sparse or compressed."
        ));
    }
    notes.extend(staying(cx, &survey.staying));
    notes
}

fn staying(cx: &Context, errors: &[Error]) -> Vec<String> {
    let mut notes = Vec::new();
    for error in errors.iter().take(MOST_STAYING) {
        notes.push(format!("This stays: {}.", describe(cx, error)));
    }
    if errors.len() > MOST_STAYING {
        let more = (errors.len() - MOST_STAYING) as u64;
        notes.push(format!(
            "{} too.",
            plural(more, "other stays", "others stay")
        ));
    }
    notes
}

/// The size and the path of one thing that goes. The size is the scan's until the survey has one.
fn row(cx: &Context, plan: &Plan, nodes: &[Node], index: usize) -> (String, String) {
    let tree = cx.model.current();
    let look = &cx.settings.look;
    let (size, path) = match &plan.chosen {
        Chosen::Trashed(items) => {
            let (item, size) = &items[index];
            (*size, facts::trashed(look, item))
        }
        Chosen::Entries(..) => {
            let entry = tree.entry(nodes[index]);
            let path = facts::path(tree, look, entry.node);
            match entry.dir {
                // The tree has only the size of what the filter lets through.
                Some(_) if tree.filter().is_some() => (None, path + "/"),
                Some(_) => (Some(entry.size(Measure::Disk)), path + "/"),
                // A further hard link counts as 0 in the tree, so the size is taken from its stat.
                None => (Some(tree.stat(entry.node).disk), path),
            }
        }
    };
    let surveyed = plan
        .survey
        .as_ref()
        .and_then(|survey| *survey.sizes.get(index)?);
    let size = surveyed.or(size).map(|size| look.units.bytes(size));
    (format!("{:>SIZE_WIDTH$}", size.unwrap_or_default()), path)
}

/// Names what is in a directory. Its tile may show only the largest of that, as when a project is
/// nearly all build output.
fn contents(cx: &Context, node: Node) -> Option<(String, String)> {
    let tree = cx.model.current();
    let dir = tree.entry(node).dir?;
    let mut entries: Vec<Entry> = tree.unfiltered_entries(dir).take(MOST_LISTED + 1).collect();
    // Finding the largest of a million would hold up every key.
    if entries.is_empty() || entries.len() > MOST_LISTED {
        return None;
    }
    entries.sort_by_key(|entry| (Reverse(entry.size(Measure::Disk)), entry.name));
    let named = entries.iter().take(MOST_CONTENTS);
    let names: Vec<String> = named.map(|entry| cx.settings.look.name(entry)).collect();
    let mut text = format!("with {}", names.join(", "));
    if entries.len() > MOST_CONTENTS {
        text += &format!(" and {} more", entries.len() - MOST_CONTENTS);
    }
    Some((" ".repeat(SIZE_WIDTH), text))
}

pub fn describe(cx: &Context, error: &Error) -> String {
    let charset = cx.settings.look.charset;
    let longest = LONGEST_PATH.min(cx.scene.areas.body.area() as usize / 4);
    let path = charset.escape(&facts::with_tilde(&error.path));
    format!(
        "{}: {}",
        cut_start(&path, longest, charset),
        cause(&error.cause)
    )
}
