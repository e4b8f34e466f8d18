//! The map in pixels.
//!
//! [`text`] paints the named tiles into cells, in flat colours, and that is all there is until the
//! picture has been made. An [`Inlay`] then adds the picture and the labels of the fine tiles.

mod colors;
mod labels;
mod raster;
mod selection;
pub(super) mod text;

use std::sync::Arc;

pub use colors::Meaning;
pub(super) use colors::behind_label;
use labels::Label;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{Painting, surface::Surface};
use crate::{
    graphics::{Graphics, Picture},
    map::{Mosaic, Subject},
    threads::Stop,
    tree::NodeSet,
};

/// All of a map in pixels that takes long to make. It does not depend on the selection.
pub struct Inlay {
    pub mosaic: Arc<Mosaic>,
    pub picture: Arc<Picture>,
    labels: Vec<Label>,
}

impl Inlay {
    pub fn new(
        painting: &Painting,
        mosaic: Arc<Mosaic>,
        meaning: &Meaning,
        marks: &NodeSet,
        graphics: Graphics,
        stop: &Stop,
    ) -> Inlay {
        let colors = colors::of_fine_tiles(painting, &mosaic, meaning, marks, stop);
        let labels = labels::of_fine_tiles(painting, &mosaic, &colors);
        // Patterns keep clear of text, so it must be known where that is.
        let request = &painting.map.request;
        let mut buffer = Buffer::empty(Rect::new(0, 0, request.width, request.height));
        let mut surface = Surface::new(&mut buffer, Position::ORIGIN);
        labels
            .iter()
            .for_each(|label| label.write(&mut surface, label.style));
        text::write_labels(painting, &mut surface);
        let bitmap = raster::paint(painting, &mosaic, &colors, &surface);
        Inlay {
            picture: Picture::new(bitmap, graphics, stop).into(),
            mosaic,
            labels,
        }
    }

    /// Takes the place of [`Painting::paint`].
    pub fn paint(&self, painting: &Painting, buffer: &mut Buffer, origin: Position) {
        let mut surface = Surface::new(buffer, origin);
        let selected = selection::fine_tile(painting, &self.mosaic);
        // A selected fine tile is named last, so the named tiles are painted without a highlight.
        let named = Painting {
            highlight: painting.highlight.filter(|_| selected.is_none()),
            ..*painting
        };
        text::fill_tiles(&named, &mut surface);
        for label in &self.labels {
            label.write(&mut surface, label.style);
        }
        text::write_labels(&named, &mut surface);
        if let Some(selected) = selected {
            selection::name(painting, self, &selected, &mut surface);
        }
    }

    /// What a click means, on this pixel of a cell or else on its middle. `None` leaves it to the
    /// named tiles.
    pub fn subject_at(
        &self,
        painting: &Painting,
        Position { x, y }: Position,
        within: Option<Position>,
    ) -> Option<Subject> {
        let cell = self.mosaic.cell;
        let within = within.unwrap_or(Position::new(cell.width / 2, cell.height / 2));
        let at = Position::new(x * cell.width + within.x, y * cell.height + within.y);
        let request = &painting.map.request;
        let mut buffer = Buffer::empty(Rect::new(0, 0, request.width, request.height));
        let mut surface = Surface::new(&mut buffer, Position::ORIGIN);
        // Among convex polygons, the labels of named tiles lie on top of fine ones.
        text::write_labels(
            &Painting {
                highlight: None,
                ..*painting
            },
            &mut surface,
        );
        let tile = self.mosaic.tile_at(at).filter(|_| !surface.is_text(x, y))?;
        // A click on the tile for a directory's small entries means the directory itself.
        let mut around = self
            .mosaic
            .ancestors(tile)
            .map(|tile| &self.mosaic.tiles[tile]);
        Some(Subject::Entry(around.find(|tile| !tile.is_rest())?.node))
    }
}
