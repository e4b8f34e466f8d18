//! `--print`: the total, the map, and the largest entries.

use std::io::{self, Write};

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
};

use super::{DEFAULT_CANVAS, Findings};
use crate::{
    cli::{Settings, View},
    map::{Coloring, Map, paint::Painting},
    screen::{
        FAINT, PLAIN, Pen, STRONG, ansi, change, facts, legend, missing,
        row::{Columns, key_color},
    },
    text::{count, width},
    tree::{Order, Rankings, Scope},
};

/// How many entries are listed under a map, and without one.
const ROWS: [usize; 2] = [10, 40];
/// Names are cut no shorter than this for a narrow canvas.
const NARROWEST_LIST: u16 = 80;

pub(super) fn write(
    out: &mut impl Write,
    findings: &Findings,
    settings: &Settings,
) -> io::Result<()> {
    let tree = findings.shown();
    let summary = &findings.summary(settings);
    let (look, root, canvas) = (
        &settings.look,
        tree.root(),
        settings.canvas.unwrap_or_else(terminal_canvas),
    );
    let mut emit = |buffer: Buffer| out.write_all(ansi::lines(&buffer, settings.styled).as_bytes());
    emit(line(&[
        (&facts::title(tree, look, root), STRONG),
        ("  ", PLAIN),
        (summary, FAINT),
    ]))?;
    let gap = super::gap(findings, settings);
    if let Some(gap) = gap.as_ref().filter(|gap| gap.is_at_mount_point) {
        let figures =
            missing::figures(look, gap, settings.filter.is_none()).join(look.charset.separator());
        emit(line(&[("File system: ", PLAIN), (&figures, FAINT)]))?;
    }
    if let Some(advice) = super::advice_on_measure(findings, settings, gap.as_ref()) {
        emit(line(&[(&advice, PLAIN)]))?;
    }
    if let Some(statement) = change::statement(look, tree, root) {
        return emit(line(&[(&statement, PLAIN)]));
    }
    let map = (settings.view != View::List).then(|| {
        Map::new(
            tree,
            super::request(tree, settings, canvas),
            &mut Rankings::default(),
        )
    });
    let map = map
        .filter(|map| !map.tiles.is_empty())
        .map(|map| (Coloring::new(tree, &map, look, settings.color_by), map));
    if let Some((coloring, map)) = &map {
        let mut buffer = Buffer::empty(Rect::new(0, 0, canvas[0], canvas[1]));
        Painting {
            tree,
            map,
            coloring,
            look: *look,
            highlight: None,
            marks: &[],
        }
        .paint(&mut buffer, Position::ORIGIN);
        emit(buffer)?;
        if !coloring.legend.is_empty() {
            let width = canvas[0].max(NARROWEST_LIST);
            let area = Rect::new(0, 0, width, legend::height(width));
            let mut buffer = Buffer::empty(area);
            legend::draw(&coloring.legend, look, settings.measure, &mut buffer, area);
            emit(buffer)?;
        }
    }
    if settings.view != View::Map || map.is_none() {
        findings.changes.iter().try_for_each(|_| {
            emit(line(&[
                ("  ", PLAIN),
                (&change::heads(NARROWEST_LIST.into(), false), FAINT),
            ]))
        })?;
        emit(list(
            findings,
            settings,
            map.as_ref(),
            canvas[0].max(NARROWEST_LIST),
        ))?;
    }
    Ok(())
}

/// As wide as the terminal, and low enough to leave the list and the prompt in view.
fn terminal_canvas() -> [u16; 2] {
    let size = rustix::termios::tcgetwinsize(io::stdout())
        .ok()
        .filter(|size| size.ws_col > 0);
    size.map_or(DEFAULT_CANVAS, |size| {
        [
            size.ws_col,
            size.ws_row.saturating_sub(ROWS[0] as u16 + 5).max(16),
        ]
    })
}

fn line(parts: &[(&str, Style)]) -> Buffer {
    let cells: usize = parts.iter().map(|(text, _)| width(text)).sum();
    let area = Rect::new(0, 0, cells.try_into().unwrap_or(u16::MAX), 1);
    let mut buffer = Buffer::empty(area);
    let mut pen = Pen::new(&mut buffer, area);
    parts
        .iter()
        .for_each(|&(text, style)| _ = pen.write(text, style));
    buffer
}

fn list(
    findings: &Findings,
    settings: &Settings,
    map: Option<&(Coloring, Map)>,
    width: u16,
) -> Buffer {
    let tree = findings.shown();
    let Settings { look, measure, .. } = *settings;
    let mut ranking = Scope::whole(tree.root()).ranking(tree, measure);
    let nodes = ranking.get(tree, 0..ROWS[usize::from(map.is_none())]);
    let (whole, largest) = (
        tree.dir_entry(tree.root()).size(measure),
        ranking.size_of(tree, 0..1),
    );
    let columns = Columns {
        look,
        measure,
        order: Order::Largest(measure),
        whole,
        largest,
        with_age: false,
    };
    let others = ranking.len() - nodes.len();
    let mut buffer = Buffer::empty(Rect::new(
        0,
        0,
        width,
        nodes.len() as u16 + u16::from(others > 0),
    ));
    let mut rows = buffer.area.rows();
    let changes = findings.changes_of(&nodes);
    for ((index, &node), row) in nodes.iter().enumerate().zip(&mut rows) {
        let mut pen = Pen::new(&mut buffer, row);
        let key = map.map(|(coloring, map)| key_color(tree, map, coloring, &look, node));
        pen.write(" ", Style::new().bg(key.unwrap_or_default()))
            .write(" ", PLAIN);
        columns.write(
            &mut pen,
            &tree.entry(node),
            changes.as_ref().map(|changes| changes[index]),
            PLAIN,
        );
    }
    if let Some(row) = rows.next() {
        let size = look.amount(ranking.size_of(tree, nodes.len()..usize::MAX), measure);
        Pen::new(&mut buffer, row).write(
            &format!("  {size:>8} in {} more", count(others as u64)),
            FAINT,
        );
    }
    buffer
}
