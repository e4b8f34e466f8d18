//! Draws a frame from the scene. Each part of the screen has a file.

mod dialog;
mod flat_list;
pub mod header;
mod hints;
mod list;
mod list_entry;
mod missing;
mod outline;
mod query_line;
mod scrollbar;
mod status;
mod trash;

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use super::state::{App, Focus};
use crate::{
    cli::keys::Action,
    describe::change,
    map::paint::Painting,
    text::{cut_end, width},
    tree::{DirId, Entry},
    widgets::{PLAIN, Pen, legend},
};

const SELECTED: Style = Style::new().reversed().bold();

const SNAPSHOT_EXTENSIONS: [&str; 4] = ["json", "gz", "zst", "ncdu"];

pub fn frame(app: &App, buffer: &mut Buffer) {
    let areas = &app.scene.areas;
    header::draw(app, Pen::new(buffer, areas.header));
    status::draw(app, Pen::new(buffer, areas.status));
    hints::draw(app, Pen::new(buffer, areas.hints));
    match &app.trash {
        Some(list) => trash::draw(app, list, buffer),
        None => draw_body(app, buffer),
    }
    query_line::draw_words(app, buffer);
    if app.focus.plan().is_some() {
        dialog::dim(buffer, areas.header.union(areas.body), &app.settings.look);
    }
    if let Focus::Dialog(dialog) = &app.focus {
        dialog::draw(&app.scene.text, dialog.scroll, &app.settings.look, buffer);
    }
}

pub fn painting(app: &App) -> Painting<'_> {
    let scene = &app.scene;
    Painting {
        tree: app.tree(),
        map: &scene.map,
        coloring: &scene.coloring,
        look: app.look(),
        highlight: scene.highlight,
        marks: &scene.tile_marks,
    }
}

fn draw_body(app: &App, buffer: &mut Buffer) {
    let areas = &app.scene.areas;
    let look = &app.look();
    if let Some(statement) = statement(app).filter(|_| app.list.is_none()) {
        let statement = cut_end(&statement, areas.body.width.into(), look.charset);
        let indent = (areas.body.width - width(&statement) as u16) / 2;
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
        let painting = painting(app);
        painting.paint(buffer, areas.map.as_position());
        if let Focus::Jump(jump) = &app.focus {
            painting.paint_letters(buffer, areas.map.as_position(), jump.remaining_for_tiles());
        }
        missing::draw(app, buffer);
        legend::draw(
            &app.scene.coloring.legend,
            look,
            app.measure(),
            buffer,
            areas.legend,
        );
    }
    if let Some(list) = &app.list {
        list::draw(app, list, buffer);
    } else if areas.is_flat() {
        flat_list::draw(app, buffer);
    } else {
        outline::draw(app, buffer);
    }
}

/// What to say in place of a map that would be empty.
fn statement(app: &App) -> Option<String> {
    let look = app.look();
    let dir = app.scene.scope().dir;
    let usual = change::statement(&look, app.tree(), dir)?;
    if let [path] = &app.settings.paths[..]
        && dir == DirId::TOP
        && path
            .extension()
            .is_some_and(|own| SNAPSHOT_EXTENSIONS.iter().any(|usual| own == *usual))
    {
        return Some(format!("{usual} -f opens a snapshot."));
    }
    let lacking = app
        .model
        .filter()
        .and_then(|query| query.lacking_in(app.model.current()));
    if let Some(fact) = lacking.filter(|_| app.settings.import.is_some()) {
        return Some(format!("The filter cannot be answered: {fact}."));
    }
    match app
        .scene
        .gap
        .as_ref()
        .filter(|gap| gap.is_large() && app.knows_gap())
    {
        Some(gap) if dir == app.tree().root() && !app.shows_changes() => {
            let size = look.units.bytes(gap.size());
            Some(format!(
                "{usual} {size} was not found; {} says why.",
                app.key_of(&[Action::Missing])
            ))
        }
        _ => Some(usual),
    }
}

/// The sign of an entry that is marked or holds a mark. Marks are on the current tree only.
fn mark_sign(app: &App, entry: &Entry) -> Option<&'static str> {
    let mark = app.marks.of(entry).filter(|_| !app.shows_changes());
    mark.map(|mark| mark.sign(app.settings.look.charset))
}

/// Blanks an area. A wide character just before it would reach into it, and goes too.
fn clear(buffer: &mut Buffer, area: Rect) {
    for y in area.top()..area.bottom() {
        for x in area.left()..area.right() {
            buffer[(x, y)].reset();
        }
        let before = area.x.checked_sub(1).and_then(|x| buffer.cell_mut((x, y)));
        if let Some(cell) = before.filter(|cell| width(cell.symbol()) > 1) {
            cell.set_char(' ');
        }
    }
}
