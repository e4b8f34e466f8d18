//! A list of entries from anywhere in the tree.

use ratatui::{buffer::Buffer, layout::Rect};

use super::{clear, list_entry, query_line, scrollbar};
use crate::{
    text::{count, percent, plural, width},
    ui::state::{App, Focus, List, Topic},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

pub fn draw(app: &App, list: &List, buffer: &mut Buffer) {
    let areas = &app.scene.areas;
    let entries = list.answer.rows();
    let area = areas.list(entries);
    let rows = areas.list_rows(entries);
    clear(buffer, area);
    if rows != area {
        write_title(app, list, Pen::new(buffer, area));
    }
    let rows = scrollbar::draw(
        buffer,
        rows,
        &app.scene.window,
        entries,
        app.settings.look.charset,
    );
    let lines = areas.lines_per_list_entry();
    for (index, y) in app
        .scene
        .window
        .clone()
        .zip((rows.y..).step_by(lines.into()))
    {
        list_entry::draw(
            app,
            list,
            index,
            buffer,
            Rect {
                y,
                height: lines,
                ..rows
            },
        );
    }
}

fn write_title(app: &App, list: &List, mut pen: Pen) {
    let look = app.look();
    let listed = list.answer.nodes.len() as u64;
    let total = |size| {
        format!(
            "{}{}",
            look.charset.separator(),
            look.amount(size, list.topic.measure(app.measure()))
        )
    };
    let title = match list.topic {
        Topic::Errors => "Could not be read".into(),
        Topic::Marks => "Marked".into(),
        Topic::Largest => "Largest files".into(),
        Topic::Rebuildable => "Rebuildable".into(),
        Topic::Duplicates => "Duplicates".into(),
        Topic::Find => "Find: ".to_owned(),
    };
    let summary = match (list.topic, &list.answer.finding) {
        (Topic::Find, None) if list.query.text().is_empty() => {
            "a name, a glob, size>10M, age>1y, owner:root".into()
        }
        (Topic::Find, Some(finding)) => {
            let mut summary = plural(finding.count, "match", "matches");
            if let Some(verb) = look.facet.verb() {
                summary += &format!(" among what {verb}");
            }
            summary += &total(finding.total);
            if finding.count > listed {
                summary += &format!(", largest {} listed", count(listed));
            }
            summary
        }
        (Topic::Find, None) => String::new(),
        (Topic::Duplicates, _) => duplicates_summary(app, list),
        (_, _) if list.is_waiting => String::new(),
        (Topic::Errors | Topic::Marks, _) => plural(listed, "entry", "entries"),
        (Topic::Largest, _) => plural(listed, "file", "files") + &total(list.answer.total),
        (Topic::Rebuildable, _) => rebuildable_summary(app, list),
    };
    pen.write(" ", PLAIN).write(&title, STRONG);
    if list.topic == Topic::Find {
        query_line::write(
            &mut pen,
            &list.query,
            matches!(app.focus, Focus::Query),
            look.charset,
        );
        pen.write(" ", PLAIN);
    } else {
        pen.write("  ", PLAIN);
    }
    // A narrow list leaves out the last part of the summary, rather than cut a number.
    let parts = summary
        .match_indices([',', '·'])
        .map(|(at, _)| &summary[..at])
        .filter(|part| !part.ends_with(char::is_numeric));
    let fitting = parts
        .chain([summary.as_str()])
        .rfind(|part| width(part) <= pen.room());
    pen.write(fitting.unwrap_or_default(), FAINT);
}

fn rebuildable_summary(app: &App, list: &List) -> String {
    let look = app.look();
    let part = |is_safe: bool, words: &str| {
        let rows = list.answer.rebuildable.iter();
        let sizes = rows
            .filter(|row| row.verdict.is_safe() == is_safe)
            .map(|row| row.size);
        let total = sizes.reduce(u64::saturating_add)?;
        Some(format!("{} {words}", look.amount(total, app.measure())))
    };
    let parts = [part(true, "safe"), part(false, "to look at first")];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    if parts.is_empty() {
        return "none".to_owned();
    }
    parts.join(look.charset.separator())
}

fn duplicates_summary(app: &App, list: &List) -> String {
    let look = &app.settings.look;
    let separator = look.charset.separator();
    let Some(found) = app.duplicates.found() else {
        if !app.model.current().is_finished() {
            return "after the scan".into();
        }
        let progress = &app.duplicates.progress;
        let read = progress.read();
        let share = percent(read, progress.to_read().max(read));
        return format!(
            "comparing, {share}{separator}{} read",
            look.units.bytes(read)
        );
    };
    let rows = &list.answer.duplicates;
    let mut summary = if list.is_waiting {
        return String::new();
    } else if rows.sets == 0 {
        "none".to_owned()
    } else {
        let wasted = look.units.bytes(rows.wasted);
        format!(
            "{} safe{separator}{wasted} wasted{separator}{}",
            look.units.bytes(rows.safe),
            plural(rows.sets, "set", "sets")
        )
    };
    if !found.unreadable.is_empty() {
        summary += &format!(
            "{separator}{} unreadable",
            count(found.unreadable.len() as u64)
        );
    }
    summary
}
