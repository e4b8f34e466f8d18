//! How the user wants the tree to be shown.

use crate::{
    cli::{Settings, View},
    layout::Algorithm,
    look::ColorBy,
    map::Depth,
    tree::{Facet, Measure, Order},
};

pub struct Display {
    pub view: View,
    pub layout: Algorithm,
    pub depth: Depth,
    pub color_by: ColorBy,
    pub is_watching: bool,
    /// These three take effect when the work that they need is done. Until then the scene keeps the last ones.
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
            sorting: Sorting::by_size(settings.measure),
            facet: Facet::Current,
            is_watching: settings.watch,
            filter: settings
                .filter
                .as_ref()
                .map_or_else(String::new, |query| query.text.clone()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListOrder {
    Size,
    Name,
    Items,
    Age,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sorting {
    pub measure: Measure,
    pub by: ListOrder,
    pub is_reversed: bool,
}

impl Sorting {
    pub fn by_size(measure: Measure) -> Sorting {
        Sorting {
            measure,
            by: ListOrder::Size,
            is_reversed: false,
        }
    }

    pub fn order(self) -> Order {
        match self.by {
            ListOrder::Size => Order::Largest(self.measure),
            ListOrder::Name => Order::Name,
            ListOrder::Items => Order::Largest(Measure::Items),
            ListOrder::Age => Order::Oldest,
        }
    }
}
