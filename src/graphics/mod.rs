//! Pictures in a terminal, by the kitty protocol or as sixel.
//!
//! A [`Picture`] lies on the character grid, and each of its cells is known by a hash. So a
//! [`Screen`] can tell which cells the terminal lacks, and sends only those.

mod bitmap;
mod cover;
mod kitty;
mod picture;
mod screen;
mod sixel;

pub use bitmap::{Bitmap, Rgb};
pub use kitty::DELETE_ALL;
pub use picture::{Layer, Picture, Stroke};
use ratatui::{layout::Size, style::Modifier};
pub use screen::{Budget, Screen};

/// Marks the cells of a frame in which the picture shows. Text that is written there resets the
/// style, and so makes a hole. Nothing else blinks.
pub const SHOWS_PICTURE: Modifier = Modifier::RAPID_BLINK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Sixel,
}

/// How a terminal takes pictures. Sizes are in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Graphics {
    pub protocol: Protocol,
    pub cell: Size,
    /// The most that one image may measure.
    pub largest: Size,
}
