//! Lays the map out for the user's place, and keeps its tiles where they are while the tree changes.

use std::sync::Arc;

use crate::{
    map::{Map, Request, Steady},
    ui::{model::Revision, shared::Context},
};

const RECENT_MAPS: usize = 8;

pub struct Layout {
    map: Arc<Map>,
    /// The revision of the shown tree that the map was laid out for.
    revision: Option<Revision>,
    /// The last maps of that revision, so that going back to one costs nothing.
    recent: Vec<Arc<Map>>,
    /// The map before the tree last changed, until the next is laid out.
    steady: Option<Steady>,
    has_legend: bool,
}

impl Layout {
    pub fn new(cx: &Context) -> Layout {
        Layout {
            map: Map::empty(request(cx)).into(),
            revision: None,
            recent: Vec::new(),
            steady: None,
            has_legend: false,
        }
    }

    pub fn map(&self) -> &Arc<Map> {
        &self.map
    }

    pub fn update(&mut self, cx: &Context) {
        let has_legend = !cx.scene.areas.legend.is_empty();
        let had_legend = std::mem::replace(&mut self.has_legend, has_legend);
        // The legend takes its room from the map, which should not shuffle the tiles.
        if had_legend != has_legend {
            self.keep_steady(cx);
        }
        let revision = cx.model.shown_revision();
        if self.revision.replace(revision) != Some(revision) {
            self.recent.clear();
        }
        let request = request(cx);
        let has_tree_changed = self.recent.is_empty();
        if request != self.map.request || has_tree_changed {
            self.lay_out(cx, request);
        }
    }

    /// Lets the next map of this view keep its tiles where they are now.
    pub fn keep_steady(&mut self, cx: &Context) {
        let is_of_shown_tree = self.revision == Some(cx.model.shown_revision());
        let is_finished = cx.tree().is_finished() && !cx.model.is_ahead();
        if is_of_shown_tree && is_finished && self.steady.is_none() {
            self.steady = Some(Steady::new(cx.tree(), &self.map));
        }
    }

    /// Takes a recent map for this request, or else adapts the last map, or else makes a new one.
    fn lay_out(&mut self, cx: &Context, request: Request) {
        let tree = cx.tree();
        self.map = match self.recent.iter().position(|map| map.request == request) {
            Some(known) => self.recent.remove(known),
            None => {
                let rankings = &mut cx.model.rankings();
                let steady = self.steady.as_ref();
                let kept = steady.and_then(|steady| steady.carry_over(tree, &request, rankings));
                kept.unwrap_or_else(|| Map::new(tree, request, rankings))
                    .into()
            }
        };
        self.recent.insert(0, self.map.clone());
        self.recent.truncate(RECENT_MAPS);
        // While a directory is scanned again, its tiles wait for it to come back.
        if tree.is_finished() {
            self.steady = None;
        }
    }
}

fn request(cx: &Context) -> Request {
    Request {
        scope: cx.scene.scope.clone(),
        measure: cx.measure(),
        layout: cx.display.layout,
        depth: cx.display.depth,
        width: cx.scene.areas.map.width,
        height: cx.scene.areas.map.height,
        in_pixels: cx.display.wants_pixels && cx.usable_graphics().is_some(),
    }
}
