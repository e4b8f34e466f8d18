//! Knows which pixels the terminal shows in each cell, and sends those that it lacks.

mod grid;
mod placements;

use std::fmt::Write;

use grid::Grid;
use placements::Placements;
use ratatui::{
    buffer::Buffer,
    layout::{Offset, Position, Rect, Size},
};

use super::{
    Graphics, Layer, Protocol, SHOWS_PICTURE,
    cover::cover,
    picture::{Content, cut_up, largest_cells},
};

/// A part of the picture is sent whole if one of so many of its cells is lacking, or if it would
/// need more patches than this.
const WHOLE_FROM_ONE_IN: u32 = 4;
const MOST_PATCHES: usize = 4;
/// Sending so many cells again costs less than another image.
const WIDEST_GAP: u16 = 4;

type Contents = Grid<Option<Content>>;

pub struct Screen {
    pub graphics: Graphics,
    shown: Contents,
    /// Only for the kitty protocol.
    placements: Placements,
}

/// In bytes of images.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// No image is begun once so many have been written.
    pub now: usize,
    /// One image should not have many more.
    pub largest: usize,
}

/// What follows a frame's text.
#[derive(Default)]
pub struct Update {
    pub commands: String,
    /// How many of their bytes are images.
    pub image_bytes: usize,
    /// The cells whose text must be written again after that, to take a sixel image off them.
    pub covered: Vec<Position>,
}

impl Screen {
    /// For a screen that has just been cleared.
    pub fn new(graphics: Graphics, area: Rect) -> Screen {
        Screen {
            graphics,
            shown: Grid::filled(area, None),
            placements: Placements::new(graphics.cell),
        }
    }

    /// Brings the pixels up to date after the text has been changed from `old` to `new`. What the
    /// budget does not allow is left to a later update.
    pub fn update(
        &mut self,
        [old, new]: [&Buffer; 2],
        layer: Option<&Layer>,
        budget: Budget,
    ) -> Update {
        let mut update = Update::default();
        let contents = layer.map(|layer| Grid::new(layer.area(), layer.contents()));
        let wanted = wanted(new, contents.as_ref());
        let is_sixel = self.graphics.protocol == Protocol::Sixel;
        if is_sixel {
            // Writing a cell's text takes a sixel image off it, so the changed cells show none.
            for (x, y, _) in old.diff_iter(new) {
                self.shown[Position::new(x, y)] = None;
            }
        } else {
            self.shown = self.placements.best_contents(&wanted);
        }
        if let (Some(layer), Some(contents)) = (layer, &contents) {
            self.send_parts(layer, contents, &wanted, budget, &mut update);
            self.send_patches(layer, contents, &wanted, budget, &mut update);
        }
        if is_sixel {
            update.covered = self.take_stale(&wanted);
        } else {
            self.placements.arrange(&wanted, &mut update.commands);
        }
        update
    }

    /// Frees the terminal's memory. Clearing the screen does that for sixel.
    pub fn delete_images(mut self) -> String {
        let mut commands = String::new();
        let nothing = Grid::filled(self.shown.area, None);
        self.placements.arrange(&nothing, &mut commands);
        commands
    }

    /// Sends those of the picture's ready-encoded parts of which the terminal lacks much.
    fn send_parts(
        &mut self,
        layer: &Layer,
        contents: &Grid<Content>,
        wanted: &Contents,
        budget: Budget,
        update: &mut Update,
    ) {
        for (area, encoded) in &layer.picture.parts {
            let area = *area + Offset::from(layer.corner);
            let is_lacking = |at| wanted[at].is_some() && !is_alike(self.shown[at], wanted[at]);
            let patches = cover(area, WIDEST_GAP, is_lacking);
            let lacking: u32 = patches.iter().map(|patch| patch.area()).sum();
            let is_due = lacking * WHOLE_FROM_ONE_IN > area.area() || patches.len() > MOST_PATCHES;
            let is_in_budget = update.image_bytes < budget.now && encoded.len() <= budget.largest;
            if is_due && is_in_budget {
                let without_strokes = |at| Content {
                    strokes: 0,
                    ..contents[at]
                };
                let sent = Grid::new(area, area.positions().map(without_strokes).collect());
                let is_part = true;
                self.send(sent, encoded, is_part, update);
            }
        }
    }

    /// Encodes and sends the cells that the terminal still lacks, with their strokes.
    fn send_patches(
        &mut self,
        layer: &Layer,
        contents: &Grid<Content>,
        wanted: &Contents,
        budget: Budget,
        update: &mut Update,
    ) {
        let is_lacking = |at| wanted[at].is_some() && self.shown[at] != wanted[at];
        let patches = cover(layer.area(), WIDEST_GAP, is_lacking);
        // A piece must be within both the terminal's largest image and the budget's.
        let most = largest_cells(self.graphics);
        let most_cells = u16::try_from(layer.picture.cells_for(budget.largest)).unwrap_or(u16::MAX);
        let pieces = |patch: Rect| {
            let width = patch.width.min(most.width).min(most_cells).max(1);
            cut_up(patch, Size::new(width, most.height.min(most_cells / width)))
        };
        for area in patches.into_iter().flat_map(pieces) {
            if update.image_bytes < budget.now {
                let sent = Grid::new(area, area.positions().map(|at| contents[at]).collect());
                let is_part = false;
                self.send(sent, &layer.encode(area), is_part, update);
            }
        }
    }

    fn send(&mut self, sent: Grid<Content>, encoded: &str, is_part: bool, update: &mut Update) {
        update.image_bytes += encoded.len();
        for at in sent.area.positions() {
            self.shown[at] = Some(sent[at]);
        }
        let out = &mut update.commands;
        match self.graphics.protocol {
            Protocol::Kitty => self.placements.store(sent, encoded, is_part, out),
            Protocol::Sixel => {
                _ = write!(
                    out,
                    "\x1b[{};{}H{encoded}",
                    sent.area.y + 1,
                    sent.area.x + 1
                );
            }
        }
    }

    /// Returns the cells with wrong pixels, and notes that they no longer show any. Strokes that
    /// are out of date may stay for a moment, so they do not count as wrong.
    fn take_stale(&mut self, wanted: &Contents) -> Vec<Position> {
        let is_stale =
            |&at: &Position| self.shown[at].is_some() && !is_alike(self.shown[at], wanted[at]);
        let stale = Vec::from_iter(wanted.area.positions().filter(is_stale));
        for &at in &stale {
            self.shown[at] = None;
        }
        stale
    }
}

/// The pixels that each cell should show, if any.
fn wanted(frame: &Buffer, contents: Option<&Grid<Content>>) -> Contents {
    let mut wanted = Grid::filled(frame.area, None);
    if let Some(contents) = contents {
        for at in contents.area.positions() {
            let cell = &frame[at];
            // An image would hide text, and text that does not reset the style keeps the modifier.
            if cell.modifier.contains(SHOWS_PICTURE) && cell.symbol() == " " {
                wanted[at] = Some(contents[at]);
            }
        }
    }
    wanted
}

/// Whether two cells are the same, apart from strokes.
fn is_alike(a: Option<Content>, b: Option<Content>) -> bool {
    a.map(|a| a.picture) == b.map(|b| b.picture)
}
