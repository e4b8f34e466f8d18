//! `--print`: the total, the map, and the largest entries.

use std::io::{self, Write};

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
};

use super::{
    DEFAULT_CANVAS,
    advice::{gap, on_measure},
    data::ReportData,
    request,
};
use crate::{
    cli::{Settings, View},
    describe::{change, facts, missing},
    map::{Coloring, Map, paint::Painting},
    text::{count, width},
    tree::{Order, Ranking, Rankings, Tree},
    widgets::{
        FAINT, PLAIN, Pen, STRONG, ansi, change_columns, legend,
        row::{Columns, key_color},
    },
};

const ROWS_UNDER_MAP: usize = 10;
const ROWS_WITHOUT_MAP: usize = 40;
/// Names are cut no shorter than this for a narrow canvas.
const NARROWEST_LIST: u16 = 80;
/// In a terminal the map leaves so many rows for the other lines and the prompt.
const OTHER_ROWS: u16 = ROWS_UNDER_MAP as u16 + 5;
const FEWEST_MAP_ROWS: u16 = 16;

struct ColoredMap {
    map: Map,
    coloring: Coloring,
}

pub fn write(out: &mut impl Write, data: &ReportData, settings: &Settings) -> io::Result<()> {
    let tree = data.shown();
    let mut parts = top_lines(data, settings);
    let why_nothing_to_show = change::statement(&settings.look, tree, tree.root());
    match why_nothing_to_show {
        Some(why) => parts.push(line(&[(&why, PLAIN)])),
        None => parts.extend(body(data, settings)),
    }
    for part in parts {
        out.write_all(ansi::lines(&part, settings.styled).as_bytes())?;
    }
    Ok(())
}

/// The path with its total, what `df` says if the PATH is a mount point, and any advice.
fn top_lines(data: &ReportData, settings: &Settings) -> Vec<Buffer> {
    let tree = data.shown();
    let look = &settings.look;
    let title = facts::title(tree, look, tree.root());
    let mut lines = vec![line(&[
        (&title, STRONG),
        ("  ", PLAIN),
        (&data.summary(settings), FAINT),
    ])];
    let gap = gap(data, settings);
    if let Some(gap) = gap.as_ref().filter(|gap| gap.is_at_mount_point) {
        // What a filter hides would count as space that the scan did not find.
        let with_missing = settings.filter.is_none();
        let figures = missing::figures(look, gap, with_missing);
        lines.push(line(&[
            ("File system: ", PLAIN),
            (&figures.join(look.charset.separator()), FAINT),
        ]));
    }
    if let Some(advice) = on_measure(data, settings, gap.as_ref()) {
        lines.push(line(&[(&advice, PLAIN)]));
    }
    lines
}

/// The map with its legend, and the list, as far as the view has them.
fn body(data: &ReportData, settings: &Settings) -> Vec<Buffer> {
    let tree = data.shown();
    let canvas = settings.canvas.unwrap_or_else(terminal_canvas);
    let width = canvas[0].max(NARROWEST_LIST);
    let colored = ColoredMap::new(tree, settings, canvas);
    let mut parts = Vec::new();
    if let Some(colored) = &colored {
        parts.push(colored.paint_cells(tree, settings));
        parts.extend(colored.legend(settings, width));
    }
    let shows_map_alone = settings.view == View::Map && colored.is_some();
    if !shows_map_alone {
        if data.changes.is_some() {
            let is_watched = false;
            let heads = change_columns::heads(NARROWEST_LIST.into(), is_watched);
            parts.push(line(&[("  ", PLAIN), (&heads, FAINT)]));
        }
        parts.push(list(data, settings, colored.as_ref(), width));
    }
    parts
}

impl ColoredMap {
    /// `None` if the view has no map, or nothing has a size.
    fn new(tree: &Tree, settings: &Settings, canvas: [u16; 2]) -> Option<ColoredMap> {
        if settings.view == View::List {
            return None;
        }
        let map = Map::new(
            tree,
            request(tree, settings, canvas),
            &mut Rankings::default(),
        );
        if map.tiles.is_empty() {
            return None;
        }
        let coloring = Coloring::new(tree, &map, &settings.look, settings.color_by);
        Some(ColoredMap { map, coloring })
    }

    fn paint_cells(&self, tree: &Tree, settings: &Settings) -> Buffer {
        let painting = Painting {
            tree,
            map: &self.map,
            coloring: &self.coloring,
            look: settings.look,
            highlight: None,
            marks: &[],
        };
        let mut buffer = Buffer::empty(Rect::new(
            0,
            0,
            self.map.request.width,
            self.map.request.height,
        ));
        painting.paint(&mut buffer, Position::ORIGIN);
        buffer
    }

    fn legend(&self, settings: &Settings, width: u16) -> Option<Buffer> {
        if self.coloring.legend.is_empty() {
            return None;
        }
        let area = Rect::new(0, 0, width, legend::height(width));
        let mut buffer = Buffer::empty(area);
        legend::draw(
            &self.coloring.legend,
            &settings.look,
            settings.measure,
            &mut buffer,
            area,
        );
        Some(buffer)
    }
}

/// The map's columns and rows: as many as the terminal has room for, if stdout is one.
fn terminal_canvas() -> [u16; 2] {
    match rustix::termios::tcgetwinsize(io::stdout()) {
        Ok(size) if size.ws_col > 0 => [
            size.ws_col,
            size.ws_row.saturating_sub(OTHER_ROWS).max(FEWEST_MAP_ROWS),
        ],
        _ => DEFAULT_CANVAS,
    }
}

/// One row that is as wide as its text.
fn line(parts: &[(&str, Style)]) -> Buffer {
    let cells: usize = parts.iter().map(|(text, _)| width(text)).sum();
    let area = Rect::new(0, 0, cells.try_into().unwrap_or(u16::MAX), 1);
    let mut buffer = Buffer::empty(area);
    let mut pen = Pen::new(&mut buffer, area);
    for &(text, style) in parts {
        pen.write(text, style);
    }
    buffer
}

/// The largest entries of the root, and one row for all the others.
fn list(
    data: &ReportData,
    settings: &Settings,
    colored: Option<&ColoredMap>,
    width: u16,
) -> Buffer {
    let tree = data.shown();
    let look = settings.look;
    let measure = settings.measure;
    let mut ranking = Ranking::new(tree, tree.root(), Order::Largest(measure));
    let most = if colored.is_some() {
        ROWS_UNDER_MAP
    } else {
        ROWS_WITHOUT_MAP
    };
    let nodes = ranking.get(tree, 0..most);
    let changes = data.changes_of(&nodes);
    let columns = Columns {
        look,
        measure,
        order: Order::Largest(measure),
        whole: tree.dir_entry(tree.root()).size(measure),
        largest: ranking.size_of(tree, 0..1),
        with_age: false,
    };

    let others = ranking.len() - nodes.len();
    let height = nodes.len() as u16 + u16::from(others > 0);
    let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
    let mut rows = buffer.area.rows();
    for ((index, &node), row) in nodes.iter().enumerate().zip(&mut rows) {
        let color =
            colored.map(|colored| key_color(tree, &colored.map, &colored.coloring, &look, node));
        let change = changes.as_ref().map(|changes| changes[index]);
        let mut pen = Pen::new(&mut buffer, row);
        // The row starts with one cell in the colour of the entry's tile.
        pen.write(" ", Style::new().bg(color.unwrap_or_default()));
        pen.write(" ", PLAIN);
        columns.write(&mut pen, &tree.entry(node), change, PLAIN);
    }
    if let Some(row) = rows.next() {
        let size = look.amount(ranking.size_of(tree, nodes.len()..usize::MAX), measure);
        let text = format!("  {size:>8} in {} more", count(others as u64));
        Pen::new(&mut buffer, row).write(&text, FAINT);
    }
    buffer
}
