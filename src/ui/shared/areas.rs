//! Where the parts of the screen are.

use ratatui::layout::{Rect, Size};

use crate::{cli::View, map::Direction, widgets::legend};

/// From this width the outline stands beside the map.
const WITH_OUTLINE: u16 = 100;
/// From this width so does a list, or the outline with the columns of a comparison.
const WITH_WIDE_PANEL: u16 = 130;
/// A lower map is not worth sharing its rows.
const LOWEST_SHARED: u16 = 16;
const LOWEST_WITH_LEGEND: u16 = 9;
/// A narrower strip of tabs takes two rows.
const ONE_ROW_STRIP: u16 = 60;
/// A lower panel has no rows to spare for the strip.
const LOWEST_WITH_STRIP: u16 = 6;

/// The tile for missing space needs a map of this height. If its label would not fit beside the
/// map, it goes below.
const LOWEST_WITH_MISSING: u16 = 4;
const NARROWEST_MISSING: u16 = 14;

/// What the panel is to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PanelShape {
    /// It is left out where it does not fit beside the map.
    Outline,
    /// The user has asked for it, so it goes below the map if need be.
    OpenedOutline,
    /// The outline with the columns of a comparison.
    Comparison,
    List,
}

/// Any may be empty.
#[derive(Clone, Copy, Default)]
pub struct Areas {
    pub header: Rect,
    /// All between the top line and the last two.
    pub body: Rect,
    pub map: Rect,
    /// The tile for the space that was not found, beside the map or below it.
    pub missing: Rect,
    pub is_missing_to_scale: bool,
    pub legend: Rect,
    /// It holds the next three.
    pub panel: Rect,
    pub strip: Rect,
    /// The tab's total, or the heads of its columns.
    pub title: Rect,
    pub rows: Rect,
    pub status: Rect,
    pub hints: Rect,
}

impl Areas {
    pub fn new(screen: Size, view: View, shape: PanelShape, has_legend: bool) -> Areas {
        // On a very low screen the lines go one by one, and the body last.
        let one_row_if = |has_room: bool| u16::from(has_room);
        let (rest, hints) = split_off_bottom(screen.into(), one_row_if(screen.height >= 5));
        let (rest, status) = split_off_bottom(rest, one_row_if(screen.height >= 3));
        let (header, body) = split_off_top(rest, one_row_if(screen.height >= 2));

        let (map, panel) = share_between_map_and_panel(body, view, shape);
        let has_legend = has_legend && map.height >= LOWEST_WITH_LEGEND;
        let legend_height = u16::from(has_legend) * legend::height(map.width);
        let (map, legend) = split_off_bottom(map, legend_height);

        let strip_height = match panel.width {
            _ if panel.height < LOWEST_WITH_STRIP => 0,
            ONE_ROW_STRIP.. => 1,
            _ => 2,
        };
        let (strip, rest) = split_off_top(panel, strip_height);
        let (title, rows) = split_off_top(rest, one_row_if(rest.height > 1));
        Areas {
            header,
            body,
            map,
            missing: Rect::ZERO,
            is_missing_to_scale: true,
            legend,
            panel,
            strip,
            title,
            rows,
            status,
            hints,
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

    /// Whether the panel is on its own.
    pub fn is_flat(&self) -> bool {
        self.map.is_empty()
    }
}

/// The areas of the map and of the panel. The panel goes beside the map if the body is wide enough.
fn share_between_map_and_panel(body: Rect, view: View, shape: PanelShape) -> (Rect, Rect) {
    let percent = |share: u32| (u32::from(body.width) * share / 100) as u16;
    let width_beside_map = match shape {
        PanelShape::Outline if view == View::Map => None,
        PanelShape::Outline | PanelShape::OpenedOutline => {
            (body.width >= WITH_OUTLINE).then(|| percent(24).clamp(32, 50))
        }
        PanelShape::Comparison => (body.width >= WITH_WIDE_PANEL).then(|| percent(40).min(80)),
        PanelShape::List => (body.width >= WITH_WIDE_PANEL).then(|| percent(55).min(130)),
    };
    match width_beside_map {
        _ if view == View::List => (Rect::ZERO, body),
        Some(columns) => {
            let (map, with_gap) = split_off_right(body, columns);
            let (_gap, panel) = split_off_right(with_gap, columns - 1);
            (map, panel)
        }
        None if shape == PanelShape::Outline => (body, Rect::ZERO),
        None if body.height < LOWEST_SHARED => (Rect::ZERO, body),
        None => split_off_bottom(body, body.height / 2 + 2),
    }
}

/// So many rows at the top of an area, and what is left of it.
fn split_off_top(area: Rect, height: u16) -> (Rect, Rect) {
    split_off_bottom(area, area.height - height)
}

/// What is left of an area, and so many rows at its bottom.
fn split_off_bottom(area: Rect, height: u16) -> (Rect, Rect) {
    let rest = Rect {
        height: area.height - height,
        ..area
    };
    let bottom = Rect {
        y: rest.bottom(),
        height,
        ..area
    };
    (rest, bottom)
}

/// What is left of an area, and so many columns at its right.
fn split_off_right(area: Rect, width: u16) -> (Rect, Rect) {
    let rest = Rect {
        width: area.width - width,
        ..area
    };
    let right = Rect {
        x: rest.right(),
        width,
        ..area
    };
    (rest, right)
}
