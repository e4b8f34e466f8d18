//! Draws a frame from the state. Each part of the screen has a file.

mod details;
pub mod header;
mod help;
mod hints;
mod list;
mod page;
mod picker;
mod status;

use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};

use super::{
    app::App,
    panel::{Page, Panel},
};
use crate::{
    cli::View,
    map::paint::Painting,
    screen::{PLAIN, Pen, facts},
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
    pub status: Rect,
    pub hints: Rect,
}

impl Areas {
    pub fn new(Size { width, height }: Size, view: View) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let [header, status, hints] = [2, 3, 5].map(|needed| u16::from(height >= needed));
        let row = |y, height| Rect::new(0, y, width, height);
        let body = row(header, height - header - status - hints);
        let map_width = match view {
            View::List => 0,
            View::Both if width >= WITH_LIST => width - (width / 4).clamp(32, 48),
            _ => width,
        };
        let gap = u16::from(0 < map_width && map_width < width);
        Areas {
            header: row(0, header),
            body,
            map: Rect { width: map_width, ..body },
            list: Rect { x: map_width + gap, width: width - map_width - gap, ..body },
            status: row(body.bottom(), status),
            hints: row(body.bottom() + status, hints),
        }
    }

    /// A list on its own has a row of column heads.
    pub fn rows_of_list(&self) -> Rect {
        if self.map.is_empty() { below_first_row(self.list) } else { self.list }
    }

    pub fn rows_of_picker(&self) -> Rect {
        below_first_row(self.body)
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
    match app.panel {
        Some(Panel::Errors(_)) => picker::draw(app, buffer, &areas),
        Some(Panel::Page(page, _)) => {
            draw_body(app, buffer, &areas);
            let content = if page == Page::Help { help::content(app) } else { details::content(app) };
            if let Some(Panel::Page(_, scroll)) = &mut app.panel {
                page::draw(&content, scroll, app.look.charset, buffer, areas.body);
            }
        }
        None => draw_body(app, buffer, &areas),
    }
}

fn draw_body(app: &mut App, buffer: &mut Buffer, areas: &Areas) {
    let App { tree, browser, look, .. } = &*app;
    if let Some(statement) = facts::statement(tree, look, browser.scope.dir) {
        let statement = cut_end(&statement, areas.body.width.into(), look.charset);
        let indent = (areas.body.width - crate::text::width(&statement) as u16) / 2;
        let row = Rect::new(indent, areas.body.y + areas.body.height / 3, areas.body.width, 1);
        Pen::new(buffer, row).write(&statement, PLAIN);
        return;
    }
    if !areas.map.is_empty() {
        let (map, tints, selected) = (&browser.shown.map, &browser.shown.tints, browser.selected_tile(tree));
        Painting { tree, map, tints, look: *look, selected }.paint(buffer, areas.map.as_position());
    }
    if !areas.list.is_empty() {
        list::draw(app, buffer, areas);
    }
}
