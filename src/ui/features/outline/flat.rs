//! The current directory's entries on their own, with all their columns.

use std::ops::Range;

use ratatui::buffer::Buffer;

use super::rows::Row;
use crate::{
    ui::shared::{
        Context,
        draw::{SELECTED, mark_of, scrollbar},
    },
    widgets::{FAINT, PLAIN, Pen, change_columns, row::Columns},
};

pub fn draw(cx: &Context, rows: &[Row], window: &Range<usize>, buffer: &mut Buffer) {
    let tree = cx.tree();
    let scene = &cx.scene;
    let look = cx.look();
    let measure = cx.measure();
    let largest = scene
        .largest
        .map_or(0, |node| tree.entry(node).size(measure));
    // During a scan the largest entry is newer than the total, so it may be the larger one.
    let whole = scene.size.max(largest);
    let columns = Columns {
        look,
        measure,
        order: scene.sorting.order(),
        whole,
        largest,
        with_age: true,
    };

    let area = scrollbar(
        buffer,
        scene.areas.rows,
        window,
        scene.entries,
        look.charset,
    );
    // Each row starts with a space and a cell for the pointer or the mark.
    let room = usize::from(area.width.saturating_sub(2));
    let heads = if scene.change.is_some() {
        Some(change_columns::heads(room, cx.model.is_watching()))
    } else {
        columns.heads(room)
    };
    if let Some(heads) = heads {
        Pen::new(buffer, scene.areas.title)
            .write("  ", PLAIN)
            .write(&heads, FAINT);
    }
    for (row, line) in rows.iter().zip(area.rows()) {
        let entry = tree.entry(row.node);
        let is_selected = cx.highlighted_entry() == Some(row.node);
        let style = if is_selected { SELECTED } else { PLAIN };
        let pointer = if is_selected {
            look.charset.pointer()
        } else {
            " "
        };
        let mut pen = Pen::new(buffer, line);
        pen.write(" ", PLAIN).write(
            mark_of(cx, &entry).map_or(pointer, |mark| mark.sign(look.charset)),
            style,
        );
        columns.write(&mut pen, &entry, row.change, style);
    }
}
