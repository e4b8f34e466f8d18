//! Where the parts of the screen are.

use ratatui::layout::{Rect, Size};

use crate::{cli::View, map::Direction, screen::legend};

/// From this width the outline stands beside the map, and from the next one with the columns of a comparison.
const WITH_OUTLINE: u16 = 100;
const WITH_WIDE_OUTLINE: u16 = 130;
/// A lower map is not worth sharing its rows.
const LOWEST_SHARED: u16 = 16;
/// In a narrower list, an entry has one line for its name and one for its directory.
const ONE_LINE_LIST: u16 = 60;

/// The tile for missing space needs a map of this height. If its label would not fit beside the map, it goes below.
const LOWEST_WITH_MISSING: u16 = 4;
const NARROWEST_MISSING: u16 = 14;

/// Any may be empty.
#[derive(Clone, Copy, Default)]
pub struct Areas {
    pub header: Rect,
    /// All between the top line and the last two.
    pub body: Rect,
    pub map: Rect,
    /// The outline, or the flat list where there is no map.
    pub entries: Rect,
    /// The tile for the space that was not found, beside the map or below it.
    pub missing: Rect,
    pub is_missing_to_scale: bool,
    pub legend: Rect,
    pub status: Rect,
    pub hints: Rect,
    /// Whether the first row of `entries` names the columns.
    has_heads: bool,
    /// Whether the entries of the list have evidence and an age.
    pub list_has_reasons: bool,
}

impl Areas {
    /// A comparison has a wide outline of so many rows, which goes below the map where it does not fit beside it.
    pub fn new(
        Size { width, height }: Size,
        view: View,
        comparison_rows: Option<u16>,
        has_legend: bool,
    ) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let [header, status, hints] = [2, 3, 5].map(|needed| u16::from(height >= needed));
        let rows = |y, height| Rect::new(0, y, width, height);
        let body = rows(header, height - header - status - hints);
        let legend = if has_legend && view != View::List && body.height > 8 {
            legend::height(width)
        } else {
            0
        };
        let shared = Rect {
            height: body.height - legend,
            ..body
        };
        let beside = |columns: u16| {
            (
                Rect {
                    width: width - columns,
                    ..shared
                },
                Rect {
                    x: width - columns + 1,
                    width: columns - 1,
                    ..shared
                },
            )
        };
        let below = |height: u16| {
            (
                rows(shared.y, shared.height - height),
                rows(shared.bottom() - height, height),
            )
        };
        let (map, entries) = match (view, comparison_rows) {
            (View::List, _) => (Rect::ZERO, shared),
            (View::Both, Some(_)) if width >= WITH_WIDE_OUTLINE => beside((width * 2 / 5).min(80)),
            (View::Both, Some(_)) if shared.height < LOWEST_SHARED => (Rect::ZERO, shared),
            (View::Both, Some(rows)) => {
                below(rows.saturating_add(1).min(shared.height.div_ceil(2)))
            }
            (View::Both, None) if width >= WITH_OUTLINE => beside((width * 6 / 25).clamp(31, 50)),
            (View::Both | View::Map, _) => (shared, Rect::ZERO),
        };
        Areas {
            header: rows(0, header),
            body,
            map,
            entries,
            legend: rows(shared.bottom(), legend),
            status: rows(body.bottom(), status),
            hints: rows(body.bottom() + status, hints),
            missing: Rect::ZERO,
            is_missing_to_scale: true,
            list_has_reasons: false,
            has_heads: if map.is_empty() {
                entries.height > 3
            } else {
                comparison_rows.is_some() && entries.height > 1
            },
        }
    }

    /// Takes a share of the map for the space that was not found. The map keeps half at least, to stay of use.
    pub fn make_room_for_missing(&mut self, share: f64) {
        let whole = self.map;
        if whole.height < LOWEST_WITH_MISSING {
            return;
        }
        self.is_missing_to_scale = share <= 0.5;
        let part = |cells: u16| (f64::from(cells) * share.min(0.5)).round() as u16;
        if part(whole.width) >= NARROWEST_MISSING {
            self.map.width -= part(whole.width);
            self.missing = Rect {
                x: self.map.right(),
                width: part(whole.width),
                ..whole
            };
        } else {
            self.map.height -= part(whole.height).max(1);
            self.missing = Rect {
                y: self.map.bottom(),
                height: whole.height - self.map.height,
                ..whole
            };
        }
    }

    /// The side of the map that the tile for missing space is on, if there is one.
    pub fn side_of_missing(&self) -> Option<Direction> {
        let side = if self.missing.x > self.map.x {
            Direction::Right
        } else {
            Direction::Down
        };
        (!self.missing.is_empty()).then_some(side)
    }

    /// Whether the entries are listed on their own, one level at a time.
    pub fn is_flat(&self) -> bool {
        self.map.is_empty()
    }

    pub fn entry_rows(&self) -> Rect {
        without_first_row(self.entries, self.has_heads)
    }

    /// Where a list of so many entries goes, with its title. The map stays as it is: the list takes the place of the
    /// outline, or else covers as little of the map as it can.
    pub fn list(&self, entries: usize) -> Rect {
        if self.is_flat() || self.entries.x > 0 {
            return self.entries;
        }
        let shared = self.body.height - self.legend.height;
        let most = if shared < LOWEST_SHARED {
            shared
        } else {
            shared.div_ceil(2)
        };
        let height = (entries + 1)
            .min(most.into())
            .max(self.entries.height.into()) as u16;
        Rect {
            y: self.body.y + shared - height,
            height,
            ..self.body
        }
    }

    pub fn list_rows(&self, entries: usize) -> Rect {
        let area = self.list(entries);
        without_first_row(area, area.height > 1 || entries == 0)
    }

    /// The list of the trash has the whole body, with a title.
    pub fn trash_rows(&self) -> Rect {
        without_first_row(self.body, self.body.height > 1)
    }

    pub fn lines_per_list_entry(&self) -> u16 {
        let is_narrow = self.entries.x > 0 && self.entries.width < ONE_LINE_LIST;
        if !is_narrow || self.entries.height <= 8 {
            1
        } else if self.list_has_reasons {
            3
        } else {
            2
        }
    }

    /// How many entries of a list are in view at most.
    pub fn list_page(&self, entries: usize) -> usize {
        (self.list_rows(entries).height / self.lines_per_list_entry()).into()
    }
}

fn without_first_row(area: Rect, has_title: bool) -> Rect {
    let skipped = u16::from(has_title).min(area.height);
    Rect {
        y: area.y + skipped,
        height: area.height - skipped,
        ..area
    }
}
