//! Paints a map into cells: in filled tiles where there is colour, and in lines where there is none.

mod filled;
mod labels;
mod lines;
mod marked;
mod slanted;
mod surface;
mod tints;

pub use marked::Marked;
use ratatui::{buffer::Buffer, layout::Position, style::Color};
pub use tints::Tints;

use super::Map;
use crate::{
    layout::Algorithm,
    look::{Colors, Look, Role, Swatch},
    tree::{Node, Tree},
};

pub struct Painting<'a> {
    pub tree: &'a Tree,
    pub map: &'a Map,
    pub tints: &'a Tints,
    pub look: Look,
    /// A tile of the first level.
    pub selected: Option<usize>,
    /// The entry that is selected, which names that tile if it is a group.
    pub member: Option<Node>,
    pub marked: Marked<'a>,
}

impl Painting<'_> {
    pub fn paint(&self, buffer: &mut Buffer, origin: Position) {
        if self.map.tiles.is_empty() {
            return;
        }
        let mut surface = surface::Surface::new(self.map, buffer, origin);
        match self.look.colors {
            _ if self.map.request.layout == Algorithm::Convex => slanted::paint(self, &mut surface),
            Colors::None => lines::paint(self, &mut surface),
            _ => filled::paint(self, &mut surface),
        }
    }

    fn swatch(&self, tile: usize, role: Role) -> Swatch {
        self.look
            .swatch(self.tints.tint(tile), role, self.is_selected(tile))
    }

    /// Each tile's colours as a leaf.
    fn leaf_swatches(&self) -> Vec<Swatch> {
        (0..self.map.tiles.len())
            .map(|tile| self.swatch(tile, self.tints.role(tile)))
            .collect()
    }

    /// For the gaps around the selection.
    fn frame_color(&self) -> Color {
        self.selected.map_or(Color::Reset, |selected| {
            self.swatch(selected, Role::Title).fill
        })
    }

    fn is_selected(&self, tile: usize) -> bool {
        self.selected == Some(self.map.tiles[tile].top)
    }
}
