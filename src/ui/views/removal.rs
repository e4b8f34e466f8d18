//! The remove dialog, and what could not be removed.

use super::dialog::Content;
use crate::{remove::Plan, screen::facts, text::plural, tree::Measure, ui::state::App};

pub fn dialog(app: &App, plan: &Plan) -> Content {
    let App { tree, look, .. } = app;
    let (at_least, items) = (
        if plan.has_unseen { "at least " } else { "" },
        plural(plan.items, "item", "items"),
    );
    let mut notes = vec![match plan.frees {
        0 if !plan.has_unseen => format!("Deleting {items} frees nothing."),
        frees => format!(
            "Deleting {at_least}{items} frees {at_least}{}.",
            look.units.bytes(frees)
        ),
    }];
    let linked = look.units.bytes(plan.linked_elsewhere);
    notes.extend(
        (plan.linked_elsewhere > 0)
            .then(|| format!("{linked} stays in use, through hard links elsewhere.")),
    );
    let length = plan.nodes.iter().fold(0, |sum: u64, &node| {
        sum.saturating_add(tree.entry(node).totals.apparent)
    });
    if app.browser.measure == Measure::Apparent
        && length / 2 > plan.frees.saturating_add(plan.linked_elsewhere)
    {
        notes.push(format!(
            "The apparent size is {}, but the files are sparse or compressed.",
            look.units.bytes(length)
        ));
    }
    notes.extend(plan.has_unseen.then(|| {
        "Warning: entries that were excluded, unreadable or not yet scanned go too.".into()
    }));
    let is_roomy = app.areas().body.height >= 12 && app.areas().body.width >= 60;
    if is_roomy {
        notes.push("The trash frees nothing until it is emptied.".into());
        notes.extend([
            "t moves to the trash, y deletes for good, Enter cancels.".into(),
            String::new(),
        ]);
    }
    let rows = plan.nodes.iter().map(|&node| {
        let entry = tree.entry(node);
        let size = if entry.dir.is_some() {
            look.size(&entry, Measure::Disk)
        } else {
            look.units.bytes(tree.stat(node).disk)
        };
        (
            format!("{size:>8}"),
            facts::path(tree, look, node) + if entry.dir.is_some() { "/" } else { "" },
        )
    });
    let marked = if app.marks.nodes.is_empty() {
        ""
    } else {
        ", as marked"
    };
    let title = format!(
        "Remove {}{marked}?",
        plural(plan.nodes.len() as u64, "entry", "entries")
    );
    let notes = notes.into_iter().map(|note| (String::new(), note));
    // Where little can be seen, it is what would go.
    Content {
        title,
        rows: if is_roomy {
            notes.chain(rows).collect()
        } else {
            rows.chain(notes).collect()
        },
    }
}

pub fn failures(app: &App, failures: &[(Vec<u8>, String)]) -> Content {
    let rows = failures.iter().map(|(path, cause)| {
        (
            String::new(),
            format!("{}: {cause}", app.look.charset.escape(path)),
        )
    });
    Content {
        title: format!(
            "{} not removed",
            plural(failures.len() as u64, "entry was", "entries were")
        ),
        rows: rows.collect(),
    }
}
