//! Finding an entry again by name: after a new scan, or in another tree of the same directory.

use std::collections::{HashMap, HashSet};

use super::{DirId, Entry, Node, Tree};

/// The names that lead to an entry, and whether it is a directory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    names: Vec<Vec<u8>>,
    is_dir: bool,
}

impl Address {
    /// Moves it to the same place under another PATH.
    pub(super) fn set_root(&mut self, root: &[u8]) {
        self.names[0] = root.to_vec();
    }
}

/// An entry's identity for as long as anyone holds on to it.
///
/// A [`Node`] is cheap, but means nothing once its directory is scanned again. Before that happens
/// an anchor is released, and it then goes by name until the entry is there again.
#[derive(Clone, Debug)]
pub enum Anchor {
    At(Node),
    Released(Address),
}

impl Anchor {
    /// One that goes by name from the start. `None` for the directory of the PATHs, which has none.
    pub fn of_dir(tree: &Tree, dir: DirId) -> Option<Anchor> {
        (dir != DirId::TOP).then(|| Anchor::Released(tree.address(tree.dir(dir).node)))
    }

    /// To be called before the entries below a directory go away.
    pub fn release(&mut self, tree: &Tree, dir: DirId) {
        if let Anchor::At(node) = *self
            && tree.is_below(node, dir)
        {
            *self = Anchor::Released(tree.address(node));
        }
    }

    /// For a released anchor whose PATH becomes the entry `name` of the PATH `parent`.
    pub fn move_below(&mut self, parent: &[u8], name: &[u8]) {
        if let Anchor::Released(address) = self {
            address.names.splice(..1, [parent.to_vec(), name.to_vec()]);
        }
    }

    /// Looks for the entry, if the anchor has been released.
    pub fn attach(&mut self, tree: &Tree) {
        if let Anchor::Released(address) = self
            && let Some(node) = tree.resolve_all(std::slice::from_ref(address))[0]
        {
            *self = Anchor::At(node);
        }
    }

    pub fn node(&self) -> Option<Node> {
        match self {
            Anchor::At(node) => Some(*node),
            Anchor::Released(_) => None,
        }
    }

    /// The deepest directory above the entry that exists.
    pub fn nearest_dir(&self, tree: &Tree) -> DirId {
        match self {
            Anchor::At(node) => tree
                .ancestors(node.parent)
                .find(|&dir| tree.dir_exists(dir))
                .unwrap_or(DirId::TOP),
            Anchor::Released(address) => {
                let above = address.names[..address.names.len() - 1]
                    .iter()
                    .map(Vec::as_slice);
                let (last, _) = tree.descend(tree.dir_entry(DirId::TOP), above);
                // A file may have taken the name of a directory on the way.
                last.dir.unwrap_or(last.node.parent)
            }
        }
    }
}

impl Tree {
    pub(super) fn address(&self, node: Node) -> Address {
        Address {
            names: self
                .lineage(node)
                .into_iter()
                .map(|node| self.name(node).to_vec())
                .collect(),
            is_dir: self.entry(node).dir.is_some(),
        }
    }

    /// Follows names down for as long as they lead somewhere. Returns the last entry, and whether
    /// that used them all.
    pub fn descend<'a, 'n>(
        &'a self,
        from: Entry<'a>,
        names: impl Iterator<Item = &'n [u8]>,
    ) -> (Entry<'a>, bool) {
        let mut last = from;
        for name in names {
            match last.dir.and_then(|dir| self.child(dir, name)) {
                Some(entry) => last = entry,
                None => return (last, false),
            }
        }
        (last, true)
    }

    /// The entries that are found at these addresses. Each directory on the way is read once.
    pub(super) fn resolve_all(&self, addresses: &[Address]) -> Vec<Option<Node>> {
        let wanted: HashSet<&[u8]> = addresses
            .iter()
            .flat_map(|address| &address.names)
            .map(Vec::as_slice)
            .collect();
        let wanted_in = |dir: &DirId| {
            let entries = self
                .unfiltered_entries(*dir)
                .filter(|entry| wanted.contains(entry.name));
            entries.map(|entry| (entry.name, entry.node)).collect()
        };
        let mut wanted_by_dir = HashMap::<DirId, HashMap<&[u8], Node>>::new();
        let resolve = |address: &Address| {
            let mut entry = self.dir_entry(DirId::TOP);
            for name in &address.names {
                let nodes = wanted_by_dir
                    .entry(entry.dir?)
                    .or_insert_with_key(wanted_in);
                entry = self.entry(*nodes.get(name.as_slice())?);
            }
            (entry.dir.is_some() == address.is_dir).then_some(entry.node)
        };
        addresses.iter().map(resolve).collect()
    }
}
