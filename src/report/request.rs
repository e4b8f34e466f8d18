//! The map that a report asks for.

use crate::{
    cli::Settings,
    map::{Depth, Request},
    tree::{Scope, Tree},
};

/// The map of a terminal of 80 × 24.
pub const DEFAULT_CANVAS: [u16; 2] = [80, 21];

pub fn request(tree: &Tree, settings: &Settings, [width, height]: [u16; 2]) -> Request {
    Request {
        scope: Scope::whole(tree.root()),
        measure: settings.measure,
        layout: settings.layout,
        depth: settings.depth.map_or_else(Depth::default, Depth::Levels),
        width,
        height,
        in_pixels: false,
    }
}
