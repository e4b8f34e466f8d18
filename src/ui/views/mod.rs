//! Draws a frame from the state. Each part of the screen has a file.

mod details;
pub mod header;
mod help;
mod hints;
mod list;
mod page;
mod picker;
mod removal;
mod status;

use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};

use super::{app::App, panel::Page};
use crate::{
    cli::View,
    map::paint::Painting,
    screen::{PLAIN, Pen, change, legend},
    text::cut_end,
};

/// From this width the list stands beside the map.
const WITH_LIST: u16 = 100;

/// Where the parts of the screen are. Any may be empty.
#[derive(Clone, Copy)]
pub struct Areas {
    pub header: Rect,
    /// Map and list together.
    pub body: Rect,
    pub map: Rect,
    pub list: Rect,
    pub legend: Rect,
    pub status: Rect,
    pub hints: Rect,
    has_heads: bool,
}

impl Areas {
    pub fn new(Size { width, height }: Size, view: View, has_picker: bool, has_legend: bool) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let [header, status, hints] = [2, 3, 5].map(|needed| u16::from(height >= needed));
        let row = |y, height| Rect::new(0, y, width, height);
        let body = row(header, height - header - status - hints);
        let legend = if has_legend && view != View::List && body.height > 8 { legend::height(width) } else { 0 };
        let both = Rect { height: body.height - legend, ..body };
        let beside =
            |list: u16| (Rect { width: width - list, ..both }, Rect { x: width - list + 1, width: list - 1, ..both });
        let (map, list) = match view {
            View::List => (Rect::ZERO, both),
            // Paths need more room than names.
            _ if has_picker && width >= 130 => beside((width * 2 / 5).min(80)),
            _ if has_picker && both.height < 16 => (Rect::ZERO, both),
            _ if has_picker => (row(both.y, both.height / 2), row(both.y + both.height / 2, both.height.div_ceil(2))),
            View::Both if width >= WITH_LIST => beside((width / 4).clamp(32, 48)),
            _ => (both, Rect::ZERO),
        };
        Areas {
            header: row(0, header),
            body,
            has_heads: has_picker,
            map,
            list,
            legend: row(both.bottom(), legend),
            status: row(body.bottom(), status),
            hints: row(body.bottom() + status, hints),
        }
    }

    /// A list on its own has a row of column heads.
    pub fn rows_of_list(&self) -> Rect {
        if self.map.is_empty() || self.has_heads { below_first_row(self.list) } else { self.list }
    }

    pub fn rows_of_picker(&self) -> Rect {
        below_first_row(self.list)
    }
}

fn below_first_row(area: Rect) -> Rect {
    let skipped = u16::from(area.height > 3);
    Rect { y: area.y + skipped, height: area.height - skipped, ..area }
}

pub fn draw(app: &mut App, buffer: &mut Buffer) {
    let areas = app.areas();
    header::draw(app, Pen::new(buffer, areas.header));
    status::draw(app, Pen::new(buffer, areas.status));
    hints::draw(app, Pen::new(buffer, areas.hints));
    draw_body(app, buffer, &areas);
    let content = match &app.dialog {
        None => return,
        Some((Page::Help, _)) => help::content(app),
        Some((Page::Details, _)) => details::content(app),
        Some((Page::Remove(plan), _)) => removal::dialog(app, plan),
        Some((Page::Failures(failures), _)) => removal::failures(app, failures),
    };
    if let Some((_, scroll)) = &mut app.dialog {
        page::draw(&content, scroll, app.look.charset, buffer, areas.body);
    }
}

fn draw_body(app: &mut App, buffer: &mut Buffer, areas: &Areas) {
    let App { tree, browser, look, .. } = &*app;
    if let Some(statement) =
        change::statement(look, app.comparison.as_ref(), tree, browser.scope.dir).filter(|_| app.panel.is_none())
    {
        let statement = cut_end(&statement, areas.body.width.into(), look.charset);
        let indent = (areas.body.width - crate::text::width(&statement) as u16) / 2;
        let row = Rect::new(indent, areas.body.y + areas.body.height / 3, areas.body.width, 1);
        Pen::new(buffer, row).write(&statement, PLAIN);
        return;
    }
    if !areas.map.is_empty() {
        let (map, tints, selected) =
            (&browser.shown.map, &browser.shown.tints, browser.selected_tile(tree).filter(|_| app.panel.is_none()));
        Painting { tree, map, tints, look: *look, selected, marks: &app.marks.nodes }
            .paint(buffer, areas.map.as_position());
        legend::draw(&tints.legend, look, browser.measure, buffer, areas.legend);
    }
    if app.panel.is_some() {
        picker::draw(app, buffer, areas);
    } else if !areas.list.is_empty() {
        list::draw(app, buffer, areas);
    }
}
