//! What is in the trash: size, date and where it came from.

use std::os::unix::ffi::OsStrExt;

use ratatui::{buffer::Buffer, layout::Rect};

use super::{SELECTED, scrollbar};
use crate::{
    describe::facts,
    style::Mark,
    text::{count, cut_start, plural, width},
    ui::state::{App, TrashList},
    widgets::{FAINT, PLAIN, Pen, STRONG, faint},
};

/// A narrower list has no room for the dates.
const WITH_DATES: u16 = 50;

pub fn draw(app: &App, list: &TrashList, buffer: &mut Buffer) {
    let areas = &app.scene.areas;
    let window = &app.scene.window;
    if areas.trash_rows() != areas.body {
        write_title(app, list, Pen::new(buffer, areas.body));
    }
    let charset = app.settings.look.charset;
    let rows = scrollbar::draw(
        buffer,
        areas.trash_rows(),
        window,
        list.items().len(),
        charset,
    );
    for (index, row) in window.clone().zip(rows.rows()) {
        draw_item(app, list, index, buffer, row);
    }
}

fn write_title(app: &App, list: &TrashList, mut pen: Pen) {
    let look = &app.settings.look;
    let mut facts = Vec::new();
    if !list.items().is_empty() {
        facts.push(plural(list.items().len() as u64, "entry", "entries"));
        facts.push(
            list.total
                .map_or("measuring".into(), |total| look.units.bytes(total)),
        );
    } else if !list.is_waiting() {
        facts.push("empty".into());
    }
    if list.marks() > 0 {
        facts.push(format!("{} marked", count(list.marks() as u64)));
    }
    pen.write(" Trash  ", STRONG)
        .write(&facts.join(look.charset.separator()), FAINT);
}

fn draw_item(app: &App, list: &TrashList, index: usize, buffer: &mut Buffer, row: Rect) {
    let look = &app.settings.look;
    let item = &list.items()[index];
    let is_current = index == list.cursor.row;
    let style = if is_current { SELECTED } else { PLAIN };
    let pointer = if is_current {
        look.charset.pointer()
    } else {
        " "
    };
    let mark = if list.is_marked(index) {
        Mark::Marked.sign(look.charset)
    } else {
        " "
    };
    let size = list.size(item).map(|size| look.units.bytes(size));

    let mut pen = Pen::new(buffer, row);
    pen.write(
        &format!("{pointer}{mark}{:>8}  ", size.unwrap_or_default()),
        style,
    );
    if row.width >= WITH_DATES {
        let date = item
            .date
            .map(|date| date.strftime("%Y-%m-%d %H:%M").to_string());
        pen.write(&format!("{:16}  ", date.unwrap_or_default()), faint(style));
    }
    if item.origin.is_none() {
        pen.write_right("  origin unknown", faint(style));
    }
    pen.write(
        &cut_start(&facts::trashed(look, item), pen.room(), look.charset),
        style,
    );
    pen.write(&" ".repeat(pen.room()), style);
}

/// The status line: where the highlighted item came from, and which trash it is in.
pub fn write_status(app: &App, list: &TrashList, mut pen: Pen) {
    let charset = app.settings.look.charset;
    let Some(item) = list.current() else {
        return;
    };
    pen.write(
        &cut_start(
            &facts::trashed(&app.settings.look, item),
            pen.room(),
            charset,
        ),
        STRONG,
    );
    let trash = facts::place(item.trash.dir.as_os_str().as_bytes());
    let trash = format!("  in {}", charset.escape(&trash));
    if width(&trash) <= pen.room() {
        pen.write(&trash, FAINT);
    }
}
