//! An entry as a row of a list.

use ratatui::style::{Color, Style};

use super::{Pen, change, facts, faint};
use crate::{
    look::Look,
    map::{Coloring, Map},
    text::{self, Charset, cut_name, percent, width},
    tree::{Change, Entry, Measure, Node, Order, Tree},
};

/// From this width a row has a bar, and from the next the item count and age too.
const WITH_BAR: usize = 60;
const WITH_ALL: usize = 76;
const BAR: usize = 12;

/// What the rows of one list have in common.
pub struct Columns {
    pub look: Look,
    pub measure: Measure,
    pub order: Order,
    /// The size that is 100%.
    pub whole: u64,
    /// The size that fills a bar.
    pub largest: u64,
    /// A report has no ages, so that it depends on the tree alone.
    pub with_age: bool,
}

impl Columns {
    pub fn write(&self, pen: &mut Pen, entry: &Entry, change: Option<Change>, style: Style) {
        if let Some(change) = change {
            change::write_figures(pen, &self.look, change, style);
            return write_name(
                pen.write(" ", style),
                &self.look.name(entry),
                None,
                self.look.charset,
                style,
            );
        }
        let (look, room, size) = (&self.look, pen.room(), entry.size(self.measure));
        let faint = faint(style);
        let size_width = width(&look.amount(self.largest, self.measure)).max(8);
        pen.write(
            &format!("{:>size_width$}", look.amount(size, self.measure)),
            style,
        );
        pen.write(
            if entry.pending {
                "+"
            } else if entry.incomplete {
                "!"
            } else {
                " "
            },
            style,
        );
        let items = || {
            if entry.dir.is_some() {
                text::count(entry.items())
            } else {
                String::new()
            }
        };
        let age = || entry.newest().map(text::age).unwrap_or_default();
        // A narrow list shows what it is ordered by in place of the share.
        let second = match self.order {
            Order::Oldest if room < WITH_ALL => format!("{:>9} ", age()),
            Order::Largest(Measure::Items) if room < WITH_ALL && self.measure != Measure::Items => {
                format!("{:>7} ", items())
            }
            _ => format!("{:>4} ", percent(size, self.whole)),
        };
        pen.write(&second, faint);
        if room >= WITH_BAR {
            pen.write(
                &format!("{:BAR$} ", bar(size, self.largest, look.charset)),
                faint,
            );
        }
        if room >= WITH_ALL && self.with_age {
            pen.write(&format!("{:>9} {:>9}  ", items(), age()), faint);
        }
        write_name(
            pen,
            &look.name(entry),
            facts::remark(entry),
            look.charset,
            style,
        );
    }

    /// The heads of the columns, for a list that is wide enough to have them all.
    pub fn heads(&self, room: usize) -> Option<String> {
        let size_width = width(&self.look.amount(self.largest, self.measure)).max(8);
        (room >= WITH_ALL).then(|| {
            format!(
                "{:>size_width$} {:>4} {:BAR$} {:>9} {:>9}  name",
                "size", "", "", "items", "age"
            )
        })
    }
}

/// Writes a name, then the remark if it fits, and fills the row.
pub fn write_name(
    pen: &mut Pen,
    name: &str,
    remark: Option<String>,
    charset: Charset,
    style: Style,
) {
    pen.write(&cut_name(name, pen.room(), charset), style);
    if let Some(remark) = remark.filter(|_| pen.room() > 8) {
        let remark = text::cut_end(&remark, pen.room() - 2, charset);
        pen.write("  ", style).write(&remark, faint(style));
    }
    pen.write(&" ".repeat(pen.room()), style);
}

/// The colour of the tile that shows an entry, which makes the list the map's key.
pub fn key_color(tree: &Tree, map: &Map, coloring: &Coloring, look: &Look, node: Node) -> Color {
    let color = map.tile_of(tree, node).map(|tile| coloring.tiles[tile]);
    color.map_or(Color::Reset, |color| look.key_color(color.tint, color.role))
}

fn bar(size: u64, largest: u64, charset: Charset) -> String {
    let halves =
        ((2 * BAR) as f64 * size.min(largest) as f64 / largest.max(1) as f64).round() as usize;
    charset.pick("━", "=").repeat(halves / 2) + &charset.pick("╸", "-").repeat(halves % 2)
}
