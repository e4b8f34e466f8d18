//! What a frame's heading says: the names of its chain, and the size of the last.
//!
//! A *chain* is the directories that share one heading, as in `a/b/c/`. Their tiles are numbered
//! from the outside in, and the last one is the frame.

use super::{Highlight, Painting, surface::Surface};
use crate::{
    map::cells::Run,
    style::Mark,
    text::{cut_name, width},
    tree::Node,
};

/// In cells. No name in a heading is cut shorter than this.
const SHORTEST_CUT_NAME: usize = 4;

/// A name in a heading, and the tile that it stands for.
struct HeadingName {
    tile: usize,
    run: Run,
    name: String,
}

impl Painting<'_> {
    /// The tile that a click on a cell means: a leaf, a frame, or that tile of a chain whose name
    /// stands there.
    pub fn tile_at(&self, x: u16, y: u16) -> Option<usize> {
        let tile = self.map.tile_at(x, y)?;
        let Some(heading) = self.map.tiles[tile]
            .heading
            .filter(|heading| heading.y == y)
        else {
            return Some(tile);
        };
        let names = self.names_of_chain(tile, self.heading_text(tile, heading));
        let clicked = names.into_iter().find(|name| x < name.run.end());
        Some(clicked.map_or(tile, |name| name.tile))
    }

    /// The cells of a heading that its text may use. The first is the rail's, and the last the
    /// right side's.
    pub(super) fn heading_text(&self, frame: usize, heading: Run) -> Run {
        let text = heading.after(1);
        let spare = text.room().saturating_sub(self.heading_width(frame));
        if self.has_shades() {
            // In shades the right side is a thin line, so the text takes its cell if it needs it.
            text.shortened(spare.min(1))
        } else {
            // The right side's cell, a blank after the text and one before it take three cells.
            let has_room_for_indent = spare > 2;
            text.shortened(1).after(usize::from(has_room_for_indent))
        }
    }

    /// Writes a heading over a bar or a line that has been drawn. Returns the cells that its text
    /// left free.
    pub(super) fn write_heading(&self, surface: &mut Surface, frame: usize, heading: Run) -> Run {
        let run = self.heading_text(frame, heading);
        let selected = match self.highlight {
            Some(Highlight::Tile(tile)) if self.map.drawn_as(tile) == frame => Some(tile),
            _ => None,
        };
        // The highlight ends with the selected directory of the chain.
        let inks = |tile: usize| {
            if selected.is_some_and(|selected| tile <= selected) {
                self.selected_inks(tile)
            } else {
                self.inks(tile)
            }
        };
        let mut rest = run;
        for part in self.names_of_chain(frame, run) {
            surface.write(part.run, &part.name, self.bold(inks(part.tile).name));
            rest = run.after(usize::from(part.run.end() - run.x));
        }
        if let Some(node) = self.selected_within(frame) {
            return self.write_selected_entry(surface, frame, node, rest, run);
        }
        match self
            .sizes(frame)
            .into_iter()
            .find(|size| width(size) < rest.room())
        {
            Some(size) => surface.write(rest, &format!(" {size}"), inks(frame).faint.not_dim()),
            None => rest,
        }
    }

    /// Puts the pointer into the first cell of a heading, so that the selection is not taken for a
    /// pale frame.
    pub(super) fn point_at_selected(&self, surface: &mut Surface, frame: usize, heading: Run) {
        if self.selected() == Some(frame) {
            surface.write(
                heading,
                self.look.charset.pointer(),
                self.selected_inks(frame).name,
            );
        }
    }

    /// What a heading needs for its names and its size in full.
    fn heading_width(&self, frame: usize) -> usize {
        let names: usize = self
            .map
            .chain(frame)
            .map(|tile| width(&self.name(tile)))
            .sum();
        names + 1 + self.sizes(frame).first().map_or(0, |size| width(size))
    }

    /// Names a selected entry that is too small to be drawn in its frame. The name goes into the
    /// `rest` that the heading's names leave, or else takes the `whole` heading.
    fn write_selected_entry(
        &self,
        surface: &mut Surface,
        frame: usize,
        node: Node,
        rest: Run,
        whole: Run,
    ) -> Run {
        let text = self.pointed_name(node);
        let mut run = whole;
        // A long name makes do with half of the heading.
        let needed = width(&text).min(whole.room() / 2);
        if needed < rest.room() {
            run = surface.write(rest, " ", self.inks(frame).name);
        } else {
            surface.fill(whole.shortened(rest.room()), self.inks(frame).name);
        }
        surface.write(
            run,
            &cut_name(&text, run.room(), self.look.charset),
            self.selected_inks(frame).name,
        )
    }

    /// The names in a frame's heading, each with its cells of `run`. Fitting leaves room for every
    /// name, so only marks and very long names lead to a cut.
    fn names_of_chain(&self, frame: usize, mut run: Run) -> Vec<HeadingName> {
        let chain = self.map.chain(frame);
        let plain_name = |tile: usize| self.map.tiles[tile].subject.name(self.tree, &self.look);
        let is_marked = |tile: usize| self.marks.get(tile) == Some(&Some(Mark::Marked));
        // Each directory holds the marks of the next, so only the first gets the sign for holding
        // one, and only if none of them is marked itself.
        let shows_holding = !chain.clone().any(is_marked);
        let name = |tile: usize| {
            if is_marked(tile) || shows_holding && tile == *chain.start() {
                self.name(tile)
            } else {
                plain_name(tile)
            }
        };
        let mut names: Vec<String> = chain.clone().map(name).collect();
        // Each round cuts the longest name, if together they are still too wide.
        for _ in 0..names.len() {
            let total_width: usize = names.iter().map(|name| width(name)).sum();
            let excess = total_width.saturating_sub(run.room());
            if let Some(longest) = names
                .iter_mut()
                .max_by_key(|name| width(name))
                .filter(|_| excess > 0)
            {
                let cut_width = width(longest).saturating_sub(excess).max(SHORTEST_CUT_NAME);
                *longest = cut_name(longest, cut_width, self.look.charset);
            }
        }
        let place = |(tile, name): (usize, String)| {
            let own = run.first(width(&name));
            run = run.after(own.room());
            HeadingName {
                tile,
                run: own,
                name,
            }
        };
        chain.zip(names).map(place).collect()
    }
}
