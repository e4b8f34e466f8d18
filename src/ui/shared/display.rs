//! How the user wants the tree to be shown.

use crate::{
    cli::{Settings, Sorting, View},
    layout::Algorithm,
    map::Depth,
    style::ColorBy,
    tree::Facet,
};

#[derive(Clone, Copy)]
pub struct Display {
    pub view: View,
    /// Where the terminal has them.
    pub wants_pixels: bool,
    pub layout: Algorithm,
    pub depth: Depth,
    pub color_by: ColorBy,
    pub is_watching: bool,
    /// The sorting and the facet take effect when the work that they need is done. Until then the
    /// scene keeps the last ones.
    pub sorting: Sorting,
    pub facet: Facet,
}

impl Display {
    pub fn with_facet(self, facet: Facet) -> Display {
        Display { facet, ..self }
    }

    pub fn new(settings: &Settings) -> Display {
        Display {
            view: settings.view,
            wants_pixels: true,
            layout: settings.layout,
            depth: settings.depth.map_or_else(Depth::default, Depth::Levels),
            color_by: settings.color_by,
            sorting: settings.sorting,
            facet: Facet::Current,
            is_watching: settings.watch,
        }
    }
}
