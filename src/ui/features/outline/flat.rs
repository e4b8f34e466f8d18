//! The current directory's entries on their own, with all their columns.

use ratatui::buffer::Buffer;

use super::{SELECTED, mark_sign, scrollbar};
use crate::{
    ui::state::App,
    widgets::{FAINT, PLAIN, Pen, change_columns, row::Columns},
};

pub fn draw(app: &App, buffer: &mut Buffer) {
    let tree = app.tree();
    let scene = &app.scene;
    let look = app.look();
    let measure = app.measure();
    let largest = scene
        .largest
        .map_or(0, |node| tree.entry(node).size(measure));
    // During a scan the largest entry is newer than the total.
    let whole = scene.size.max(largest);
    let columns = Columns {
        look,
        measure,
        order: scene.sorting.order(),
        whole,
        largest,
        with_age: true,
    };

    let area = scene.areas.entry_rows();
    let rows = scrollbar::draw(buffer, area, &scene.window, scene.entries, look.charset);
    let room = usize::from(rows.width.saturating_sub(2));
    let heads = if scene.change.is_some() {
        Some(change_columns::heads(room, app.model.is_watching()))
    } else {
        columns.heads(room)
    };
    if let Some(heads) = heads.filter(|_| area != scene.areas.entries) {
        Pen::new(buffer, scene.areas.entries)
            .write("  ", PLAIN)
            .write(&heads, FAINT);
    }
    for (row, line) in scene.rows.iter().zip(rows.rows()) {
        let entry = tree.entry(row.node);
        let is_selected = app.highlighted_entry() == Some(row.node);
        let style = if is_selected { SELECTED } else { PLAIN };
        let pointer = if is_selected {
            look.charset.pointer()
        } else {
            " "
        };
        let mut pen = Pen::new(buffer, line);
        pen.write(" ", PLAIN)
            .write(mark_sign(app, &entry).unwrap_or(pointer), style);
        columns.write(&mut pen, &entry, row.change, style);
    }
}
