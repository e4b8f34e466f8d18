//! The images that a terminal with the kitty protocol has stored, and which parts of them it shows.
//!
//! No two placements overlap. So a dialog or a stroke costs only the commands that cut the images
//! around it, and when it goes, what was there is shown again.

use ratatui::layout::{Rect, Size};

use super::{Contents, grid::Grid, is_alike};
use crate::graphics::{
    cover::cover,
    kitty,
    picture::{Content, counted_from, in_pixels},
};

pub struct Placements {
    cell: Size,
    /// Where several have the right pixels, the first is shown: the latest whole part of a picture.
    images: Vec<Image>,
    last_id: u32,
}

struct Image {
    id: u32,
    contents: Grid<Content>,
    /// The cells of each placement, and its id.
    placements: Vec<(Rect, u32)>,
}

impl Placements {
    pub fn new(cell: Size) -> Placements {
        Placements {
            cell,
            images: Vec::new(),
            last_id: 0,
        }
    }

    /// Transmits an image without showing it. A whole part of a picture is preferred to all older
    /// images from now on, while a patch comes after them.
    pub fn store(
        &mut self,
        contents: Grid<Content>,
        encoded: &str,
        is_part: bool,
        out: &mut String,
    ) {
        let id = next_id(&mut self.last_id);
        kitty::transmit(out, id, encoded);
        let position = if is_part { 0 } else { self.images.len() };
        self.images.insert(
            position,
            Image {
                id,
                contents,
                placements: Vec::new(),
            },
        );
    }

    /// How near the stored images come to what is wanted.
    pub fn best_contents(&self, wanted: &Contents) -> Contents {
        let sources = self.sources(wanted);
        let content = |at| sources[at].map(|image: usize| self.images[image].contents[at]);
        Grid::new(wanted.area, wanted.area.positions().map(content).collect())
    }

    /// Shows the best image in each cell, and deletes those that are shown nowhere.
    pub fn arrange(&mut self, wanted: &Contents, out: &mut String) {
        let sources = self.sources(wanted);
        // The new placements go first, so that no cell is bare in between.
        let mut deletions = String::new();
        for (index, image) in self.images.iter_mut().enumerate() {
            let whole = image.contents.area;
            let mut old = std::mem::take(&mut image.placements);
            for cells in cover(whole, 0, |at| sources[at] == Some(index)) {
                // A placement on the same cells is kept. What is then left in `old` is deleted.
                let kept = old.extract_if(.., |(known, _)| *known == cells).next();
                image.placements.push(kept.unwrap_or_else(|| {
                    let id = next_id(&mut self.last_id);
                    let source = in_pixels(counted_from(whole.as_position(), cells), self.cell);
                    kitty::place(out, image.id, id, source, cells);
                    (cells, id)
                }));
            }
            if image.placements.is_empty() {
                kitty::delete_image(&mut deletions, image.id);
                continue;
            }
            for (_, id) in old {
                kitty::delete_placement(&mut deletions, image.id, id);
            }
        }
        self.images.retain(|image| !image.placements.is_empty());
        out.push_str(&deletions);
    }

    /// For each cell the first image that has its pixels, or else one that differs only in strokes.
    fn sources(&self, wanted: &Contents) -> Grid<Option<usize>> {
        let mut sources = Grid::filled(wanted.area, None);
        // The first pass takes only exact matches, and the second ignores the strokes.
        for is_good_enough in [|a, b| a == b, is_alike] {
            for (index, image) in self.images.iter().enumerate() {
                for at in image.contents.area.positions() {
                    if sources[at].is_none() && is_good_enough(Some(image.contents[at]), wanted[at])
                    {
                        sources[at] = Some(index);
                    }
                }
            }
        }
        sources
    }
}

/// Counts from 1 to `i32::MAX` and starts over, since 0 is no id and Konsole reads ids as signed.
fn next_id(last: &mut u32) -> u32 {
    *last = *last % i32::MAX.cast_unsigned() + 1;
    *last
}
