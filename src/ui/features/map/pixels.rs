//! Has the map's picture made by a job, and keeps it for as long as it lies under the same tiles.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::coloring::Colors;
use crate::{
    graphics::Graphics,
    map::{
        Coloring, Map, Mosaic,
        paint::{Inlay, Meaning, Painting},
    },
    style::{Look, Mark},
    ui::{
        job::{Job, Same, Task, drop_elsewhere},
        shared::Context,
    },
};

#[derive(Default)]
pub struct Pixels {
    /// The picture, and the map and terminal graphics that it was made for.
    inlay: Option<(Inlay, Ground)>,
    task: Task<Inputs, Inlay>,
    /// Where the last inlay was shown, if the map still lies there.
    area: Option<Rect>,
}

type Ground = (Same<Map>, Graphics);

#[derive(Clone, PartialEq)]
struct Inputs {
    ground: Ground,
    coloring: Same<Coloring>,
    look: Look,
    revision_of_marks: u64,
}

impl Pixels {
    pub fn inlay(&self) -> Option<&Inlay> {
        self.inlay.as_ref().map(|(inlay, _)| inlay)
    }

    pub fn replaced_area(&self) -> Option<Rect> {
        self.area
            .filter(|_| self.inlay.is_none() && self.task.is_running())
    }

    /// Drops a picture that was made for another map, and asks for one that is up to date.
    /// `marks` has one item for each tile, or is empty.
    pub fn update(
        &mut self,
        cx: &Context,
        map: &Arc<Map>,
        colors: &Colors,
        marks: &[Option<Mark>],
    ) {
        let is_wanted = map.request.in_pixels && !map.tiles.is_empty();
        let graphics = cx.graphics.filter(|_| is_wanted);
        let ground = graphics.map(|graphics| (Same(map.clone()), graphics));
        if let Some((stale, _)) = self.inlay.take_if(|(_, own)| ground.as_ref() != Some(own)) {
            drop_elsewhere(stale);
        }
        let (Some(ground), Some(meaning)) = (ground, colors.meaning()) else {
            self.area = None;
            return self.task.reset();
        };
        let inputs = Inputs {
            ground: ground.clone(),
            coloring: Same(colors.coloring().clone()),
            look: cx.look(),
            revision_of_marks: cx.marks.revision,
        };
        // A picture that is still here is of the same map, so its mosaic can be used again.
        let mosaic = self.inlay().map(|inlay| inlay.mosaic.clone());
        let start = || start(cx, inputs.clone(), mosaic, meaning, marks.to_vec());
        if let Some(inlay) = self.task.ask(inputs.clone(), start) {
            self.inlay = Some((inlay, ground));
        }
        let area = cx.scene.areas.map;
        let is_or_was_shown_here = self.inlay.is_some() || self.area == Some(area);
        self.area = is_or_was_shown_here.then_some(area);
    }
}

fn start(
    cx: &Context,
    inputs: Inputs,
    mosaic: Option<Arc<Mosaic>>,
    meaning: Meaning,
    marks: Vec<Option<Mark>>,
) -> Job<Inlay> {
    let tree = cx.model.shown().clone();
    // Marks are on entries of the current tree.
    let marked = if cx.shows_changes() {
        Arc::default()
    } else {
        cx.marks.nodes().clone()
    };
    cx.jobs.start_unawaited(move |stop| {
        let (Same(map), graphics) = inputs.ground;
        let mosaic = mosaic.unwrap_or_else(|| Mosaic::new(&tree, &map, graphics.cell, stop).into());
        let painting = Painting {
            tree: &tree,
            map: &map,
            coloring: &inputs.coloring.0,
            look: inputs.look,
            highlight: None,
            marks: &marks,
        };
        Inlay::new(&painting, mosaic, &meaning, &marked, graphics, stop)
    })
}
