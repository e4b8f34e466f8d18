//! Where the parts of the screen are.

use ratatui::layout::{Rect, Size};

use crate::{cli::View, map::Direction, widgets::legend};

/// From this width the outline stands beside the map, and from the next one with the columns of a
/// comparison.
const WITH_OUTLINE: u16 = 100;
const WITH_WIDE_OUTLINE: u16 = 130;
/// A lower map is not worth sharing its rows.
const LOWEST_SHARED: u16 = 16;
/// In a narrower list, an entry has one line for its name and one for its directory.
const ONE_LINE_LIST: u16 = 60;

/// The tile for missing space needs a map of this height. If its label would not fit beside the
/// map, it goes below.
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
    /// A comparison has a wide outline of so many rows, which goes below the map where it does not
    /// fit beside it.
    pub fn new(
        Size { width, height }: Size,
        view: View,
        comparison_rows: Option<u16>,
        has_legend: bool,
    ) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let line_from = |least_height: u16| u16::from(height >= least_height);
        let (rest, hints) = split_off_bottom(Rect::new(0, 0, width, height), line_from(5));
        let (rest, status) = split_off_bottom(rest, line_from(3));
        let (header, body) = split_off_bottom(rest, rest.height - line_from(2));

        let shows_legend = has_legend && view != View::List && body.height > 8;
        let (shared, legend) = split_off_bottom(
            body,
            if shows_legend {
                legend::height(width)
            } else {
                0
            },
        );
        let (map, entries) = share_between_map_and_entries(shared, view, comparison_rows);
        let has_heads = if map.is_empty() {
            entries.height > 3
        } else {
            comparison_rows.is_some() && entries.height > 1
        };
        Areas {
            header,
            body,
            map,
            entries,
            missing: Rect::ZERO,
            is_missing_to_scale: true,
            legend,
            status,
            hints,
            has_heads,
            list_has_reasons: false,
        }
    }

    /// Takes a share of the map for the space that was not found. The map keeps half at least, to
    /// stay of use.
    pub fn make_room_for_missing(&mut self, share: f64) {
        let whole = self.map;
        if whole.height < LOWEST_WITH_MISSING {
            return;
        }
        self.is_missing_to_scale = share <= 0.5;
        let part = |cells: u16| (f64::from(cells) * share.min(0.5)).round() as u16;
        if part(whole.width) >= NARROWEST_MISSING {
            (self.map, self.missing) = split_off_right(whole, part(whole.width));
        } else {
            (self.map, self.missing) = split_off_bottom(whole, part(whole.height).max(1));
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

    /// Where a list of so many entries goes, with its title. The map stays as it is: the list takes
    /// the place of the outline, or else covers as little of the map as it can.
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

fn share_between_map_and_entries(
    area: Rect,
    view: View,
    comparison_rows: Option<u16>,
) -> (Rect, Rect) {
    let beside = |columns: u16| {
        let (map, with_gap) = split_off_right(area, columns);
        (map, split_off_right(with_gap, columns - 1).1)
    };
    match (view, comparison_rows) {
        (View::List, _) => (Rect::ZERO, area),
        (View::Both, Some(_)) if area.width >= WITH_WIDE_OUTLINE => {
            beside((area.width * 2 / 5).min(80))
        }
        (View::Both, Some(_)) if area.height < LOWEST_SHARED => (Rect::ZERO, area),
        (View::Both, Some(rows)) => {
            split_off_bottom(area, rows.saturating_add(1).min(area.height.div_ceil(2)))
        }
        (View::Both, None) if area.width >= WITH_OUTLINE => {
            beside((area.width * 6 / 25).clamp(31, 50))
        }
        (View::Both | View::Map, _) => (area, Rect::ZERO),
    }
}

/// What is left of an area, and so many rows at its bottom.
fn split_off_bottom(area: Rect, height: u16) -> (Rect, Rect) {
    let rest = Rect {
        height: area.height - height,
        ..area
    };
    (
        rest,
        Rect {
            y: rest.bottom(),
            height,
            ..area
        },
    )
}

/// What is left of an area, and so many columns at its right.
fn split_off_right(area: Rect, width: u16) -> (Rect, Rect) {
    let rest = Rect {
        width: area.width - width,
        ..area
    };
    (
        rest,
        Rect {
            x: rest.right(),
            width,
            ..area
        },
    )
}

fn without_first_row(area: Rect, has_title: bool) -> Rect {
    let skipped = u16::from(has_title).min(area.height);
    Rect {
        y: area.y + skipped,
        height: area.height - skipped,
        ..area
    }
}
