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
    /// A panel or a comparison has a wide list, which goes below the map where it does not fit beside it.
    pub fn new(Size { width, height }: Size, view: View, has_wide_list: bool, has_legend: bool) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let [header, status, hints] = [2, 3, 5].map(|needed| u16::from(height >= needed));
        let row = |y, height| Rect::new(0, y, width, height);
        let body = row(header, height - header - status - hints);
        let legend = if has_legend && view != View::List && body.height > 8 { legend::height(width) } else { 0 };
        let both = Rect { height: body.height - legend, ..body };
        let beside =
            |list: u16| (Rect { width: width - list, ..both }, Rect { x: width - list + 1, width: list - 1, ..both });
        let (map, list) = match view {
            View::List => (Rect::ZERO, both),
            // Paths need more room than names.
            _ if has_wide_list && width >= 130 => beside((width * 2 / 5).min(80)),
            _ if has_wide_list && both.height < 16 => (Rect::ZERO, both),
            _ if has_wide_list => {
                (row(both.y, both.height / 2), row(both.y + both.height / 2, both.height.div_ceil(2)))
            }
            View::Both if width >= WITH_LIST => beside((width / 4).clamp(32, 48)),
            _ => (both, Rect::ZERO),
        };
        Areas {
            header: row(0, header),
            body,
            has_heads: has_wide_list,
            map,
            list,
            legend: row(both.bottom(), legend),
            status: row(body.bottom(), status),
            hints: row(body.bottom() + status, hints),
        }
    }

    /// A list on its own has a row of column heads.
    pub fn rows_of_list(&self) -> Rect {
        if self.map.is_empty() || self.has_heads { below_first_row(self.list) } else { self.list }
    }

    pub fn rows_of_panel(&self) -> Rect {
        below_first_row(self.list)
    }
}

fn below_first_row(area: Rect) -> Rect {
    let skipped = u16::from(area.height > 3);
    Rect { y: area.y + skipped, height: area.height - skipped, ..area }
}
