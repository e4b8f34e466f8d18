//! The questions around a removal, and what could not be removed.

use std::{cmp::Reverse, sync::atomic::Ordering::Relaxed};

use super::{Content, frees, paragraph};
use crate::{
    describe::facts,
    query::Query,
    remove::{Error, Method, Survey, mount_point},
    text::{cause, count, cut_start, plural},
    tree::{DirId, Entry, Measure, Node},
    ui::state::{App, Chosen, Plan, Targets},
};

/// Nobody reads a longer list, and making it would hold up every key.
const MOST_LISTED: usize = 300;
/// A longer path is cut at its start, so that the cause after it stays in view.
const LONGEST_PATH: usize = 140;

/// Before the question, so many of the entries that will stay are named.
const MOST_STAYING: usize = 3;
/// Of a directory that goes alone, so many entries are named.
const MOST_CONTENTS: usize = 6;

pub const DELETE_FOR_GOOD: &str = "y deletes for good";
pub const READ_FIRST: &str = "Nothing was removed. Read the warning, and then answer again";

pub fn question(app: &App, plan: &Plan) -> Content {
    let Some(nodes) = &plan.nodes else {
        return Content {
            title: "Remove?".into(),
            rows: vec![paragraph("Listing what would go...")],
            ..Content::default()
        };
    };
    let mut notes = notes(app, plan);
    let body = app.scene.areas.body;
    let is_roomy = body.height >= 12 && body.width >= 60;
    if is_roomy && plan.offers_trash() {
        notes.push("The trash frees nothing until it is emptied.".into());
        notes.push(format!(
            "t moves to the trash, {DELETE_FOR_GOOD}, Enter cancels."
        ));
        notes.push(String::new());
    } else if is_roomy {
        notes.push(format!("{DELETE_FOR_GOOD}, Enter cancels."));
        notes.push(String::new());
    }
    let notes = notes.into_iter().map(paragraph);

    let (total, place) = match &plan.chosen {
        Chosen::Entries(_) => (nodes.len(), ""),
        Chosen::Trashed(items) => (items.len(), " from the trash"),
    };
    let mut listed: Vec<_> = (0..total.min(MOST_LISTED))
        .map(|index| row(app, plan, nodes, index))
        .collect();
    if let [only] = nodes[..] {
        listed.extend(contents(app, only));
    }
    if total > MOST_LISTED {
        listed.push(paragraph(format!(
            "and {} more",
            count((total - MOST_LISTED) as u64)
        )));
    }
    let entries = match filter_of(app, plan).filter(|_| !has_whole_dirs(plan)) {
        Some(_) => plural(total as u64, "matching file", "matching files"),
        None => plural(total as u64, "entry", "entries"),
    };
    let marked = if plan.is_marked { ", as marked" } else { "" };
    Content {
        title: format!("Remove {entries}{place}{marked}?"),
        warnings: plan.warnings.clone(),
        // Where little can be seen, it is what would go.
        rows: if is_roomy {
            notes.chain(listed).collect()
        } else {
            listed.into_iter().chain(notes).collect()
        },
    }
}

/// The filter, if it chooses files for this removal. What is in the trash is not in the tree.
fn filter_of<'a>(app: &'a App, plan: &Plan) -> Option<&'a Query> {
    match &plan.chosen {
        Chosen::Entries(choice) if choice.whole.len() < choice.nodes.len() => {
            app.model.filter().map(|query| &**query)
        }
        _ => None,
    }
}

fn has_whole_dirs(plan: &Plan) -> bool {
    matches!(&plan.chosen, Chosen::Entries(choice) if !choice.whole.is_empty())
}

fn notes(app: &App, plan: &Plan) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(query) = filter_of(app, plan) {
        let words = app
            .settings
            .look
            .charset
            .escape(query.in_words().as_bytes());
        notes.push(format!("Only files go: those {words}. All else stays."));
        notes.extend(
            plan.targets
                .as_ref()
                .and_then(|targets| spread(app, targets)),
        );
    }
    if app.model.filter().is_some() && has_whole_dirs(plan) {
        notes.push("A rebuildable directory goes whole, whatever the filter hides.".into());
    }
    let mount_points = plan.mount_points.iter().map(|path| Error {
        path: path.clone(),
        cause: mount_point(),
    });
    notes.extend(staying(app, &mount_points.collect::<Vec<_>>()));
    match &plan.survey {
        Some(survey) => notes.extend(findings(app, survey)),
        None => notes.push(format!(
            "Counting what deleting frees: {} so far...",
            plural(plan.counted.load(Relaxed), "item", "items")
        )),
    }
    if plan.answer == Some(Method::Delete) {
        notes.push("Deleting starts after that, unless a warning comes up.".into());
    }
    notes
}

/// The list has the largest files first, so this shows where the small ones lie.
fn spread(app: &App, targets: &Targets) -> Option<String> {
    let tree = app.model.current();
    let describe = |&(dir, files): &(DirId, u64)| {
        let name = if dir == tree.root() {
            "the top".to_owned()
        } else {
            app.settings.look.name(&tree.dir_entry(dir))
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

fn findings(app: &App, survey: &Survey) -> Vec<String> {
    let look = &app.settings.look;
    let mut notes = vec![frees::headline(look, survey)];
    notes.extend(frees::reasons(look, survey));
    if app.measure() == Measure::Apparent && survey.apparent / 2 > survey.on_disk() {
        let apparent = look.units.bytes(survey.apparent);
        notes.push(format!(
            "The apparent size is {apparent}, but the files are sparse or compressed."
        ));
    }
    notes.extend(staying(app, &survey.staying));
    notes
}

fn staying(app: &App, errors: &[Error]) -> Vec<String> {
    let mut notes = Vec::new();
    for error in errors.iter().take(MOST_STAYING) {
        notes.push(format!("This stays: {}.", describe(app, error)));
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

/// The size is that of the scan until the file system has been asked.
fn row(app: &App, plan: &Plan, nodes: &[Node], index: usize) -> (String, String) {
    let tree = app.model.current();
    let look = &app.settings.look;
    let (size, path) = match &plan.chosen {
        Chosen::Trashed(items) => {
            let size = app.trash.as_ref().and_then(|list| list.size(&items[index]));
            (size, facts::trashed(look, &items[index]))
        }
        Chosen::Entries(_) => {
            let entry = tree.entry(nodes[index]);
            let path = facts::path(tree, look, entry.node);
            match entry.dir {
                // The tree has only the size of what the filter lets through.
                Some(_) if tree.filter().is_some() => (None, path + "/"),
                Some(_) => (Some(entry.size(Measure::Disk)), path + "/"),
                // A spare link counts nothing, but the file has a size.
                None => (Some(tree.stat(entry.node).disk), path),
            }
        }
    };
    let surveyed = plan
        .survey
        .as_ref()
        .and_then(|survey| *survey.sizes.get(index)?);
    let size = surveyed.or(size).map(|size| look.units.bytes(size));
    (format!("{:>8}", size.unwrap_or_default()), path)
}

/// Names what is in a directory. Its tile may show only the largest of that, as when a project is
/// nearly all build output.
fn contents(app: &App, node: Node) -> Option<(String, String)> {
    let tree = app.model.current();
    let dir = tree.entry(node).dir?;
    let mut entries: Vec<Entry> = tree.unfiltered_entries(dir).take(MOST_LISTED + 1).collect();
    // Finding the largest of a million would hold up every key.
    if entries.is_empty() || entries.len() > MOST_LISTED {
        return None;
    }
    entries.sort_by_key(|entry| (Reverse(entry.size(Measure::Disk)), entry.name));
    let named = entries.iter().take(MOST_CONTENTS);
    let names: Vec<String> = named.map(|entry| app.settings.look.name(entry)).collect();
    let mut text = format!("with {}", names.join(", "));
    if entries.len() > MOST_CONTENTS {
        text += &format!(" and {} more", entries.len() - MOST_CONTENTS);
    }
    Some((" ".repeat(8), text))
}

pub fn failures(app: &App, method: Method, errors: &[Error]) -> Content {
    let listed = errors.iter().take(MOST_LISTED);
    let mut rows: Vec<_> = listed
        .map(|error| paragraph(describe(app, error)))
        .collect();
    if errors.len() > MOST_LISTED {
        rows.push(paragraph(format!(
            "and {} more",
            count((errors.len() - MOST_LISTED) as u64)
        )));
    }
    let entries = plural(errors.len() as u64, "entry was", "entries were");
    let done = if method == Method::PutBack {
        "put back"
    } else {
        "removed"
    };
    Content {
        title: format!("{entries} not {done}"),
        rows,
        ..Content::default()
    }
}

fn describe(app: &App, error: &Error) -> String {
    let charset = app.settings.look.charset;
    let longest = LONGEST_PATH.min(app.scene.areas.body.area() as usize / 4);
    let path = charset.escape(&facts::place(&error.path));
    format!(
        "{}: {}",
        cut_start(&path, longest, charset),
        cause(&error.cause)
    )
}

pub fn quit_question(app: &App) -> Content {
    if app.model.removal().is_none() {
        return Content {
            title: "Quit?".into(),
            rows: vec![paragraph("y quits, Enter goes on.")],
            ..Content::default()
        };
    }
    let doing = match app.model.removal().map(|removal| removal.method) {
        Some(Method::Trash) => "moving entries to the trash",
        Some(Method::PutBack) => "putting entries back",
        Some(Method::Delete) | None => "deleting",
    };
    let rows = vec![
        paragraph(format!(
            "orthodu is still {doing}. Quitting leaves that half done."
        )),
        paragraph("y stops and quits, Enter goes on."),
    ];
    Content {
        title: "Quit?".into(),
        rows,
        ..Content::default()
    }
}
