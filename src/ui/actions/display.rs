//! Choosing what the map and the list show.

use crate::{
    cli::View,
    layout::Algorithm,
    look::ColorBy,
    map::Depth,
    text::plural,
    tree::{Measure, Order},
    ui::state::App,
};

impl App {
    pub(super) fn next_coloring(&mut self) {
        let (color_by, name) = match self.browser.color_by {
            ColorBy::Folder => (ColorBy::Type, "file type"),
            ColorBy::Type => (ColorBy::Age, "age"),
            ColorBy::Age => (ColorBy::Folder, "folder"),
        };
        self.browser.color_by = color_by;
        self.catch_up();
        self.notify(format!("Colour by {name}"));
    }

    pub(super) fn next_view(&mut self) {
        let has_room = self.panel.is_none() && !self.areas_for(View::Both).list.is_empty();
        self.view = match self.view {
            View::Both if has_room => View::Map,
            View::Both | View::Map => View::List,
            View::List => View::Both,
        };
        self.resize(self.screen);
    }

    pub(super) fn next_layout(&mut self) {
        let mut after = Algorithm::ALL
            .into_iter()
            .skip_while(|&layout| layout != self.browser.layout);
        self.browser.layout = after.nth(1).unwrap_or(Algorithm::ALL[0]);
        self.lay_out();
        self.notify(format!("Layout: {}", self.browser.layout.name()));
    }

    pub(super) fn change_depth(&mut self, more: bool) {
        let shown = self.browser.shown.map.nesting();
        let frames = if more {
            shown + 1
        } else {
            shown.saturating_sub(1)
        };
        self.browser.depth = Depth::Frames(frames);
        self.lay_out();
        if self.browser.shown.map.nesting() < frames && more {
            self.browser.depth = Depth::Frames(usize::MAX);
            return self.notify("Showing as many levels as fit");
        }
        self.notify(format!(
            "Showing {}",
            plural(frames as u64 + 1, "level", "levels")
        ));
    }

    pub(super) fn next_measure(&mut self) {
        let (measure, notice) = match self.browser.measure {
            Measure::Disk => (Measure::Apparent, "Measuring apparent size"),
            Measure::Apparent if !self.shows_changes() => (Measure::Items, "Counting items"),
            _ => (Measure::Disk, "Measuring space on disk"),
        };
        self.browser.set_measure(&self.tree, measure);
        self.compare();
        self.fill_panel();
        self.notify(notice);
    }

    pub(super) fn next_order(&mut self) {
        let (order, name) = match self.browser.order {
            None => (Some(Order::Name), "name"),
            Some(Order::Name) => (Some(Order::Largest(Measure::Items)), "items"),
            Some(Order::Largest(_)) => (Some(Order::Oldest), "age, oldest first"),
            Some(Order::Oldest) => (None, "size"),
        };
        self.browser.order = order;
        self.lay_out();
        self.notify(format!("List ordered by {name}"));
    }
}
