//! Paints a map into cells: in filled tiles where there are shades of colour, and in lines where
//! there are none. A terminal that shows pictures gets it in pixels.

mod bands;
mod filled;
mod hatch;
mod heading;
mod jump;
mod leaf;
mod lines;
mod members;
mod pixels;
mod slanted;
mod surface;

pub use pixels::{Inlay, Meaning};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::{Color, Style},
};
use surface::Surface;

use super::{Coloring, Map, Subject, Tile, coloring::TileColor};
use crate::{
    layout::Algorithm,
    style::{Colors, Look, Mark, Role, Swatch, Tint},
    tree::{Node, Tree},
};

/// What is shown as selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Tile(usize),
    /// An entry that has no tile. It is named in the tile that holds it, and only that name is
    /// highlighted.
    Within(usize, Node),
}

#[derive(Clone, Copy)]
pub struct Painting<'a> {
    pub tree: &'a Tree,
    pub map: &'a Map,
    pub coloring: &'a Coloring,
    pub look: Look,
    pub highlight: Option<Highlight>,
    /// For each tile. Empty if nothing is marked.
    pub marks: &'a [Option<Mark>],
}

/// The styles of a label.
#[derive(Clone, Copy)]
struct Inks {
    name: Style,
    faint: Style,
}

impl Painting<'_> {
    pub fn paint(&self, buffer: &mut Buffer, origin: Position) {
        self.paint_on(&mut Surface::new(buffer, origin));
    }

    /// What a cell shows: an entry that is listed there, or else its tile.
    pub fn subject_at(&self, x: u16, y: u16) -> Option<Subject> {
        // Only painting tells where entries are listed, so the map is painted into a spare buffer.
        let request = &self.map.request;
        let mut buffer = Buffer::empty(Rect::new(0, 0, request.width, request.height));
        let mut surface = Surface::new(&mut buffer, Position::ORIGIN);
        self.paint_on(&mut surface);
        let mut topmost_first = surface.listed.iter().rev();
        match topmost_first.find(|(run, _)| run.positions().any(|at| at == (x, y))) {
            Some(&(_, node)) => Some(Subject::Entry(node)),
            None => Some(self.map.tiles[self.tile_at(x, y)?].subject.clone()),
        }
    }

    fn paint_on(&self, surface: &mut Surface) {
        if self.map.tiles.is_empty() {
            return;
        }
        if self.map.request.in_pixels {
            return pixels::text::paint(self, surface);
        }
        if self.map.request.layout == Algorithm::Convex {
            slanted::paint(self, surface);
        } else if self.has_shades() {
            filled::paint(self, surface);
        } else {
            lines::paint(self, surface);
        }
        bands::paint(self, surface);
        hatch::paint(self, surface);
    }

    fn has_shades(&self) -> bool {
        self.look.has_shades()
    }

    /// The leaf or frame that is drawn as selected. A folded tile is drawn as the frame whose
    /// heading it shares.
    fn selected(&self) -> Option<usize> {
        match self.highlight? {
            Highlight::Tile(tile) => Some(self.map.drawn_as(tile)),
            Highlight::Within(..) => None,
        }
    }

    /// The selected entry, if it has no tile and is to be named in this one.
    fn selected_within(&self, tile: usize) -> Option<Node> {
        match self.highlight? {
            Highlight::Within(holder, node) if self.map.drawn_as(holder) == tile => Some(node),
            _ => None,
        }
    }

    /// Whether it is marked, or lies in what is.
    fn is_marked(&self, tile: usize) -> bool {
        let mut around = self.map.ancestors(tile);
        around.any(|tile| self.marks.get(tile) == Some(&Some(Mark::Marked)))
    }

    /// The colour behind a tile's label. The selection does not change it.
    fn color(&self, tile: usize) -> TileColor {
        let face = self.face_color(tile);
        if self.map.request.in_pixels && self.map.tiles[tile].is_leaf() {
            pixels::behind_label(self, tile, face)
        } else {
            face
        }
    }

    fn face_color(&self, tile: usize) -> TileColor {
        let own = self.coloring.tiles[tile];
        let tint = if self.is_marked(tile) {
            Tint::Marked
        } else {
            own.tint
        };
        TileColor { tint, ..own }
    }

    fn swatch(&self, tile: usize) -> Swatch {
        let TileColor { tint, role } = self.color(tile);
        self.look.swatch(tint, role)
    }

    fn face_swatch(&self, tile: usize) -> Swatch {
        let TileColor { tint, role } = self.face_color(tile);
        self.look.swatch(tint, role)
    }

    fn selected_swatch(&self, tile: usize) -> Swatch {
        self.look
            .swatch(self.coloring.tiles[tile].tint, Role::Selected)
    }

    /// The colour of a frame's rail, or of the outline of the selection.
    fn line_color(&self, tile: usize) -> Color {
        if self.selected() == Some(tile) {
            self.selected_swatch(tile).line
        } else {
            self.swatch(tile).line
        }
    }

    fn inks(&self, tile: usize) -> Inks {
        let Swatch {
            fill, ink, faint, ..
        } = self.swatch(tile);
        let name = Style::reset().fg(ink).bg(fill);
        // Without colour, only a terminal's own dimming can set sizes back.
        Inks {
            name,
            faint: if faint == Color::Reset {
                name.dim()
            } else {
                name.fg(faint)
            },
        }
    }

    fn selected_inks(&self, tile: usize) -> Inks {
        let Swatch {
            fill, ink, faint, ..
        } = self.selected_swatch(tile);
        let style = if self.has_shades() {
            Style::reset().bg(fill)
        } else {
            Style::reset().reversed()
        };
        Inks {
            name: style.fg(ink).bold(),
            faint: style.fg(faint),
        }
    }

    /// Makes a style bold unless it is black, since the Linux console shows bold black as grey.
    fn bold(&self, style: Style) -> Style {
        if style.fg == Some(Color::Indexed(0)) {
            style
        } else {
            style.bold()
        }
    }

    /// A tile's name, after its mark if it has one.
    fn name(&self, tile: usize) -> String {
        let name = self.map.tiles[tile].subject.name(self.tree, &self.look);
        self.mark(tile) + &name
    }

    /// The names of the directories around a leaf that no heading names.
    fn unnamed_path(&self, leaf: usize) -> String {
        let above = self.map.unnamed_above(leaf).into_iter();
        above.map(|tile| self.name(tile)).collect()
    }

    /// The sign of a tile that is marked or holds a mark, with a space after it.
    fn mark(&self, tile: usize) -> String {
        let mark = self.marks.get(tile).copied().flatten();
        mark.map_or_else(String::new, |mark| {
            format!("{} ", mark.sign(self.look.charset))
        })
    }

    /// The ways to write a tile's size, the longest first. Without colour, the longest adds the
    /// caption that stands in for the tile's hue.
    fn sizes(&self, tile: usize) -> Vec<String> {
        let Tile { size, subject, .. } = &self.map.tiles[tile];
        let mut size = self.look.short_amount(*size, self.map.request.measure);
        if let Subject::Entry(node) = *subject {
            let entry = self.tree.entry(node);
            size += if entry.pending { "+" } else { "" };
            size += if entry.incomplete { " !" } else { "" };
        }
        let caption = self.coloring.captions.get(&tile);
        let caption = caption.filter(|_| self.look.colors == Colors::None);
        let captioned = caption.map(|caption| format!("{size} {caption}"));
        captioned.into_iter().chain([size]).collect()
    }
}
