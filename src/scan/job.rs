//! One piece of work for a thread of the scan.

use std::sync::Arc;

use walkdir::cursor::ReadDir;

use super::handles::{Parent, Route};
use crate::tree::{Head, Ticket};

pub struct DirJob {
    pub ticket: Ticket,
    pub kind: JobKind,
}

pub enum JobKind {
    Enter(Route, Arrival),
    /// Read on in a long directory.
    Continue(Box<Reading>),
}

#[derive(Clone, Copy)]
pub enum Arrival {
    /// From the parent's listing, which gave this inode number.
    Listed(u64),
    /// A PATH, or a directory whose turn has come after it was put off.
    InTurn,
}

pub struct Reading {
    pub dir: Arc<Parent>,
    pub head: Head,
    pub reader: ReadDir,
}

impl DirJob {
    pub fn in_turn(ticket: Ticket, route: Route) -> DirJob {
        DirJob {
            ticket,
            kind: JobKind::Enter(route, Arrival::InTurn),
        }
    }

    /// The pool gives it its ticket.
    pub fn subdir(parent: &Arc<Parent>, name: &[u8], ino: u64, follow: bool) -> DirJob {
        let route = Route {
            parent: Some(parent.clone()),
            name: name.into(),
            follow,
        };
        DirJob {
            ticket: 0,
            kind: JobKind::Enter(route, Arrival::Listed(ino)),
        }
    }
}
