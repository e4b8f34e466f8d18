//! The outline beside the map: each row has a size, a bar in the colour of its tile, and a name.

use ratatui::{buffer::Buffer, style::Style};

use super::{SELECTED, mark_sign};
use crate::{
    describe::facts,
    map::Subject,
    text::{age, count},
    tree::Entry,
    ui::state::{App, ListOrder, Row},
    widgets::{
        FAINT, PLAIN, Pen, STRONG, change_columns,
        row::{bar, key_color, size_sign, write_name},
    },
};

const SIZE_WIDTH: usize = 8;
/// The name keeps at least so many cells, however deep it lies.
const SHORTEST_NAME: usize = 12;

pub fn draw(app: &App, buffer: &mut Buffer) {
    let areas = &app.scene.areas;
    let area = areas.entry_rows();
    if app.scene.change.is_some() && area != areas.entries {
        let heads = change_columns::heads(
            usize::from(area.width.saturating_sub(1)),
            app.model.is_watching(),
        );
        Pen::new(buffer, areas.entries)
            .write(" ", PLAIN)
            .write(&heads, FAINT);
    }
    for (row, line) in app.scene.rows.iter().zip(area.rows()) {
        write_row(app, row, &mut Pen::new(buffer, line));
    }
}

fn write_row(app: &App, row: &Row, pen: &mut Pen) {
    let tree = app.tree();
    let look = app.look();
    let entry = tree.entry(row.node);
    let is_entry = row.hidden == 0;
    let is_selected = is_entry && app.highlighted_entry() == Some(row.node);
    let is_in_group = match app.highlighted() {
        Some(Subject::Group(group)) => group.holds(tree, app.measure(), row.node),
        _ => false,
    };
    let style = if is_selected { SELECTED } else { PLAIN };

    let pointer = if is_selected || is_in_group {
        look.charset.pointer()
    } else {
        " "
    };
    pen.write(
        mark_sign(app, &entry)
            .filter(|_| is_entry)
            .unwrap_or(pointer),
        STRONG,
    );
    let room = pen.room();
    let bar_width = (room / 4).saturating_sub(1).clamp(5, 12);
    match row.change {
        Some(change) if is_entry => change_columns::write_figures(pen, &look, change, style),
        Some(_) => {
            _ = pen.write(
                &" ".repeat(
                    change_columns::heads(room, app.model.is_watching()).len() - " name".len(),
                ),
                style,
            )
        }
        None if is_entry => write_figures(
            app,
            &entry,
            bar_width,
            pen,
            if is_selected { STRONG } else { PLAIN },
        ),
        None => _ = pen.write(&" ".repeat(SIZE_WIDTH + bar_width + 1), style),
    }

    let guides = row.depth.min(pen.room().saturating_sub(SHORTEST_NAME + 1));
    pen.write(&look.charset.pick("│", "|").repeat(guides), FAINT);
    pen.write(" ", style);
    if !is_entry {
        pen.write(&format!("+{} more", count(row.hidden as u64)), FAINT);
        return;
    }
    let name_style = if is_selected {
        style
    } else if row.is_on_way || is_in_group {
        STRONG
    } else {
        PLAIN
    };
    write_name(
        pen,
        &look.name(&entry),
        facts::remark(&entry),
        look.charset,
        name_style,
    );
}

/// The size, and a bar that the largest entry of the map would fill. A list that is ordered by age
/// or items shows those instead.
fn write_figures(app: &App, entry: &Entry, bar_width: usize, pen: &mut Pen, style: Style) {
    let look = app.look();
    let size = entry.size(app.measure());
    let figure = match app.scene.sorting.by {
        ListOrder::Size | ListOrder::Name => look.amount(size, app.measure()),
        ListOrder::Items => count(entry.items()),
        ListOrder::Age => entry
            .newest()
            .map(age)
            .unwrap_or_default()
            .replace("months", "mo."),
    };
    let sign = size_sign(entry);
    pen.write(&format!("{figure:>SIZE_WIDTH$}{sign}"), style);

    let scene = &app.scene;
    let color = key_color(app.tree(), &scene.map, &scene.coloring, &look, entry.node);
    let largest = scene
        .largest
        .map_or(0, |node| app.tree().entry(node).size(app.measure()));
    let bar = bar(size, largest, bar_width, look.charset);
    pen.write(&format!("{bar:bar_width$}"), PLAIN.fg(color));
}
