//! The columns of a row in a comparison.

use ratatui::style::Style;

use super::{Pen, faint};
use crate::{
    describe::change::{rate, signed},
    style::Look,
    tree::Change,
};

/// From this width a row has the old and the new size.
const WITH_SIZES: usize = 48;

/// The heads of the columns. While watching, the rate takes the place of the old size.
pub fn heads(room: usize, is_watched: bool) -> String {
    let sizes = if room < WITH_SIZES {
        ""
    } else if is_watched {
        "        rate       now "
    } else {
        "     old       new "
    };
    format!("{sizes}       net       name")
}

/// The columns of a row that stand before the name.
pub fn write_figures(pen: &mut Pen, look: &Look, change: Change, style: Style) {
    let size = |size: Option<u64>| size.map_or("-".to_owned(), |size| look.units.bytes(size));
    if pen.room() >= WITH_SIZES {
        match rate(look, &change) {
            Some(rate) => pen.write(&format!("{rate:>12}"), style),
            None => pen.write(&format!("{:>8}", size(change.old)), faint(style)),
        };
        pen.write(&format!("  {:>8} ", size(change.new)), faint(style));
    }
    let state = if change.is_move() {
        "moved"
    } else if change.old.is_none() {
        "new"
    } else if change.new.is_none() {
        "gone"
    } else {
        ""
    };
    pen.write(
        &format!("{:>10} {state:5}", signed(look, change.net())),
        style,
    );
}
