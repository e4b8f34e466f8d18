//! Pixels in the colours of a palette.

use ratatui::layout::{Rect, Size};

pub type Rgb = [u8; 3];

/// Some terminals keep one of their 256 registers for the background.
const MOST_COLORS: usize = 255;

pub struct Bitmap {
    pub size: Size,
    /// Row by row, each an index into the palette.
    pub pixels: Vec<u8>,
    pub palette: Vec<Rgb>,
}

impl Bitmap {
    pub fn filled(size: Size, color: Rgb) -> Bitmap {
        Bitmap {
            size,
            pixels: vec![0; usize::from(size.width) * usize::from(size.height)],
            palette: vec![color],
        }
    }

    /// Adds the colour to the palette. Once that is full, the nearest stands in.
    pub fn index_of(&mut self, color: Rgb) -> u8 {
        if !self.palette.contains(&color) && self.palette.len() < MOST_COLORS {
            self.palette.push(color);
        }
        let distance = |other: &Rgb| -> u32 {
            let channels = color.iter().zip(other);
            channels
                .map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2))
                .sum()
        };
        let colors = self.palette.iter().zip(0..);
        let nearest = colors.min_by_key(|(other, _)| distance(other));
        nearest.map_or(0, |(_, index)| index)
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(self.size.width.max(1).into())
    }

    pub fn row_mut(&mut self, y: u16) -> &mut [u8] {
        let width = usize::from(self.size.width);
        &mut self.pixels[usize::from(y) * width..][..width]
    }

    pub fn fill(&mut self, area: Rect, index: u8) {
        for y in area.top()..area.bottom() {
            self.row_mut(y)[area.left().into()..area.right().into()].fill(index);
        }
    }

    /// A part, with only the colours that it has.
    pub fn crop(&self, area: Rect) -> Bitmap {
        let mut pixels = Vec::with_capacity(area.area() as usize);
        for row in self.rows().skip(area.y.into()).take(area.height.into()) {
            pixels.extend(&row[area.left().into()..area.right().into()]);
        }
        let mut is_used = [false; 256];
        for &index in &pixels {
            is_used[usize::from(index)] = true;
        }
        let mut palette = Vec::new();
        let mut new_indexes = [0; 256];
        for (old, &color) in self.palette.iter().enumerate() {
            if is_used[old] {
                new_indexes[old] = palette.len() as u8;
                palette.push(color);
            }
        }
        for index in &mut pixels {
            *index = new_indexes[usize::from(*index)];
        }
        Bitmap {
            size: area.as_size(),
            pixels,
            palette,
        }
    }
}
