//! Keeps directories open for their subdirectories, within a budget of descriptors.
//!
//! Everything is opened relative to its parent, which is faster than by path and has no limit on
//! depth. When too many parents are open the oldest is closed, and opened again from its own
//! ancestors if it is needed.

use std::{
    collections::VecDeque,
    ffi::OsStr,
    io,
    iter::successors,
    os::unix::ffi::OsStrExt,
    sync::{Arc, Mutex, Weak},
};

use rustix::fs::OFlags;
use walkdir::{
    OpenOptions,
    cursor::{Dir, ReadDir},
    os::unix::OpenOptionsExt,
};

use crate::{
    system::{Metadata, retry},
    threads::lock,
    tree::{Head, Inode, push_name},
};

pub enum Handle {
    /// walkdir's reader keeps the directory that it was made from.
    Read(ReadDir),
    Opened(Dir),
}

impl Handle {
    pub fn dir(&self) -> &Dir {
        match self {
            Handle::Read(reader) => reader.dir(),
            Handle::Opened(dir) => dir,
        }
    }
}

/// The way to a directory.
#[derive(Clone)]
pub struct Route {
    /// `None` for a PATH.
    pub parent: Option<Arc<Parent>>,
    pub name: Box<[u8]>,
    /// Whether `name` may be a symlink.
    pub follow: bool,
}

impl Route {
    pub fn ancestors(&self) -> impl Iterator<Item = &Arc<Parent>> {
        successors(self.parent.as_ref(), |parent| parent.route.parent.as_ref())
    }

    pub fn path(&self) -> Vec<u8> {
        let ancestors: Vec<_> = self.ancestors().collect();
        let mut path = Vec::new();
        for parent in ancestors.iter().rev() {
            push_name(&mut path, &parent.route.name);
        }
        push_name(&mut path, &self.name);
        path
    }

    /// Whether the directory at its end lies on another device than its parent.
    pub fn crosses_to(&self, head: &Head) -> bool {
        let parent = self.parent.as_ref();
        parent.is_some_and(|parent| parent.inode.dev != head.inode.dev)
    }

    pub fn open(&self, parent: Option<&Handle>) -> io::Result<Dir> {
        let name = OsStr::from_bytes(&self.name);
        let mut options = OpenOptions::new();
        options.read(true);
        if !self.follow {
            options.custom_flags(OFlags::NOFOLLOW.bits() as i32);
        }
        retry(|| match parent {
            Some(parent) => parent.dir().open_dir_with(name, &options),
            None => Dir::open_with(name, &options),
        })
    }
}

impl Drop for Route {
    /// Unlinks the chain of parents in a loop, where the default would recurse on depth.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut parent) = next.and_then(Arc::into_inner) {
            next = parent.route.parent.take();
        }
    }
}

/// A directory with work left below it.
pub struct Parent {
    pub route: Route,
    pub inode: Inode,
    handle: Mutex<Option<Arc<Handle>>>,
}

impl Parent {
    pub fn new(route: Route, inode: Inode) -> Arc<Parent> {
        Arc::new(Parent {
            route,
            inode,
            handle: Mutex::new(None),
        })
    }
}

pub struct Handles {
    budget: usize,
    /// The parents opened last, oldest first. Most have been dropped since.
    recent: Mutex<VecDeque<Weak<Parent>>>,
}

impl Handles {
    pub fn new(budget: usize) -> Handles {
        Handles {
            budget,
            recent: Mutex::default(),
        }
    }

    /// Keeps a directory open, and closes the oldest one if that exceeds the budget.
    pub fn keep(&self, parent: &Arc<Parent>, handle: Arc<Handle>) {
        *lock(&parent.handle) = Some(handle);
        let mut recent = lock(&self.recent);
        recent.push_back(Arc::downgrade(parent));
        let oldest = if recent.len() > self.budget {
            recent.pop_front()
        } else {
            None
        };
        drop(recent);
        if let Some(oldest) = oldest.and_then(|oldest| oldest.upgrade()) {
            lock(&oldest.handle).take();
        }
    }

    /// The directory that holds the end of the route, reopened if need be. `None` for a PATH.
    pub fn parent_of(&self, route: &Route) -> io::Result<Option<Arc<Handle>>> {
        // Climb to the nearest ancestor that is still open, then reopen the closed ones downwards.
        let mut open = None;
        let mut closed = Vec::new();
        for parent in route.ancestors() {
            open = lock(&parent.handle).clone();
            if open.is_some() {
                break;
            }
            closed.push(parent);
        }
        for parent in closed.into_iter().rev() {
            let dir = parent.route.open(open.as_deref())?;
            if Metadata::of(&dir)?.inode != parent.inode {
                // Another directory has taken its place.
                return Err(io::ErrorKind::NotFound.into());
            }
            let handle = Arc::new(Handle::Opened(dir));
            self.keep(parent, handle.clone());
            open = Some(handle);
        }
        Ok(open)
    }
}
