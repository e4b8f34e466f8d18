//! The ways in which a tree gives way to another. Apart from these it only ever grows.

use std::{path::PathBuf, sync::Arc, time::Duration};

use super::{
    edit::{Prepared, Step},
    round::RoundResult,
};
use crate::{
    query::Query,
    tree::{Changes, DirId, Facet, Node, Tree},
};

pub enum Replacement {
    Edit(Prepared),
    /// A copy of the current tree that has this filter.
    Filter(Option<Arc<Query>>, Tree),
    /// A round of watching, and the time from the first scan of watching to this one.
    Round(RoundResult, Duration),
    EndOfWatching,
    /// An empty tree for this directory, which holds the PATH.
    Above(PathBuf),
    /// How the current tree differs from the baseline.
    Comparison(Changes),
    Facet(Facet),
}

impl Replacement {
    pub fn changes_current_tree(&self) -> bool {
        matches!(
            self,
            Replacement::Edit(_)
                | Replacement::Filter(..)
                | Replacement::Round(..)
                | Replacement::Above(_)
        )
    }

    /// `facet` is the one that is shown now.
    pub fn changes_shown_tree(&self, facet: Facet) -> bool {
        match self {
            Replacement::Edit(_) | Replacement::Filter(..) => facet == Facet::Current,
            Replacement::Comparison(_) => facet != Facet::Current,
            _ => true,
        }
    }

    /// The directory below which each entry gets another `Node`. `None` if all entries keep theirs.
    pub fn renewed_dir(&self) -> Option<DirId> {
        match self {
            Replacement::Edit(prepared) => match prepared.step {
                Step::Renew { dir, .. } => Some(dir),
                Step::RenewPaths => Some(DirId::TOP),
                Step::Remove(_) | Step::Apportion | Step::Queue(_) => None,
            },
            Replacement::Filter(..) => None,
            _ => Some(DirId::TOP),
        }
    }

    /// The entries that a removal has taken.
    pub fn removed(&self) -> &[Node] {
        match self {
            Replacement::Edit(Prepared {
                step: Step::Remove(nodes),
                ..
            }) => nodes,
            _ => &[],
        }
    }
}
