//! Paints a map into cells: in filled tiles where there is colour, and in lines where there is none.

mod filled;
mod labels;
mod lines;
mod slanted;
mod surface;
mod tints;

use std::collections::BTreeSet;

use ratatui::{buffer::Buffer, layout::Position, style::Color};
pub use tints::Tints;

use super::{
    Map,
    palette::{Colors, Role, Swatch, Theme, Tint},
};
use crate::{
    layout::Algorithm,
    text::{Charset, Units},
    tree::{Entry, Facet, Kind, Measure, Node, Tree},
};

/// How things are drawn and written.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub colors: Colors,
    pub theme: Theme,
    pub charset: Charset,
    pub units: Units,
    pub sign: Sign,
}

/// What stands before sizes: something only if they are changes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sign(&'static str);

impl From<Facet> for Sign {
    fn from(facet: Facet) -> Sign {
        Sign(["+", "-", ""][facet as usize])
    }
}

impl Look {
    pub fn swatch(&self, tint: Tint, role: Role, selected: bool) -> Swatch {
        self.colors.swatch(self.theme, tint, role, selected)
    }

    /// The name, with a slash if it is a directory's.
    pub fn name(&self, entry: &Entry) -> String {
        let mut name = self.charset.escape(entry.name);
        if entry.kind == Kind::Dir && !name.ends_with('/') {
            name.push('/');
        }
        name
    }

    /// A figure in a measure.
    pub fn amount(&self, amount: u64, measure: Measure) -> String {
        if measure == Measure::Items {
            self.units.number(amount)
        } else {
            self.sign.0.to_owned() + &self.units.bytes(amount)
        }
    }

    /// An entry's size, marked `+` if the scan is still adding to it.
    pub fn size(&self, entry: &Entry, measure: Measure) -> String {
        self.amount(entry.size(measure), measure) + if entry.pending { "+" } else { "" }
    }
}

pub struct Painting<'a> {
    pub tree: &'a Tree,
    pub map: &'a Map,
    pub tints: &'a Tints,
    pub look: Look,
    /// A tile of the first level.
    pub selected: Option<usize>,
    pub marks: &'a BTreeSet<Node>,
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
        self.look.swatch(self.tints.tint(tile), role, self.is_selected(tile))
    }

    /// Each tile's colours as a leaf.
    fn leaf_swatches(&self) -> Vec<Swatch> {
        (0..self.map.tiles.len()).map(|tile| self.swatch(tile, self.tints.role(tile))).collect()
    }

    /// For the gaps around the selection.
    fn frame_color(&self) -> Color {
        self.selected.map_or(Color::Reset, |selected| self.swatch(selected, Role::Title).fill)
    }

    fn is_selected(&self, tile: usize) -> bool {
        self.selected == Some(self.map.tiles[tile].top)
    }
}
