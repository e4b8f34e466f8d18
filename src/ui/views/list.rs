//! A list of entries from anywhere in the tree.

use ratatui::{buffer::Buffer, layout::Rect};

use super::{SELECTED, clear, mark_sign, scrollbar};
use crate::{
    screen::{FAINT, PLAIN, Pen, STRONG, facts, faint},
    text::{count, cut_name, cut_start, plural, width},
    ui::state::{App, Focus, List, Topic},
};

/// A remark is left out where the path would get fewer cells.
const SHORTEST_PATH: usize = 12;

/// After the pointer, the mark and the size.
const NAME_COLUMN: usize = 11;

pub fn draw(app: &App, list: &List, buffer: &mut Buffer) {
    let areas = &app.scene.areas;
    let entries = list.answer.nodes.len();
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
        draw_entry(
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
        Topic::Find => format!("Find: {}", look.charset.escape(list.query.as_bytes())),
    };
    let summary = match (list.topic, &list.answer.finding) {
        (Topic::Find, None) if list.query.is_empty() => "part of a name, or a glob".into(),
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
        (_, _) if list.is_waiting => String::new(),
        (Topic::Errors | Topic::Marks, _) => plural(listed, "entry", "entries"),
        (Topic::Largest, _) => plural(listed, "file", "files") + &total(list.answer.total),
        (Topic::Rebuildable, _) => {
            plural(listed, "directory", "directories") + &total(list.answer.total)
        }
    };
    let caret = if matches!(app.focus, Focus::Query) {
        SELECTED
    } else {
        PLAIN
    };
    let title = cut_start(&title, pen.room().saturating_sub(2), look.charset);
    pen.write(" ", PLAIN)
        .write(&title, STRONG)
        .write(" ", caret)
        .write(" ", PLAIN);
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

/// On two lines, the directory and the remark stand below the name.
fn draw_entry(app: &App, list: &List, index: usize, buffer: &mut Buffer, area: Rect) {
    let tree = app.tree();
    let look = &app.look();
    let entry = tree.entry(list.answer.nodes[index]);
    let is_current = index == list.cursor.row;
    let style = if is_current && !matches!(app.focus, Focus::Query) {
        SELECTED
    } else {
        PLAIN
    };
    let way = facts::way(tree, look, app.base(), entry.node);
    let remark = list
        .answer
        .evidence
        .get(index)
        .cloned()
        .or_else(|| facts::remark(&entry));

    let mut pen = Pen::new(buffer, area);
    pen.write(
        if is_current {
            look.charset.pointer()
        } else {
            " "
        },
        style,
    );
    pen.write(mark_sign(app, &entry).unwrap_or(" "), style);
    pen.write(
        &format!(
            "{:>8} ",
            look.size(&entry, list.topic.measure(app.measure()))
        ),
        style,
    );
    let mut path = way.clone() + &look.name(&entry);
    let mut path_style = style;
    if area.height > 1 {
        pen.write(
            &cut_name(&look.name(&entry), pen.room(), look.charset),
            style.bold(),
        );
        pen.write(&" ".repeat(pen.room()), style);
        pen = Pen::new(
            buffer,
            Rect {
                y: area.y + 1,
                ..area
            },
        );
        // It starts below the name, or as near to that as leaves it whole.
        let needed = width(&way) + remark.as_deref().map_or(0, |remark| width(remark) + 2);
        pen.write(
            &" ".repeat(pen.room().saturating_sub(needed).clamp(4, NAME_COLUMN)),
            style,
        );
        path = way;
        path_style = faint(style).not_bold();
    }
    if let Some(remark) = remark.filter(|remark| width(remark) + 2 + SHORTEST_PATH <= pen.room()) {
        pen.write_right(&format!("  {remark}"), faint(style));
    }
    pen.write(&cut_start(&path, pen.room(), look.charset), path_style);
    pen.write(&" ".repeat(pen.room()), style);
}
