//! Draws a frame from the state. Each part of the screen has a file.

mod details;
mod dialog;
pub mod header;
mod help;
mod hints;
mod list;
mod panel;
mod removal;
mod status;

use ratatui::{buffer::Buffer, layout::Rect};

use crate::{
    map::{
        Subject,
        paint::{Highlight, Marked, Painting},
    },
    screen::{PLAIN, Pen, change, legend},
    text::cut_end,
    ui::state::{App, Areas, Page, Shown},
};

pub fn draw(app: &mut App, buffer: &mut Buffer) {
    let areas = app.areas();
    header::draw(app, Pen::new(buffer, areas.header));
    status::draw(app, Pen::new(buffer, areas.status));
    hints::draw(app, Pen::new(buffer, areas.hints));
    draw_body(app, buffer, &areas);
    let content = match app.dialog.as_ref().map(|dialog| &dialog.page) {
        None => return,
        Some(Page::Help) => help::content(app),
        Some(Page::Details) => details::content(app),
        Some(Page::Remove(plan)) => removal::dialog(app, plan),
        Some(Page::Failures(failures)) => removal::failures(app, failures),
    };
    if let Some(dialog) = &mut app.dialog {
        dialog::draw(
            &content,
            &mut dialog.scroll,
            app.look.charset,
            buffer,
            areas.body,
        );
    }
}

fn draw_body(app: &mut App, buffer: &mut Buffer, areas: &Areas) {
    let App {
        tree,
        browser,
        look,
        ..
    } = &*app;
    if let Some(statement) =
        change::statement(look, tree, browser.scope.dir).filter(|_| app.panel.is_none())
    {
        let statement = cut_end(&statement, areas.body.width.into(), look.charset);
        let indent = (areas.body.width - crate::text::width(&statement) as u16) / 2;
        let row = Rect::new(
            indent,
            areas.body.y + areas.body.height / 3,
            areas.body.width,
            1,
        );
        Pen::new(buffer, row).write(&statement, PLAIN);
        return;
    }
    if !areas.map.is_empty() {
        let Shown { map, coloring, .. } = &browser.shown;
        let node = match &app.panel {
            Some(panel) => panel.current(),
            None => browser.selected_entry(tree),
        };
        let highlight = match node {
            Some(node) => map.tile_of(tree, node).map(|tile| {
                if map.tiles[tile].subject == Subject::Entry(node) {
                    Highlight::Tile(tile)
                } else {
                    Highlight::Within(tile, node)
                }
            }),
            None => browser
                .selected_tile(tree)
                .filter(|_| app.panel.is_none())
                .map(Highlight::Tile),
        };
        let marked = Marked::new(tree, &app.marks.nodes);
        Painting {
            tree,
            map,
            coloring,
            look: *look,
            highlight,
            marked,
        }
        .paint(buffer, areas.map.as_position());
        legend::draw(
            &coloring.legend,
            look,
            browser.measure,
            buffer,
            areas.legend,
        );
    }
    if app.panel.is_some() {
        panel::draw(app, buffer, areas);
    } else if !areas.list.is_empty() {
        list::draw(app, buffer, areas);
    }
}
