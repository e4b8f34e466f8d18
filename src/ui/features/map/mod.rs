//! The map, and moving on it by arrows, letters and clicks.

mod coloring;
pub mod jump;
mod layout;
mod marks;
mod pixels;
mod trail;

use std::{cell::OnceCell, sync::Arc};

use coloring::Colors;
use jump::{Jump, Letters};
use layout::Layout;
use pixels::Pixels;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Color,
};
use trail::Trail;

use crate::{
    cli::keys::Key,
    graphics::Layer,
    map::{
        Arrows, Direction, Map, Subject,
        paint::{Highlight, Painting},
    },
    query::Matches,
    style::Mark,
    tree::Node,
    ui::{
        job::Same,
        shared::{Context, Highlighted, Request, Status, notify},
    },
    widgets::{legend, row::key_color},
};

pub struct MapView {
    layout: Layout,
    colors: Colors,
    pixels: Pixels,
    /// Worked out when the first arrow is pressed.
    arrows: OnceCell<Arrows>,
    trail: Trail,
    highlight: Option<Highlight>,
    /// For each tile.
    marks: Vec<Option<Mark>>,
    /// The map and the revision of the marks that `marks` was worked out for.
    marked: Option<(Same<Map>, u64)>,
    jump: Option<Jump>,
}

impl MapView {
    pub fn new(cx: &Context) -> MapView {
        MapView {
            layout: Layout::new(cx),
            colors: Colors::default(),
            pixels: Pixels::default(),
            arrows: OnceCell::new(),
            trail: Trail::default(),
            highlight: None,
            marks: Vec::new(),
            marked: None,
            jump: None,
        }
    }

    pub fn map(&self) -> &Arc<Map> {
        self.layout.map()
    }

    pub fn lay_out(&mut self, cx: &Context) {
        let before = self.map().clone();
        self.layout.update(cx);
        if !Arc::ptr_eq(&before, self.map()) {
            self.arrows = OnceCell::new();
            self.trail = Trail::default();
            // The tiles get other letters, so a jump that is under way starts again.
            self.jump = self.jump.take().map(|_| Jump::default());
        }
    }

    /// To be called before the shown tree gives way to one that is nearly like it.
    pub fn keep_steady(&mut self, cx: &Context) {
        self.layout.keep_steady(cx);
    }

    /// What stands for the user's selection on the screen. Without one it is the largest entry.
    pub fn selected(&self, cx: &Context) -> Option<Subject> {
        let (tree, map) = (cx.tree(), self.map());
        let chosen = cx.place.selection(tree, &cx.scene.scope);
        let node = chosen.or(cx.scene.largest)?;
        if cx.scene.has_plain_list {
            // A plain list has no nested entries, so the listed directory around one stands in.
            return Some(Subject::Entry(
                tree.lineage_from(cx.dir(), node).next().unwrap_or(node),
            ));
        }
        // An entry in a group is selected alone only if the user has chosen that very entry.
        let wants_group = chosen.is_none() || cx.place.selects_group();
        match map.tile_of(tree, node).map(|tile| &map.tiles[tile].subject) {
            Some(Subject::Group(group)) if wants_group && group.scope.dir == node.parent => {
                Some(Subject::Group(group.clone()))
            }
            _ => Some(Subject::Entry(node)),
        }
    }

    /// Works out the highlight, the colours, the marks, the picture and the letters to jump by.
    pub fn decorate(&mut self, cx: &Context, matches: Option<&Arc<Matches>>) -> Vec<Request> {
        let map = self.map().clone();
        self.highlight = cx.highlighted().and_then(|subject| {
            let tile = map.tile_of(cx.tree(), subject.first())?;
            Some(if map.tiles[tile].subject == *subject {
                Highlight::Tile(tile)
            } else {
                Highlight::Within(tile, subject.first())
            })
        });
        self.colors.update(cx, &map, matches);
        let marked = Some((Same(map.clone()), cx.marks.revision));
        if self.marked != marked {
            self.marks = marks::of_tiles(cx, &map);
            self.marked = marked;
        }
        self.pixels.update(cx, &map, &self.colors, &self.marks);
        if self.jump.take_if(|_| cx.scene.areas.is_flat()).is_some() {
            return notify("There is no map to jump in");
        }
        if let Some(jump) = &mut self.jump {
            jump.deal_letters(&map, !cx.scene.areas.missing.is_empty());
        }
        Vec::new()
    }

    pub fn is_coloring(&self) -> bool {
        self.colors.is_waiting()
    }

    /// Where the last picture lies, if it is about to be replaced.
    pub fn area_awaiting_picture(&self) -> Option<Rect> {
        self.pixels.replaced_area()
    }

    /// Moves the selection to the next tile in a direction, which may be the one for missing space.
    pub fn step(&mut self, cx: &Context, direction: Direction) -> Vec<Request> {
        let side_of_missing = cx.scene.areas.side_of_missing();
        if cx.scene.highlighted == Highlighted::MissingSpace {
            let leads_back_to_map = side_of_missing == Some(direction.opposite());
            return vec![Request::SelectMissing(!leads_back_to_map)];
        }
        let Some(Highlight::Tile(tile) | Highlight::Within(tile, _)) = self.highlight else {
            return Vec::new();
        };
        let Some(selected) = cx.highlighted() else {
            return Vec::new();
        };
        if let Some(earlier) = self.trail.retrace(selected, direction) {
            return vec![Request::Select(earlier)];
        }
        let map = self.layout.map();
        // Among convex polygons a nested directory has no heading, and its first leaf stands in.
        let from = map.targets().find(|&target| target >= tile);
        let arrows = self.arrows.get_or_init(|| Arrows::new(map));
        match from.and_then(|from| arrows.from(from, direction)) {
            Some(next) => {
                let next = &map.tiles[next].subject;
                self.trail.add(selected, direction, next);
                vec![Request::Select(next.clone())]
            }
            None => vec![Request::SelectMissing(side_of_missing == Some(direction))],
        }
    }

    #[cfg(test)]
    pub fn forget_trail(&mut self) {
        self.trail = Trail::default();
    }

    pub fn start_jump(&mut self) {
        self.jump = Some(Jump::default());
    }

    pub fn end_jump(&mut self) {
        self.jump = None;
    }

    /// The letters to jump by, while they are on the screen.
    pub fn letters(&self) -> Option<Letters<'_>> {
        self.jump.as_ref().map(Jump::remaining)
    }

    /// `None` unless it is a letter of a jump.
    pub fn take_key(&mut self, cx: &Context, key: Key) -> Option<Vec<Request>> {
        let requests = self.jump.as_mut()?.take_key(cx, self.layout.map(), key)?;
        let has_arrived =
            |request: &Request| matches!(request, Request::Select(_) | Request::SelectMissing(_));
        self.jump.take_if(|_| requests.iter().any(has_arrived));
        Some(requests)
    }

    /// `within` is the pixel in that cell, if the terminal tells it.
    pub fn subject_at(
        &self,
        cx: &Context,
        at: Position,
        within: Option<Position>,
    ) -> Option<Subject> {
        let area = cx.scene.areas.map;
        let (x, y) = (at.x - area.x, at.y - area.y);
        let painting = self.painting(cx);
        let inlay = self.pixels.inlay();
        let in_picture =
            inlay.and_then(|inlay| inlay.subject_at(&painting, Position::new(x, y), within));
        in_picture.or_else(|| painting.subject_at(x, y))
    }

    /// The colour of the tile that shows an entry.
    pub fn color_of(&self, cx: &Context, node: Node) -> Color {
        key_color(
            cx.tree(),
            self.map(),
            self.colors.coloring(),
            &cx.look(),
            node,
        )
    }

    pub fn status(&self, cx: &Context) -> Option<Status> {
        let map = self.map();
        Some(match cx.highlighted()? {
            Subject::Entry(node) => Status::of_entry(cx, *node, cx.dir(), cx.scene.size),
            group => {
                let tile = map.tile_of(cx.tree(), group.first());
                Status::of_group(cx, group, tile.map_or(0, |tile| map.tiles[tile].size))
            }
        })
    }

    pub fn painting<'a>(&'a self, cx: &'a Context) -> Painting<'a> {
        Painting {
            tree: cx.tree(),
            map: self.map(),
            coloring: self.colors.coloring(),
            look: cx.look(),
            highlight: self.highlight,
            marks: &self.marks,
        }
    }

    /// The picture that shows around the text of the frame.
    pub fn layer(&self, cx: &Context) -> Option<Layer> {
        let area = cx.scene.areas.map;
        let inlay = self.pixels.inlay().filter(|_| !area.is_empty())?;
        Some(Layer {
            picture: inlay.picture.clone(),
            corner: area.as_position(),
            strokes: inlay.strokes(&self.painting(cx)),
        })
    }

    pub fn draw(&self, cx: &Context, buffer: &mut Buffer) {
        let areas = &cx.scene.areas;
        if areas.map.is_empty() {
            return;
        }
        let painting = self.painting(cx);
        let corner = areas.map.as_position();
        match self.pixels.inlay() {
            Some(inlay) => inlay.paint(&painting, buffer, corner),
            None => painting.paint(buffer, corner),
        }
        if let Some(letters) = self.letters() {
            painting.paint_letters(buffer, corner, letters.on_tiles.into_iter());
        }
        let entries = &self.colors.coloring().legend;
        legend::draw(entries, &cx.look(), cx.measure(), buffer, areas.legend);
    }
}
