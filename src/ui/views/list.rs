//! The list of the current directory's entries.

use std::ops::Range;

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use crate::{
    map::paint::Marked,
    screen::{
        FAINT, PLAIN, Pen, change,
        row::{Columns, key_color},
    },
    text::Charset,
    ui::state::{App, Areas, Shown},
};

pub const SELECTED: Style = Style::new().reversed().bold();

pub fn draw(app: &mut App, buffer: &mut Buffer, areas: &Areas) {
    let App { tree, browser, .. } = app;
    let (area, count) = (areas.rows_of_list(), browser.shown.rows.len());
    let window = browser.cursor.window(count, area.height.into());
    let nodes = browser.shown.rows.get(tree, window.clone());
    let App {
        tree,
        browser,
        look,
        marks,
        ..
    } = &*app;
    let Shown {
        map,
        coloring,
        size,
        largest,
        ..
    } = &browser.shown;
    let (measure, order) = (browser.measure, browser.list_order());
    let largest = largest.map_or(0, |node| tree.entry(node).size(measure));
    let columns = Columns {
        look: *look,
        measure,
        order,
        whole: (*size).max(largest),
        largest,
        with_age: true,
    };
    let (selected, tile) = (browser.selected_entry(tree), browser.selected_tile(tree));

    let marked = Marked::new(tree, &marks.nodes);
    let rows = scrollbar(buffer, area, &window, count, look.charset);
    let comparison = app.finished_comparison();
    let changes = comparison.map(|comparison| comparison.changes(tree, &nodes));
    let room = usize::from(rows.width.saturating_sub(2));
    let heads = comparison
        .map(|_| change::heads(room))
        .or_else(|| columns.heads(room));
    if let Some(heads) = heads.filter(|_| area != areas.list) {
        Pen::new(buffer, areas.list)
            .write("  ", PLAIN)
            .write(&heads, FAINT);
    }
    for ((index, node), row) in nodes.into_iter().enumerate().zip(rows.rows()) {
        let mut pen = Pen::new(buffer, row);
        pen.write(
            " ",
            Style::new().bg(key_color(tree, map, coloring, look, node)),
        );
        // All members of a selected group get the pointer.
        let is_current = selected.map_or_else(
            || map.tile_of(tree, node) == tile,
            |selected| selected == node,
        );
        let style = if selected == Some(node) {
            SELECTED
        } else {
            PLAIN
        };
        let lead = marked
            .sign(&tree.entry(node), look.charset)
            .or(is_current.then(|| look.charset.pointer()))
            .unwrap_or(" ");
        columns.write(
            pen.write(lead, style),
            &tree.entry(node),
            changes.as_ref().map(|changes| changes[index]),
            style,
        );
    }
}

/// Shows in the last column which part of a list is in view, and returns the other columns.
pub fn scrollbar(
    buffer: &mut Buffer,
    area: Rect,
    window: &Range<usize>,
    rows: usize,
    charset: Charset,
) -> Rect {
    if window.len() < rows && !area.is_empty() {
        let height = usize::from(area.height);
        let length = (height * height / rows).max(1);
        let start = ((height - length) * window.start).div_ceil(rows - window.len());
        for y in (area.y..).skip(start).take(length) {
            buffer[(area.right() - 1, y)]
                .set_char(charset.pick('▐', '|'))
                .set_style(FAINT);
        }
    }
    Rect {
        width: area.width.saturating_sub(1),
        ..area
    }
}
