//! The outline beside the map: size, share, the tile's colour and the name of each row.

use ratatui::{
    buffer::Buffer,
    style::{Color, Style},
};

use super::{SELECTED, mark_sign};
use crate::{
    describe::facts,
    map::Subject,
    style::Role,
    text::{Charset, age, count},
    tree::Entry,
    ui::state::{App, ListOrder, Row},
    widgets::{
        FAINT, PLAIN, Pen, STRONG, change_columns, faint,
        row::{size_sign, write_name},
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
    let scene = &app.scene;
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
        style,
    );
    let room = pen.room();
    let bar_width = if room >= 34 { 4 } else { 3 };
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
        None if is_entry => write_figures(app, &entry, bar_width, pen, style),
        None => _ = pen.write(&" ".repeat(SIZE_WIDTH + bar_width + 2), style),
    }

    let guides = row.depth.min(pen.room().saturating_sub(SHORTEST_NAME + 1));
    pen.write(&look.charset.pick("│", "|").repeat(guides), faint(style));
    let own_tile = scene
        .map
        .tile_of(tree, row.node)
        .filter(|&tile| scene.map.tiles[tile].subject == Subject::Entry(row.node));
    let color = own_tile
        .filter(|_| is_entry)
        .map(|tile| scene.coloring.tiles[tile]);
    match color
        .map(|color| look.key_color(color.tint, color.role))
        .filter(|&key| key != Color::Reset)
    {
        Some(key) if look.charset == Charset::Unicode && !is_selected => {
            pen.write("▋", Style::new().fg(key))
        }
        Some(key) => pen.write(" ", Style::new().bg(key)),
        None => pen.write(" ", style),
    };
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

/// The size, and a bar for the share of the map. A list that is ordered by age or items shows those
/// instead.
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

    let tile = app.scene.map.tile_of(app.tree(), entry.node);
    let color = tile.map(|tile| {
        look.swatch(app.scene.coloring.tiles[tile].tint, Role::Bar(1))
            .line
    });
    let bar_style = if style == PLAIN {
        style.fg(color.unwrap_or_default())
    } else {
        style
    };
    let share = size as f64 / app.scene.size.max(size).max(1) as f64;
    pen.write(
        &format!("{:bar_width$} ", bar(share, bar_width, look.charset)),
        bar_style,
    );
}

/// In eighths of a cell where the font has them.
fn bar(share: f64, cells: usize, charset: Charset) -> String {
    const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    const IN_ASCII: [&str; 8] = ["", ".", ".", "-", "-", "-", "=", "="];
    let eighths = (8.0 * cells as f64 * share).round() as usize;
    charset.pick("█", "#").repeat(eighths / 8) + charset.pick(EIGHTHS, IN_ASCII)[eighths % 8]
}
