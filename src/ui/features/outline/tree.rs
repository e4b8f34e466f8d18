//! The outline beside the map: each row has a size, a bar in the colour of its tile, and a name.

use ratatui::{
    buffer::Buffer,
    style::{Color, Style},
};

use super::rows::Row;
use crate::{
    cli::ListOrder,
    describe::facts,
    map::Subject,
    text::{age, count, cut_among, plural, width},
    tree::{Entry, Node},
    ui::shared::{
        Context,
        draw::{SELECTED, SIZE_WIDTH, mark_of},
    },
    widgets::{
        FAINT, PLAIN, Pen, STRONG, change_columns,
        row::{bar, size_sign, write_name},
    },
};

/// The name keeps at least so many cells, however deep it lies.
const SHORTEST_NAME: usize = 12;
const SHORTEST_BAR: usize = 5;
const LONGEST_BAR: usize = 12;

pub fn draw(cx: &Context, rows: &[Row], color_of: impl Fn(Node) -> Color, buffer: &mut Buffer) {
    let areas = &cx.scene.areas;
    let title = match cx.scene.change {
        Some(_) => {
            let room = usize::from(areas.rows.width.saturating_sub(1));
            change_columns::heads(room, cx.model.is_watching())
        }
        None => {
            let size = cx.look().amount(cx.scene.size, cx.measure());
            let entries = plural(cx.scene.entries as u64, "entry", "entries");
            [entries, size].join(cx.settings.look.charset.separator())
        }
    };
    Pen::new(buffer, areas.title)
        .write(" ", PLAIN)
        .write(&title, FAINT);
    // The pointer is on the selection, or else on the innermost row that holds it.
    let selected = cx.highlighted().map(Subject::first);
    let lineage = Vec::from_iter(
        selected
            .into_iter()
            .flat_map(|node| cx.tree().lineage_from(cx.dir(), node)),
    );
    let pointed = rows
        .iter()
        .rposition(|row| row.hidden == 0 && lineage.contains(&row.node));
    for (index, (row, line)) in rows.iter().zip(areas.rows.rows()).enumerate() {
        write_row(
            cx,
            row,
            rows,
            pointed == Some(index),
            color_of(row.node),
            &mut Pen::new(buffer, line),
        );
    }
}

/// Writes the pointer or mark, the figures, a guide line for each level of depth, and the name.
fn write_row(cx: &Context, row: &Row, rows: &[Row], is_pointed: bool, color: Color, pen: &mut Pen) {
    let tree = cx.tree();
    let look = cx.look();
    let entry = tree.entry(row.node);
    let is_entry = row.hidden == 0;
    let is_selected = is_entry && cx.highlighted_entry() == Some(row.node);
    let is_in_group = match cx.highlighted() {
        Some(Subject::Group(group)) => group.holds(tree, cx.measure(), row.node),
        _ => false,
    };
    let style = if is_selected { SELECTED } else { PLAIN };

    let pointer = if is_pointed || is_in_group {
        look.charset.pointer()
    } else {
        " "
    };
    pen.write(
        mark_of(cx, &entry)
            .filter(|_| is_entry)
            .map_or(pointer, |mark| mark.sign(look.charset)),
        STRONG,
    );
    let room = pen.room();
    let bar_width = (room / 4)
        .saturating_sub(1)
        .clamp(SHORTEST_BAR, LONGEST_BAR);
    // A "+N more" row has blanks in place of the figures.
    match row.change {
        Some(change) if is_entry => change_columns::write_figures(pen, &look, change, style),
        Some(_) => {
            let heads = change_columns::heads(room, cx.model.is_watching());
            let figures_width = heads.len() - " name".len();
            pen.write(&" ".repeat(figures_width), style);
        }
        None if is_entry => write_figures(
            cx,
            &entry,
            bar_width,
            color,
            pen,
            if is_selected { STRONG } else { PLAIN },
        ),
        None => _ = pen.write(&" ".repeat(SIZE_WIDTH + bar_width + 1), style),
    }

    let guides = row.depth.min(pen.room().saturating_sub(SHORTEST_NAME + 1));
    pen.write(&look.charset.pick("│", "|").repeat(guides), FAINT);
    pen.write(" ", style);
    if !is_entry {
        pen.write(&format!("+{} more", count(row.hidden as u64)), FAINT);
        return;
    }
    let name_style = if is_selected {
        style
    } else if is_pointed || is_in_group {
        STRONG
    } else {
        PLAIN
    };
    let name = fitted_name(cx, &entry, rows, pen.room());
    write_name(pen, &name, facts::remark(&entry), look.charset, name_style);
}

/// A name that must be cut keeps what tells it from its siblings among the rows.
fn fitted_name(cx: &Context, entry: &Entry, rows: &[Row], cells: usize) -> String {
    let look = cx.look();
    let name = look.name(entry);
    if width(&name) <= cells {
        return name;
    }
    let siblings = rows
        .iter()
        .filter(|row| row.node.parent == entry.node.parent);
    let names = Vec::from_iter(siblings.map(|row| look.name(&cx.tree().entry(row.node))));
    cut_among(&name, &names, cells, look.charset)
}

/// The size, and a bar that the largest entry of the map would fill. A list that is ordered by age
/// or items shows those instead.
fn write_figures(
    cx: &Context,
    entry: &Entry,
    bar_width: usize,
    color: Color,
    pen: &mut Pen,
    style: Style,
) {
    let look = cx.look();
    let size = entry.size(cx.measure());
    let figure = match cx.scene.sorting.by {
        ListOrder::Size | ListOrder::Name => look.amount(size, cx.measure()),
        ListOrder::Items => count(look.items(entry)),
        ListOrder::Age => entry
            .newest()
            .map(age)
            .unwrap_or_default()
            .replace("months", "mo."),
    };
    let sign = size_sign(entry);
    pen.write(&format!("{figure:>SIZE_WIDTH$}{sign}"), style);

    let scene = &cx.scene;
    let largest = scene
        .largest
        .map_or(0, |node| cx.tree().entry(node).size(cx.measure()));
    let bar = bar(size, largest, bar_width, look.charset);
    pen.write(&format!("{bar:bar_width$}"), PLAIN.fg(color));
}
