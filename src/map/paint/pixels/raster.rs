//! Paints the pixels of a map.

use hashbrown::{HashMap, HashSet};
use ratatui::layout::Size;

use super::colors::FineColor;
use crate::{
    graphics::{Bitmap, Rgb},
    map::{
        FineForm, Form, Lines, Mosaic,
        cells::{Cells, Margins, Run},
        coloring::TileColor,
        mosaic::FineTile,
        paint::{Painting, surface::Surface},
    },
    style::{Look, Role, Theme, Tint, rgb},
};

/// How far these lie from a tile's colour towards [`line()`], in hundredths.
const STRENGTH_OF_LINE: u32 = 68;
const STRENGTH_OF_MESH: u32 = 36;
/// In thin lines: the distance between the threads of a mesh, and between the strokes of hatching.
const MESH: u16 = 3;
const HATCHING: u16 = 10;

struct Raster<'a> {
    bitmap: Bitmap,
    look: Look,
    cell: Size,
    lines: Lines,
    /// The index of [`line()`].
    line: u8,
    /// It knows which cells have text.
    surface: &'a Surface<'a>,
    known: HashMap<TileColor, Pens>,
}

/// Indexes into the palette.
#[derive(Clone, Copy)]
struct Pens {
    fill: u8,
    line: u8,
    mesh: u8,
    hatching: u8,
}

/// Paints the named tiles, then the fine tiles, and last the outlines of the open directories.
pub fn paint(
    painting: &Painting,
    mosaic: &Mosaic,
    colors: &[FineColor],
    surface: &Surface,
) -> Bitmap {
    let (request, cell) = (&painting.map.request, mosaic.cell);
    let size = Size::new(request.width * cell.width, request.height * cell.height);
    let mut bitmap = Bitmap::filled(size, ground(&painting.look));
    let mut raster = Raster {
        line: bitmap.index_of(line(&painting.look)),
        bitmap,
        look: painting.look,
        cell,
        lines: Lines::for_cell(cell),
        surface,
        known: HashMap::new(),
    };
    // The colours behind labels must be exact, so they enter the palette first.
    let named = (0..mosaic.shapes.len()).map(|tile| painting.color(tile));
    let mut seen = HashSet::new();
    let fills = named.chain(colors.iter().map(|fine| fine.color));
    for TileColor { tint, role } in fills.filter(|&color| seen.insert(color)) {
        raster
            .bitmap
            .index_of(rgb(painting.look.swatch(tint, role).fill));
    }

    for (index, shape) in mosaic.shapes.iter().enumerate() {
        let pens = raster.pens(painting.color(index));
        let form = painting.map.tiles[index].form;
        if form == Form::Folded {
            continue;
        }
        raster.fill(shape.region.without(&shape.inside), pens.fill);
        let is_leaf_without_fine_tiles = form == Form::Leaf && mosaic.inside(index).is_empty();
        if is_leaf_without_fine_tiles {
            raster.fill(shape.inside.runs(), pens.fill);
            if painting.is_marked(index) {
                raster.hatch(&shape.inside, pens.hatching);
            }
        }
    }
    for (tile, color) in mosaic.tiles.iter().zip(colors) {
        if tile.form != FineForm::Open {
            raster.paint_fine_tile(tile, color);
        }
    }
    for leaf in painting.map.leaves() {
        for tile in &mosaic.tiles[mosaic.inside(leaf)] {
            if tile.form == FineForm::Open {
                raster.outline_dir(&tile.region, &mosaic.shapes[leaf].inside);
            }
        }
    }
    raster.bitmap
}

/// What shows between the named tiles.
pub fn ground(look: &Look) -> Rgb {
    rgb(look.swatch(Tint::Grey, Role::Fill(0)).line)
}

/// Around the directories without a heading. It is dark on a light ground too.
fn line(look: &Look) -> Rgb {
    match look.theme {
        Theme::Light => rgb(look.swatch(Tint::Grey, Role::Bar(0)).fill),
        Theme::Dark | Theme::Colorblind => ground(look),
    }
}

impl Raster<'_> {
    /// The pens for a tile's colour. They enter the palette when they are first asked for.
    fn pens(&mut self, color: TileColor) -> Pens {
        let Raster {
            known,
            bitmap,
            look,
            ..
        } = self;
        *known.entry(color).or_insert_with(|| {
            let swatch = look.swatch(color.tint, color.role);
            let fill = rgb(swatch.fill);
            Pens {
                fill: bitmap.index_of(fill),
                line: bitmap.index_of(towards(fill, line(look), STRENGTH_OF_LINE)),
                mesh: bitmap.index_of(towards(fill, line(look), STRENGTH_OF_MESH)),
                hatching: bitmap.index_of(rgb(swatch.line)),
            }
        })
    }

    /// A fine tile has a line along its left and its bottom.
    fn paint_fine_tile(&mut self, tile: &FineTile, FineColor { color, bands, .. }: &FineColor) {
        let thin = self.lines.thin;
        let mut face = tile.region.inset(Margins::left_and_bottom(thin));
        let pens = self.pens(*color);
        self.fill(tile.region.without(&face), pens.line);
        let is_textured = tile.form != FineForm::Plain;
        // Each band is cut off what is left of the face, but its share is one of the whole face.
        let mut remaining_share = 1.0;
        for band in bands {
            let [rest, own] = face.cut(1.0 - band.share / remaining_share);
            self.paint_face(
                &own,
                TileColor {
                    tint: band.tint,
                    ..*color
                },
                is_textured,
            );
            face = rest;
            remaining_share -= band.share;
        }
        self.paint_face(&face, *color, is_textured);
    }

    fn paint_face(&mut self, face: &Cells, color: TileColor, is_textured: bool) {
        let pens = self.pens(color);
        self.fill(face.runs(), pens.fill);
        if is_textured {
            let thin = self.lines.thin;
            let is_thread = move |at: u16| at % (MESH * thin) < thin;
            self.pattern(face, pens.mesh, |x, y| is_thread(x) || is_thread(y));
        }
        if color.tint == Tint::Marked {
            self.hatch(face, pens.hatching);
        }
    }

    /// Outlines an open directory. A tile has lines only at its left and bottom, so those at the
    /// top and right are drawn just outside the region, over the lines of the tiles beside it.
    fn outline_dir(&mut self, region: &Cells, face: &Cells) {
        let thin = self.lines.thin;
        let own = Margins::left_and_bottom(thin);
        self.fill(region.without(&region.inset(own)), self.line);
        let moved = region.moved_up_and_right(thin);
        let beside = Margins {
            top: thin,
            right: thin,
            ..Margins::default()
        };
        self.fill(moved.within(face).without(&moved.inset(beside)), self.line);
    }

    fn hatch(&mut self, region: &Cells, index: u8) {
        let thin = self.lines.thin;
        self.pattern(region, index, |x, y| (x + y) % (HATCHING * thin) < thin);
    }

    /// Colours the pixels of a region for which `is_set` holds, except in cells that have text.
    fn pattern(&mut self, region: &Cells, index: u8, is_set: impl Fn(u16, u16) -> bool) {
        let Size { width, height } = self.cell;
        for run in region.runs() {
            let row = self.bitmap.row_mut(run.y);
            for column in run.x / width..run.end().div_ceil(width) {
                if self.surface.is_text(column, run.y / height) {
                    continue;
                }
                let pixels = run.x.max(column * width)..run.end().min((column + 1) * width);
                for x in pixels.filter(|&x| is_set(x, run.y)) {
                    row[usize::from(x)] = index;
                }
            }
        }
    }

    fn fill(&mut self, runs: impl Iterator<Item = Run>, index: u8) {
        for run in runs {
            self.bitmap.row_mut(run.y)[run.x.into()..run.end().into()].fill(index);
        }
    }
}

fn towards(from: Rgb, to: Rgb, strength: u32) -> Rgb {
    let mix =
        |from: u8, to: u8| (u32::from(from) * (100 - strength) + u32::from(to) * strength) / 100;
    [0, 1, 2].map(|channel| mix(from[channel], to[channel]) as u8)
}
