//! The names of the tabs, side by side.

use ratatui::{buffer::Buffer, layout::Rect};

use crate::widgets::{FAINT, Pen, STRONG};

/// Where each name goes, with a space on either side. The names wrap into rows, which scroll so
/// that the current name is in view. A name that is out of view gets an empty place.
pub fn places(names: &[&str], current: usize, area: Rect) -> Vec<Rect> {
    let mut places: Vec<Rect> = Vec::new();
    for name in names {
        let width = name.len() as u16 + 2;
        // The space after the last name of a row need not fit.
        let (x, y) = match places.last() {
            Some(last) if last.right() + width <= area.width + 1 => (last.right(), last.y),
            Some(last) => (0, last.y + 1),
            None => (0, 0),
        };
        places.push(Rect::new(x, y, width, 1));
    }
    let first_row = (places[current].y + 1).saturating_sub(area.height);
    let on_screen = |place: Rect| match place.y.checked_sub(first_row) {
        Some(y) => Rect::new(area.x + place.x, area.y + y, place.width, 1).intersection(area),
        None => Rect::ZERO,
    };
    places.into_iter().map(on_screen).collect()
}

pub fn draw(names: &[&str], current: usize, buffer: &mut Buffer, area: Rect) {
    for (index, place) in places(names, current, area).into_iter().enumerate() {
        let style = if index == current {
            STRONG.underlined()
        } else {
            FAINT
        };
        Pen::new(buffer, place)
            .write(" ", FAINT)
            .write(names[index], style);
    }
}
