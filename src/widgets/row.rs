//! An entry as a row of a list.

use ratatui::style::{Color, Style};

use super::{Pen, change_columns, faint};
use crate::{
    describe::facts,
    map::{Coloring, Map},
    style::Look,
    text::{self, Charset, cut_name, percent, width},
    tree::{Change, Entry, Measure, Node, Order, Tree},
};

/// From this width a row has a bar, and from the next the item count and age too.
const WITH_BAR: usize = 60;
const WITH_ALL: usize = 76;
const BAR: usize = 12;
/// A remark is written only if more cells than this are left after the name.
const TOO_NARROW_FOR_REMARK: usize = 8;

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
    /// Writes a whole row. In a comparison, the change takes the place of the usual figures.
    pub fn write(&self, pen: &mut Pen, entry: &Entry, change: Option<Change>, style: Style) {
        let mut remark = None;
        if let Some(change) = change {
            change_columns::write_figures(pen, &self.look, change, style);
            pen.write(" ", style);
        } else {
            self.write_figures(pen, entry, style);
            remark = facts::remark(entry);
        }
        write_name(
            pen,
            &self.look.name(entry),
            remark,
            self.look.charset,
            style,
        );
    }

    /// The heads of the columns, for a list that is wide enough to have them all.
    pub fn heads(&self, room: usize) -> Option<String> {
        if room < WITH_ALL {
            return None;
        }
        let size_width = self.size_width();
        Some(format!(
            "{:>size_width$} {:>4} {:BAR$} {:>9} {:>9}  name",
            "size", "", "", "items", "age"
        ))
    }

    /// Writes the size and the share, and as far as there is room a bar, the items and the age.
    fn write_figures(&self, pen: &mut Pen, entry: &Entry, style: Style) {
        let room = pen.room();
        let size = entry.size(self.measure);
        let amount = self.look.amount(size, self.measure);
        let size_width = self.size_width();
        pen.write(&format!("{amount:>size_width$}{}", size_sign(entry)), style);

        let items = match entry.dir {
            Some(_) => text::count(self.look.items(entry)),
            None => String::new(),
        };
        let age = entry.newest().map(text::age).unwrap_or_default();
        // A narrow list shows what it is ordered by in place of the share.
        let is_by_items =
            self.order == Order::Largest(Measure::Items) && self.measure != Measure::Items;
        let is_narrow = room < WITH_ALL;
        let mut figures = if is_narrow && self.order == Order::Oldest {
            format!("{age:>9} ")
        } else if is_narrow && is_by_items {
            format!("{items:>7} ")
        } else {
            format!("{:>4} ", percent(size, self.whole))
        };
        if room >= WITH_BAR {
            figures += &format!("{:BAR$} ", bar(size, self.largest, BAR, self.look.charset));
        }
        if !is_narrow && self.with_age {
            figures += &format!("{items:>9} {age:>9}  ");
        }
        pen.write(&figures, faint(style));
    }

    fn size_width(&self) -> usize {
        width(&self.look.amount(self.largest, self.measure)).max(8)
    }
}

/// What follows a size: `+` while the scan adds to it, and `!` if it lacks what could not be read.
pub fn size_sign(entry: &Entry) -> char {
    if entry.pending {
        '+'
    } else if entry.incomplete {
        '!'
    } else {
        ' '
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
    if let Some(remark) = remark.filter(|_| pen.room() > TOO_NARROW_FOR_REMARK) {
        let remark = text::cut_end(&remark, pen.room() - 2, charset);
        pen.write("  ", style).write(&remark, faint(style));
    }
    pen.write(&" ".repeat(pen.room()), style);
}

/// The colour of the tile that shows an entry, which makes the list the map's key.
pub fn key_color(tree: &Tree, map: &Map, coloring: &Coloring, look: &Look, node: Node) -> Color {
    let color = map.tile_of(tree, node).map(|tile| coloring.tiles[tile]);
    color.map_or(Color::Reset, |color| look.key_color(color.tint))
}

/// A bar that `largest` would fill, in steps of half a cell. Any size above 0 gets at least a half.
pub fn bar(size: u64, largest: u64, cells: usize, charset: Charset) -> String {
    let share = size.min(largest) as f64 / largest.max(1) as f64;
    let half_cells = ((2 * cells) as f64 * share).round() as usize;
    let half_cells = half_cells.max(usize::from(size > 0));
    charset.pick("━", "=").repeat(half_cells / 2) + &charset.pick("╸", "-").repeat(half_cells % 2)
}
