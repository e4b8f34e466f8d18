//! The key to the colours, when they stand for types, ages or owners.

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use super::{FAINT, PLAIN, Pen};
use crate::{
    map::LegendEntry,
    style::{Look, Role},
    text::width,
    tree::Measure,
};

/// The rows that any legend fits into.
pub fn height(width: u16) -> u16 {
    if width >= 150 { 1 } else { 2 }
}

pub fn draw(
    legend: &[LegendEntry],
    look: &Look,
    measure: Measure,
    buffer: &mut Buffer,
    area: Rect,
) {
    let mut classes = legend
        .iter()
        .map(|class| (class, look.amount(class.total, measure)))
        .peekable();
    for row in area.rows() {
        let mut pen = Pen::new(buffer, row);
        // Besides its name and total, a class needs two cells of colour and three spaces.
        while let Some((class, total)) =
            classes.next_if(|(class, total)| width(&class.name) + width(total) + 5 <= pen.room())
        {
            let fill = look.swatch(class.tint, Role::Class(0)).fill;
            pen.write("  ", Style::new().bg(fill))
                .write(&format!(" {} ", class.name), PLAIN)
                .write(&total, FAINT)
                .write("  ", PLAIN);
        }
    }
}
