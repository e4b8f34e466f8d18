//! A list of entries from anywhere in the tree.

use ratatui::buffer::Buffer;

use super::{
    Areas,
    list::{SELECTED, scrollbar},
};
use crate::{
    screen::{PLAIN, Pen, STRONG, facts, row::write_name},
    text::{cut_start, plural, width},
    ui::{app::App, panel::Panel},
};

pub fn draw(app: &mut App, buffer: &mut Buffer, areas: &Areas) {
    let App { tree, look, panel: Some(Panel::Errors(picker)), .. } = app else { return };
    let (area, count) = (areas.rows_of_picker(), picker.nodes.len());
    if area != areas.body {
        let title = format!(" {} could not be read", plural(count as u64, "entry", "entries"));
        Pen::new(buffer, areas.body).write(&title, STRONG);
    }
    let window = picker.cursor.window(count, area.height.into());
    for (index, row) in window.clone().zip(scrollbar(buffer, area, &window, count, look.charset).rows()) {
        let (entry, mut pen) = (tree.entry(picker.nodes[index]), Pen::new(buffer, row));
        let (lead, style) = if index == picker.cursor.row { (look.charset.pointer(), SELECTED) } else { (" ", PLAIN) };
        let remark = facts::remark(&entry);
        let room = pen.write(lead, style).room().saturating_sub(remark.as_deref().map_or(0, width) + 2);
        let path = cut_start(&facts::path(tree, look, entry.node), room.max(pen.room() / 2), look.charset);
        write_name(&mut pen, &path, remark, look.charset, style);
    }
}
