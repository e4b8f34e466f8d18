//! Encodes a bitmap as sixel. The crates for that start from RGB, and search for a palette first.
//!
//! An image is written in strips six pixels high, and each strip one colour after the other. A
//! character, the *sixel*, says which of the six pixels of a column get that colour.

use std::{cmp::Reverse, fmt::Write};

use super::Bitmap;

/// The sixel with no pixel set.
const BLANK: u8 = b'?';
const NEXT_STRIP: char = '-';
const BACK_TO_LEFT: char = '$';
/// `!4~` is the first repetition that is shorter than writing it out.
const FEWEST_REPEATED: usize = 4;

/// Columns of a strip, side by side, whose pixels in one colour are the same.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
    bits: u8,
}

/// The command that shows the bitmap at the cursor.
pub fn encode(bitmap: &Bitmap) -> String {
    let size = bitmap.size;
    // With the second parameter 1, the last strip leaves alone what lies below the image.
    let mut out = format!("\x1bP0;1q\"1;1;{};{}", size.width, size.height);
    for (index, color) in bitmap.palette.iter().enumerate() {
        // Sixel gives each channel in percent.
        let [red, green, blue] = color.map(|level| (u32::from(level) * 100 + 127) / 255);
        _ = write!(out, "#{index};2;{red};{green};{blue}");
    }
    let rows = Vec::from_iter(bitmap.rows());
    let mut spans = vec![Vec::new(); bitmap.palette.len()];
    for (index, strip) in rows.chunks(6).enumerate() {
        if index > 0 {
            out.push(NEXT_STRIP);
        }
        find_spans(strip, &mut spans);
        write_strip(&mut out, strip, &spans);
    }
    out + "\x1b\\"
}

/// Fills `spans`, which has a list for each colour, with the spans of this strip.
fn find_spans(strip: &[&[u8]], spans: &mut [Vec<Span>]) {
    spans.iter_mut().for_each(Vec::clear);
    let width = strip[0].len();
    // For each column, whether the next one differs from it, so that spans end there.
    let mut has_change = vec![false; width];
    for row in strip {
        for (has_change, pair) in has_change.iter_mut().zip(row.iter().zip(&row[1..])) {
            *has_change |= pair.0 != pair.1;
        }
    }
    has_change[width - 1] = true;
    let mut start = 0;
    for end in (1..=width).filter(|end| has_change[end - 1]) {
        for (y, row) in strip.iter().enumerate() {
            let own = &mut spans[usize::from(row[start])];
            // A row above may have begun a span of this colour in the same columns.
            match own.last_mut() {
                Some(span) if span.start == start => span.bits |= 1 << y,
                _ => own.push(Span {
                    start,
                    end,
                    bits: 1 << y,
                }),
            }
        }
        start = end;
    }
}

/// Writes a strip one colour after the other. A colour may run over pixels that a later colour
/// paints again.
fn write_strip(out: &mut String, strip: &[&[u8]], spans: &[Vec<Span>]) {
    let mut colors = Vec::from_iter((0..spans.len()).filter(|&color| !spans[color].is_empty()));
    // The colours with the largest spans on average go first: fills before the lines between them.
    colors.sort_by_cached_key(|&color| {
        let pixels = |span: &Span| (span.end - span.start) * span.bits.count_ones() as usize;
        Reverse(spans[color].iter().map(pixels).sum::<usize>() / spans[color].len())
    });
    // For each column, a bit for each pixel that does not have its own colour yet.
    let mut unpainted = vec![(1_u8 << strip.len()) - 1; strip[0].len()];
    for (order, color) in colors.into_iter().enumerate() {
        if order > 0 {
            out.push(BACK_TO_LEFT);
        }
        _ = write!(out, "#{color}");
        let mut written = 0;
        for run in joined(&spans[color], &unpainted) {
            repeat(out, 0, run.start - written);
            repeat(out, run.bits, run.end - run.start);
            written = run.end;
        }
        for span in &spans[color] {
            for bits in &mut unpainted[span.start..span.end] {
                *bits &= !span.bits;
            }
        }
    }
}

/// Joins neighbouring spans wherever that touches only pixels which are still to be painted.
fn joined(spans: &[Span], unpainted: &[u8]) -> Vec<Span> {
    const WIDEST_GAP: usize = 2;
    let mut runs: Vec<Span> = Vec::new();
    // A bit for each row that is unpainted in all columns of the last run.
    let mut free = 0;
    for &span in spans {
        // The same for the columns from `x` to the first of this span.
        let free_from = |x: usize| {
            unpainted[x..=span.start]
                .iter()
                .fold(!0, |all, bits| all & bits)
        };
        // The joined run would set the rows of both in all its columns, so those rows must be free.
        if let Some(run) = runs.last_mut()
            && span.start - run.end <= WIDEST_GAP
            && (run.bits | span.bits) & !(free & free_from(run.end)) == 0
        {
            free &= free_from(run.end);
            run.bits |= span.bits;
            run.end = span.end;
        } else {
            free = unpainted[span.start];
            runs.push(span);
        }
    }
    runs
}

fn repeat(out: &mut String, bits: u8, count: usize) {
    let sixel = char::from(BLANK + bits);
    if count >= FEWEST_REPEATED {
        _ = write!(out, "!{count}{sixel}");
    } else {
        out.extend(std::iter::repeat_n(sixel, count));
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};
    use ratatui::layout::{Rect, Size};

    use super::*;
    use crate::seeded::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn another_decoder_finds_every_pixel(
            size in (1..40_u16, 1..20_u16),
            boxes in vec((0..40_u16, 0..20_u16, 1..30_u16, 1..9_u16, 0..6_u8), 0..25),
        ) {
            let size = Size::from(size);
            let mut bitmap = Bitmap::filled(size, [0; 3]);
            for (x, y, width, height, level) in boxes {
                let index = bitmap.index_of([51 * level, 255, 0]);
                let area = Rect::new(x, y, width, height).intersection(size.into());
                if !area.is_empty() {
                    bitmap.fill(area, index);
                }
            }
            let decoded = icy_sixel::SixelImage::decode(encode(&bitmap).as_bytes()).unwrap();
            for (row, decoded) in bitmap.rows().zip(decoded.pixels.chunks(4 * decoded.width)) {
                for (x, &index) in row.iter().enumerate() {
                    let [red, green, blue] = bitmap.palette[usize::from(index)];
                    prop_assert_eq!(&decoded[4 * x..][..4], [red, green, blue, 255]);
                }
            }
            prop_assert!(decoded.height >= size.height.into());
        }
    }
}
