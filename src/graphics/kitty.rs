//! The commands of the kitty graphics protocol. With `q=2` the terminal answers none of them.

use std::fmt::Write;

use base64::{Engine, prelude::BASE64_STANDARD};
use png::{BitDepth, ColorType, DeflateCompression, Encoder, EncodingError, Filter};
use ratatui::layout::{Rect, Size};

use super::Bitmap;

/// Takes all images off the screen, and frees their memory.
pub const DELETE_ALL: &str = "\x1b_Ga=d,d=A,q=2\x1b\\";
const LONGEST_CHUNK: usize = 4096;
/// Higher levels take twice as long to save a tenth.
const COMPRESSION: DeflateCompression = DeflateCompression::Level(3);

/// A PNG in Base64.
pub fn encode(bitmap: &Bitmap) -> String {
    // Only a bitmap without pixels is refused.
    BASE64_STANDARD.encode(as_png(bitmap).unwrap_or_default())
}

fn as_png(bitmap: &Bitmap) -> Result<Vec<u8>, EncodingError> {
    let mut png = Vec::new();
    let Size { width, height } = bitmap.size;
    let mut encoder = Encoder::new(&mut png, width.into(), height.into());
    encoder.set_color(ColorType::Indexed);
    encoder.set_depth(BitDepth::Eight);
    encoder.set_palette(bitmap.palette.as_flattened());
    encoder.set_deflate_compression(COMPRESSION);
    // Most rows of a map are like the one above.
    encoder.set_filter(Filter::Up);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bitmap.pixels)?;
    writer.finish()?;
    Ok(png)
}

/// Stores an image, and does not show it yet.
pub fn transmit(out: &mut String, image: u32, encoded: &str) {
    for start in (0..encoded.len()).step_by(LONGEST_CHUNK) {
        let end = encoded.len().min(start + LONGEST_CHUNK);
        out.push_str("\x1b_G");
        // Only the first chunk says what is done: transmit (`a=t`) a PNG (`f=100`) with this id.
        if start == 0 {
            _ = write!(out, "a=t,f=100,i={image},");
        }
        let has_more = u8::from(end < encoded.len());
        _ = write!(out, "q=2,m={has_more};{}\x1b\\", &encoded[start..end]);
    }
}

/// Shows the pixels `source` of an image in some cells. The cursor stays there.
///
/// The image hides their text. With `z=-1` it would lie below that, but then kitty 0.26 spoils the
/// whole screen where Mesa's llvmpipe draws it, as in a virtual machine.
pub fn place(out: &mut String, image: u32, placement: u32, source: Rect, cells: Rect) {
    let Rect {
        x,
        y,
        width,
        height,
    } = source;
    // An image is placed at the cursor, whose row and column count from 1.
    _ = write!(out, "\x1b[{};{}H", cells.y + 1, cells.x + 1);
    _ = write!(
        out,
        "\x1b_Ga=p,i={image},p={placement},x={x},y={y},w={width},h={height},"
    );
    _ = write!(out, "c={},r={},C=1,q=2\x1b\\", cells.width, cells.height);
}

pub fn delete_placement(out: &mut String, image: u32, placement: u32) {
    _ = write!(out, "\x1b_Ga=d,d=i,i={image},p={placement},q=2\x1b\\");
}

/// Deletes an image with its placements, and frees its memory.
pub fn delete_image(out: &mut String, image: u32) {
    _ = write!(out, "\x1b_Ga=d,d=I,i={image},q=2\x1b\\");
}
