//! What a frame shows, worked out from the rest of the state.

use std::{cell::OnceCell, ops::Range, sync::Arc};

use super::{Areas, Sorting};
use crate::{
    cli::Settings,
    map::{Arrows, Coloring, Depth, Map, Request, Subject, paint::Highlight},
    missing::{Gap, Missing},
    style::Mark,
    tree::{Change, DirId, Node, Scope},
    ui::pages::{GroupTotals, Text},
};

pub struct Scene {
    pub sorting: Sorting,
    pub areas: Areas,
    /// Its request tells the current directory, also while no map is on the screen.
    pub map: Arc<Map>,
    /// Worked out when the first arrow is pressed.
    pub arrows: OnceCell<Arrows>,
    pub coloring: Coloring,
    /// For each tile.
    pub tile_marks: Vec<Option<Mark>>,
    /// The size of what the map shows, how many entries that is, and the largest of them.
    pub size: u64,
    pub entries: usize,
    pub largest: Option<Node>,
    pub selected: Option<Subject>,
    pub highlight: Option<Highlight>,
    /// Of the outline, or those of the flat list that are in view.
    pub rows: Vec<Row>,
    /// The rows in view of the flat list, or of the list that is open.
    pub window: Range<usize>,
    /// In a comparison, how the current directory changed.
    pub change: Option<Change>,
    /// The size of all that is marked, once it has been added up.
    pub marked_size: Option<u64>,
    /// What `df` says of the root's file system, and how much of that the scan found.
    pub gap: Option<Gap>,
    /// That scan was finished.
    pub is_gap_final: bool,
    /// The tile for the gap is highlighted, and so nothing in the map is.
    pub is_missing_selected: bool,
    /// For the page on the gap: its causes, or why they cannot be told.
    pub missing: Option<Result<Missing, String>>,
    /// For the details, once it has been looked up.
    pub owner_name: Option<String>,
    /// The query that is being typed, in words.
    pub understood: Option<String>,
    pub work: Option<Work>,
    /// For the details of a group, once they have been added up.
    pub group_totals: Option<GroupTotals>,
    /// What the dialog says.
    pub text: Text,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub node: Node,
    /// How many directories lie between it and the current one.
    pub depth: usize,
    /// If not 0, the row stands for so many entries that there is no room for, and `node` is the
    /// nearest of them.
    pub hidden: usize,
    /// It is a directory that holds the selection.
    pub is_on_way: bool,
    pub change: Option<Change>,
}

/// Long work that the user is waiting for, and can stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    Counting,
    Listing,
    Coloring,
    Sorting,
    Filtering,
    Comparing,
}

impl Scene {
    pub fn new(settings: &Settings) -> Scene {
        let request = Request {
            scope: Scope::whole(DirId::TOP),
            measure: settings.measure,
            layout: settings.layout,
            depth: Depth::default(),
            width: 0,
            height: 0,
        };
        Scene {
            sorting: settings.sorting,
            areas: Areas::default(),
            map: Map::empty(request).into(),
            arrows: OnceCell::new(),
            coloring: Coloring::default(),
            tile_marks: Vec::new(),
            size: 0,
            entries: 0,
            largest: None,
            selected: None,
            highlight: None,
            rows: Vec::new(),
            window: 0..0,
            change: None,
            marked_size: None,
            gap: None,
            is_gap_final: false,
            is_missing_selected: false,
            missing: None,
            owner_name: None,
            understood: None,
            work: None,
            group_totals: None,
            text: Text::default(),
        }
    }

    pub fn scope(&self) -> &Scope {
        &self.map.request.scope
    }
}
