//! A bitmap that is ready to be sent, and what is drawn over it in one frame.

use std::sync::Arc;

use ratatui::layout::{Position, Rect, Size};

use super::{Bitmap, Graphics, Protocol, Rgb, kitty, sixel};
use crate::threads::{Stop, map_on_both};

/// A picture is sent in about so many parts, and keys get their turn between two. xterm remembers
/// only sixteen images.
const PARTS: u16 = 10;

pub struct Picture {
    pub graphics: Graphics,
    /// In cells.
    pub size: Size,
    bitmap: Bitmap,
    /// A hash of the colours in each cell, row by row.
    hashes: Vec<u64>,
    /// Each with its cells, and encoded already.
    pub(super) parts: Vec<(Rect, String)>,
}

/// Pixels of one colour, counted from the picture's corner.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub area: Rect,
    pub color: Rgb,
}

/// A picture in its place on the screen. Strokes change with every key, and are not a part of it.
pub struct Layer {
    pub picture: Arc<Picture>,
    pub corner: Position,
    pub strokes: Vec<Stroke>,
}

/// Tells the pixels of one cell from any others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Content {
    pub picture: u64,
    /// 0 if there are none.
    pub strokes: u64,
}

impl Picture {
    /// The bitmap must be a whole number of cells.
    pub fn new(bitmap: Bitmap, graphics: Graphics, stop: &Stop) -> Picture {
        let cell = graphics.cell;
        let size = Size::new(
            bitmap.size.width / cell.width,
            bitmap.size.height / cell.height,
        );
        let encoded = |&area: &Rect| {
            let part = || bitmap.crop(in_pixels(area, cell));
            (!stop.is_requested()).then(|| (area, encode(&part(), graphics)))
        };
        let parts = map_on_both(&parts(size, graphics), encoded);
        Picture {
            graphics,
            size,
            parts: parts.into_iter().flatten().collect(),
            hashes: hashes(&bitmap, cell),
            bitmap,
        }
    }

    /// How many cells are likely to take so many bytes.
    pub(super) fn cells_for(&self, bytes: usize) -> usize {
        let all: usize = self.parts.iter().map(|(_, encoded)| encoded.len()).sum();
        bytes.saturating_mul(self.hashes.len()) / all.max(1)
    }
}

impl Layer {
    /// On the screen.
    pub(super) fn area(&self) -> Rect {
        Rect::from((self.corner, self.picture.size))
    }

    /// The content of each cell, row by row.
    pub(super) fn contents(&self) -> Vec<Content> {
        let Picture {
            hashes,
            size,
            graphics,
            ..
        } = &*self.picture;
        let plain = |&picture: &u64| Content {
            picture,
            strokes: 0,
        };
        let mut contents: Vec<Content> = hashes.iter().map(plain).collect();
        // Each cell's hash takes in the place and colour of the part of a stroke that lies in it.
        for stroke in &self.strokes {
            for at in touched_cells(stroke.area, graphics.cell).positions() {
                let pixels = in_pixels(Rect::new(at.x, at.y, 1, 1), graphics.cell);
                let Rect {
                    x,
                    y,
                    width,
                    height,
                } = stroke.area.intersection(pixels);
                let index = usize::from(at.y) * usize::from(size.width) + usize::from(at.x);
                let hash = &mut contents[index].strokes;
                let values = [x, y, width, height].into_iter().map(u32::from);
                *hash = values.chain([packed(stroke.color)]).fold(*hash, mix);
            }
        }
        contents
    }

    /// Encodes the part of the picture in these cells of the screen, with the strokes drawn on it.
    pub(super) fn encode(&self, cells: Rect) -> String {
        let graphics = self.picture.graphics;
        let area = in_pixels(counted_from(self.corner, cells), graphics.cell);
        let mut bitmap = self.picture.bitmap.crop(area);
        for stroke in self
            .strokes
            .iter()
            .filter(|stroke| stroke.area.intersects(area))
        {
            let index = bitmap.index_of(stroke.color);
            bitmap.fill(
                counted_from(area.as_position(), stroke.area.intersection(area)),
                index,
            );
        }
        encode(&bitmap, graphics)
    }
}

pub(super) fn in_pixels(cells: Rect, cell: Size) -> Rect {
    Rect::new(
        cells.x * cell.width,
        cells.y * cell.height,
        cells.width * cell.width,
        cells.height * cell.height,
    )
}

pub(super) fn counted_from(corner: Position, area: Rect) -> Rect {
    Rect {
        x: area.x - corner.x,
        y: area.y - corner.y,
        ..area
    }
}

/// Cuts an area into parts of no more than this size.
pub(super) fn cut_up(area: Rect, most: Size) -> impl Iterator<Item = Rect> {
    let tops = (area.top()..area.bottom()).step_by(most.height.max(1).into());
    tops.flat_map(move |y| {
        let lefts = (area.left()..area.right()).step_by(most.width.max(1).into());
        lefts.map(move |x| Rect::from((Position::new(x, y), most)).intersection(area))
    })
}

/// The most cells that one image may cover.
pub(super) fn largest_cells(graphics: Graphics) -> Size {
    let Graphics { cell, largest, .. } = graphics;
    Size::new(largest.width / cell.width, largest.height / cell.height)
}

/// Cuts a picture of this size in cells into about [`PARTS`] parts that the terminal can take.
fn parts(size: Size, graphics: Graphics) -> Vec<Rect> {
    let most = largest_cells(graphics);
    let across = size.width.div_ceil(most.width).max(1);
    let down = (PARTS / across).max(1);
    let height = size.height.div_ceil(down);
    let part = Size::new(size.width.div_ceil(across), height.min(most.height));
    cut_up(size.into(), part).collect()
}

fn touched_cells(pixels: Rect, cell: Size) -> Rect {
    let (x, y) = (pixels.x / cell.width, pixels.y / cell.height);
    let right = pixels.right().div_ceil(cell.width);
    let bottom = pixels.bottom().div_ceil(cell.height);
    Rect::new(x, y, right - x, bottom - y)
}

fn encode(bitmap: &Bitmap, graphics: Graphics) -> String {
    match graphics.protocol {
        Protocol::Kitty => kitty::encode(bitmap),
        Protocol::Sixel => sixel::encode(bitmap),
    }
}

/// A hash for each cell, row by row. Each picture has a palette of its own, so the colours are
/// hashed and not their indexes.
fn hashes(bitmap: &Bitmap, cell: Size) -> Vec<u64> {
    let mut colors = [0; 256];
    for (slot, &color) in colors.iter_mut().zip(&bitmap.palette) {
        *slot = packed(color);
    }
    let columns = usize::from(bitmap.size.width / cell.width);
    let mut hashes = vec![0; columns * usize::from(bitmap.size.height / cell.height)];
    for (y, row) in bitmap.rows().enumerate() {
        let of_row = &mut hashes[y / usize::from(cell.height) * columns..];
        for (hash, pixels) in of_row.iter_mut().zip(row.chunks(cell.width.into())) {
            let values = pixels.iter().map(|&index| colors[usize::from(index)]);
            *hash = values.fold(*hash, mix);
        }
    }
    hashes
}

/// The leading 1 keeps black from being 0, which would leave a hash of 0 as it is.
fn packed([red, green, blue]: Rgb) -> u32 {
    u32::from_be_bytes([1, red, green, blue])
}

fn mix(hash: u64, value: u32) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    (hash.rotate_left(23) ^ u64::from(value)).wrapping_mul(GOLDEN_RATIO)
}
