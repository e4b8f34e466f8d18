//! Where the parts of the screen are.

use ratatui::layout::{Rect, Size};

use crate::{cli::View, screen::legend};

/// From this width the list stands beside the map.
const WITH_LIST: u16 = 100;

/// Any may be empty.
#[derive(Clone, Copy)]
pub struct Areas {
    pub header: Rect,
    /// Map and list together.
    pub body: Rect,
    pub map: Rect,
    pub list: Rect,
    pub legend: Rect,
    pub status: Rect,
    pub hints: Rect,
    has_heads: bool,
}

impl Areas {
    /// A panel or a comparison has a wide list of so many rows, which goes below the map where it does not fit beside it.
    pub fn new(
        Size { width, height }: Size,
        view: View,
        wide_list: Option<u16>,
        has_legend: bool,
    ) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let [header, status, hints] = [2, 3, 5].map(|needed| u16::from(height >= needed));
        let row = |y, height| Rect::new(0, y, width, height);
        let body = row(header, height - header - status - hints);
        let legend = if has_legend && view != View::List && body.height > 8 {
            legend::height(width)
        } else {
            0
        };
        let both = Rect {
            height: body.height - legend,
            ..body
        };
        let beside = |list: u16| {
            (
                Rect {
                    width: width - list,
                    ..both
                },
                Rect {
                    x: width - list + 1,
                    width: list - 1,
                    ..both
                },
            )
        };
        let (map, list) = match (view, wide_list) {
            (View::List, _) => (Rect::ZERO, both),
            // Paths need more room than names.
            (_, Some(_)) if width >= 130 => beside((width * 2 / 5).min(80)),
            (_, Some(_)) if both.height < 16 => (Rect::ZERO, both),
            (_, Some(rows)) => {
                let list = rows.saturating_add(1).min(both.height.div_ceil(2));
                (
                    row(both.y, both.height - list),
                    row(both.bottom() - list, list),
                )
            }
            (View::Both, _) if width >= WITH_LIST => beside((width / 4).clamp(32, 48)),
            _ => (both, Rect::ZERO),
        };
        Areas {
            header: row(0, header),
            body,
            has_heads: wide_list.is_some(),
            map,
            list,
            legend: row(both.bottom(), legend),
            status: row(body.bottom(), status),
            hints: row(body.bottom() + status, hints),
        }
    }

    /// A list on its own has a row of column heads.
    pub fn rows_of_list(&self) -> Rect {
        if self.map.is_empty() || self.has_heads {
            self.rows_of_panel()
        } else {
            self.list
        }
    }

    pub fn rows_of_panel(&self) -> Rect {
        let skipped = u16::from(self.list.height > if self.map.is_empty() { 3 } else { 1 });
        Rect {
            y: self.list.y + skipped,
            height: self.list.height - skipped,
            ..self.list
        }
    }
}
