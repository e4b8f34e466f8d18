//! What a frame shows, as far as several features need to know.

use super::areas::Areas;
use crate::{
    cli::Sorting,
    map::Subject,
    missing::Gap,
    tree::{Change, DirId, Node, Scope},
};

pub struct Scene {
    pub areas: Areas,
    /// The outline is a plain list of the current directory, in which the arrows move. That is so
    /// where there is no map, and where the user has opened it.
    pub has_plain_list: bool,
    /// The one that is in effect.
    pub sorting: Sorting,
    /// The current directory, or a group in it.
    pub scope: Scope,
    /// The size of that scope, how many entries it has, and the largest of them.
    pub size: u64,
    pub entries: usize,
    pub largest: Option<Node>,
    /// In a comparison that is up to date, how the current directory changed.
    pub change: Option<Change>,
    /// On the map and in the outline. It stays there while a list is open.
    pub selected: Option<Subject>,
    /// What the keys act on.
    pub highlighted: Highlighted,
    pub space: Option<Space>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Highlighted {
    Nothing,
    Subject(Subject),
    /// The tile for the space that the scan did not find.
    MissingSpace,
}

/// What `df` says of the root's file system, and how much of that the scan found.
#[derive(Clone)]
pub struct Space {
    pub gap: Gap,
    /// The scan had ended by then, and no filter hid a part of it.
    pub is_of_whole_scan: bool,
}

impl Scene {
    pub fn new(sorting: Sorting) -> Scene {
        Scene {
            areas: Areas::default(),
            has_plain_list: false,
            sorting,
            scope: Scope::whole(DirId::TOP),
            size: 0,
            entries: 0,
            largest: None,
            change: None,
            selected: None,
            highlighted: Highlighted::Nothing,
            space: None,
        }
    }
}
