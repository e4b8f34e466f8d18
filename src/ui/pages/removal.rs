//! The questions around a removal, and what could not be removed.

use super::{Content, paragraph};
use crate::{
    remove::{Estimate, Method},
    screen::facts,
    text::{count, cut_start, plural},
    tree::{Measure, Node},
    ui::state::{App, Plan},
};

/// Nobody reads a longer list, and making it would hold up every key.
const MOST_LISTED: usize = 300;
/// A longer path is cut at its start, so that the cause after it stays in view.
const LONGEST_PATH: usize = 140;

pub fn question(app: &App, plan: &Plan) -> Content {
    let Some(nodes) = &plan.nodes else {
        return Content {
            title: "Remove?".into(),
            rows: vec![paragraph("Listing what would go...")],
        };
    };
    let mut notes = match &plan.estimate {
        Some(estimate) => notes(app, estimate),
        None => vec!["Counting what deleting frees...".to_owned()],
    };
    let body = app.scene.areas.body;
    let is_roomy = body.height >= 12 && body.width >= 60;
    if is_roomy {
        notes.push("The trash frees nothing until it is emptied.".into());
        notes.push("t moves to the trash, y deletes for good, Enter cancels.".into());
        notes.push(String::new());
    }
    let notes = notes.into_iter().map(paragraph);
    let mut listed: Vec<_> = nodes
        .iter()
        .take(MOST_LISTED)
        .map(|&node| row(app, node))
        .collect();
    if nodes.len() > MOST_LISTED {
        listed.push(paragraph(format!(
            "and {} more, none of them larger",
            count((nodes.len() - MOST_LISTED) as u64)
        )));
    }
    let marked = if plan.is_marked { ", as marked" } else { "" };
    Content {
        title: format!(
            "Remove {}{marked}?",
            plural(nodes.len() as u64, "entry", "entries")
        ),
        // Where little can be seen, it is what would go.
        rows: if is_roomy {
            notes.chain(listed).collect()
        } else {
            listed.into_iter().chain(notes).collect()
        },
    }
}

fn notes(app: &App, estimate: &Estimate) -> Vec<String> {
    let units = app.settings.look.units;
    let at_least = if estimate.has_unseen { "at least " } else { "" };
    let items = plural(estimate.items, "item", "items");
    let mut notes = Vec::new();
    if estimate.frees == 0 && !estimate.has_unseen {
        notes.push(format!("Deleting {items} frees nothing."));
    } else {
        notes.push(format!(
            "Deleting {at_least}{items} frees {at_least}{}.",
            units.bytes(estimate.frees)
        ));
    }
    if estimate.linked_elsewhere > 0 {
        notes.push(format!(
            "{} stays in use, through hard links elsewhere.",
            units.bytes(estimate.linked_elsewhere)
        ));
    }
    let on_disk = estimate.frees.saturating_add(estimate.linked_elsewhere);
    if app.measure() == Measure::Apparent && estimate.apparent / 2 > on_disk {
        let apparent = units.bytes(estimate.apparent);
        notes.push(format!(
            "The apparent size is {apparent}, but the files are sparse or compressed."
        ));
    }
    if estimate.has_unseen {
        notes.push(
            "Warning: entries that were excluded, unreadable or not yet scanned go too.".into(),
        );
    }
    notes
}

fn row(app: &App, node: Node) -> (String, String) {
    let tree = app.model.current();
    let look = &app.settings.look;
    let entry = tree.entry(node);
    let path = facts::path(tree, look, node);
    if entry.dir.is_some() {
        (
            format!("{:>8}", look.size(&entry, Measure::Disk)),
            path + "/",
        )
    } else {
        // A spare link counts nothing, but the file has a size.
        (
            format!("{:>8}", look.units.bytes(tree.stat(node).disk)),
            path,
        )
    }
}

pub fn failures(app: &App, failures: &[(Vec<u8>, String)]) -> Content {
    let charset = app.settings.look.charset;
    let body = app.scene.areas.body;
    let longest = LONGEST_PATH.min(body.area() as usize / 4);
    let row = |(path, cause): &(Vec<u8>, String)| {
        paragraph(format!(
            "{}: {cause}",
            cut_start(&charset.escape(path), longest, charset)
        ))
    };
    let mut rows: Vec<_> = failures.iter().take(MOST_LISTED).map(row).collect();
    if failures.len() > MOST_LISTED {
        rows.push(paragraph(format!(
            "and {} more",
            count((failures.len() - MOST_LISTED) as u64)
        )));
    }
    Content {
        title: format!(
            "{} not removed",
            plural(failures.len() as u64, "entry was", "entries were")
        ),
        rows,
    }
}

pub fn quit_question(app: &App) -> Content {
    let is_trash = app
        .model
        .removal()
        .is_some_and(|removal| removal.method == Method::Trash);
    let doing = if is_trash {
        "moving entries to the trash"
    } else {
        "deleting"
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
    }
}
