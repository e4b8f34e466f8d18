//! How the user wants the tree to be shown.

use crate::{
    cli::{Settings, Sorting, View},
    layout::Algorithm,
    map::Depth,
    style::ColorBy,
    tree::Facet,
};

pub struct Display {
    pub view: View,
    pub layout: Algorithm,
    pub depth: Depth,
    pub color_by: ColorBy,
    pub is_watching: bool,
    /// These three take effect when the work that they need is done. Until then the scene keeps the
    /// last ones.
    pub sorting: Sorting,
    pub facet: Facet,
    /// Empty for none.
    pub filter: String,
}

impl Display {
    pub fn new(settings: &Settings) -> Display {
        Display {
            view: settings.view,
            layout: settings.layout,
            depth: settings.depth.map_or_else(Depth::default, Depth::Levels),
            color_by: settings.color_by,
            sorting: settings.sorting,
            facet: Facet::Current,
            is_watching: settings.watch,
            filter: settings
                .filter
                .as_ref()
                .map_or_else(String::new, |query| query.text.clone()),
        }
    }
}
