//! Where the user is in the tree, what is selected there, and the views that were left by zooming.

use std::ops::Range;

use crate::{
    map::Subject,
    tree::{Anchor, DirId, Measure, Node, Rankings, Scope, Tree},
};

#[derive(Default)]
pub struct Place {
    now: View,
    /// The views that going back returns to, the innermost last.
    earlier: Vec<View>,
    /// The tile for the space that was not found is selected instead, for as long as it is on the
    /// screen.
    pub selects_missing: bool,
}

#[derive(Clone, Default)]
struct View {
    /// `None` is the root.
    dir: Option<Anchor>,
    /// The ranks of the groups that were opened in that directory, the innermost last.
    groups: Vec<Range<usize>>,
    /// Until the user does something there is none, and the largest entry stands in.
    selection: Option<Anchor>,
    /// The selection is the group that holds this entry. Groups come and go with the layout, and
    /// entries stay.
    selects_group: bool,
}

impl Place {
    /// The entries to show. While the user's directory is missing, the nearest above it stands in.
    pub fn scope(&self, tree: &Tree) -> Scope {
        self.now.scope(tree)
    }

    /// The selected entry. While it is gone or filtered out, the nearest directory above it stands
    /// in.
    pub fn selection(&self, tree: &Tree, scope: &Scope) -> Option<Node> {
        self.now.selection(tree, scope)
    }

    pub fn selects_group(&self) -> bool {
        self.now.selects_group
    }

    /// Makes `scope` the user's place, and selects `subject` in it. A directory or an entry that
    /// was still being looked for in the tree is forgotten.
    pub fn select(&mut self, tree: &Tree, scope: &Scope, subject: Option<&Subject>) {
        self.now.set_dir(tree, scope.dir);
        if scope.is_whole() {
            self.now.groups.clear();
        }
        self.now.selection = subject.map(|subject| Anchor::At(subject.first()));
        self.now.selects_group = matches!(subject, Some(Subject::Group(_)));
        self.selects_missing = false;
    }

    /// Zooms to a directory, and on to any below it that is the only entry of its parent.
    pub fn enter_dir(&mut self, tree: &Tree, mut dir: DirId) {
        while let Some(only) = tree.only_subdir(dir) {
            dir = only;
        }
        self.remember(tree);
        self.select(tree, &Scope::whole(dir), None);
    }

    /// Zooms from the scope that is shown to a group, which may lie in a directory further down.
    pub fn enter_group(&mut self, tree: &Tree, from: &Scope, group: &Scope) {
        self.remember(tree);
        if group.dir != from.dir {
            self.now.groups.clear();
        }
        if group != from && !group.is_whole() {
            self.now.groups.push(group.ranks.clone());
        }
        self.select(tree, group, None);
    }

    /// Goes to an entry's directory and selects it.
    pub fn reveal(&mut self, tree: &Tree, node: Node) {
        self.remember(tree);
        self.select(
            tree,
            &Scope::whole(node.parent),
            Some(&Subject::Entry(node)),
        );
    }

    /// Returns to the view that the last zoom left. False if there is none above this one.
    pub fn go_back(&mut self, tree: &Tree) -> bool {
        self.forget_all_but_above(tree);
        self.earlier.pop().map(|view| self.now = view).is_some()
    }

    /// Leaves a group or a directory, and selects the place just left. `largest` is the scope's
    /// largest entry.
    pub fn go_up(&mut self, tree: &Tree, from: &Scope, largest: Option<Node>) {
        if !from.is_whole() {
            self.now.groups.pop();
            self.now.selection = largest.map(Anchor::At);
            self.now.selects_group = true;
        } else if from.dir != tree.root() {
            let mut node = tree.dir_entry(from.dir).node;
            // Zooming in skips directories that hold only one other, so going up skips them too.
            while node.parent != tree.root() && tree.only_subdir(node.parent).is_some() {
                node = tree.dir_entry(node.parent).node;
            }
            self.reveal(tree, node);
        }
    }

    /// Starts anew at the root of the next tree, with this entry selected once it is there.
    pub fn start_at(&mut self, selection: Option<Anchor>) {
        *self = Place::default();
        self.now.selection = selection;
    }

    /// A group that has been opened is left when it has no entries any more, or when the selection
    /// has outgrown it.
    pub fn leave_outgrown_group(&mut self, tree: &Tree, rankings: &mut Rankings, measure: Measure) {
        let scope = self.scope(tree);
        if scope.is_whole() {
            return;
        }
        let ranking = rankings.by_size(tree, &scope, measure);
        let selection = self.selection(tree, &scope);
        // The entry of the scope's directory that is the selection, or holds it.
        let holder = selection.and_then(|node| tree.lineage_from(scope.dir, node).next());
        let is_outside_group = |node| ranking.rank_of(tree, node).is_none();
        if ranking.len() == 0 || holder.is_some_and(is_outside_group) {
            self.now.groups.clear();
        }
    }

    /// Groups are ranks by size, which mean nothing once the sizes change.
    pub fn leave_groups(&mut self) {
        self.views().for_each(|view| view.groups.clear());
    }

    pub fn forget_measure(&mut self) {
        self.leave_groups();
        self.views().for_each(|view| view.selects_group = false);
    }

    /// To be called before the entries below a directory get other nodes.
    pub fn release(&mut self, tree: &Tree, dir: DirId) {
        for view in self
            .views()
            .filter(|view| tree.is_within(view.scope(tree).dir, dir))
        {
            view.groups.clear();
        }
        self.release_in_groups(tree, dir);
    }

    /// Releases the nodes, but leaves the user in a group. That is for a tree that is replaced by
    /// one nearly like it.
    pub fn release_in_groups(&mut self, tree: &Tree, dir: DirId) {
        let anchors = self.views().flat_map(View::anchors);
        anchors.for_each(|anchor| anchor.release(tree, dir));
    }

    /// Looks for the place and the selection in a tree that has changed.
    pub fn attach(&mut self, tree: &Tree) {
        self.views().for_each(|view| view.attach(tree));
    }

    fn views(&mut self) -> impl Iterator<Item = &mut View> {
        self.earlier.iter_mut().chain([&mut self.now])
    }

    fn remember(&mut self, tree: &Tree) {
        self.forget_all_but_above(tree);
        self.earlier.push(self.now.clone());
    }

    /// Keeps only the earlier views that enclose the current one: those of a directory above it,
    /// and those of the same directory with fewer groups opened.
    fn forget_all_but_above(&mut self, tree: &Tree) {
        let current_dir = self.scope(tree).dir;
        let open_groups = self.now.groups.len();
        self.earlier.retain(|view| match view.scope(tree).dir {
            dir if dir == current_dir => view.groups.len() < open_groups,
            dir => tree.is_within(current_dir, dir),
        });
    }
}

impl View {
    /// If the view's directory is missing, the nearest above it stands in, or else the root.
    fn scope(&self, tree: &Tree) -> Scope {
        let Some(anchor) = &self.dir else {
            return self.with_group(tree.root());
        };
        let node = anchor.node().filter(|&node| tree.exists(node));
        match node.and_then(|node| tree.entry(node).dir) {
            Some(dir) => self.with_group(dir),
            None if anchor.nearest_dir(tree) == DirId::TOP => Scope::whole(tree.root()),
            None => Scope::whole(anchor.nearest_dir(tree)),
        }
    }

    fn with_group(&self, dir: DirId) -> Scope {
        self.groups.last().map_or(Scope::whole(dir), |ranks| Scope {
            dir,
            ranks: ranks.clone(),
        })
    }

    fn selection(&self, tree: &Tree, scope: &Scope) -> Option<Node> {
        let anchor = self.selection.as_ref()?;
        let nearest_shown_dir = || {
            let dirs = tree
                .ancestors(anchor.nearest_dir(tree))
                .filter(|&dir| dir != DirId::TOP);
            dirs.map(|dir| tree.dir_entry(dir).node)
                .find(|&node| tree.shows(node))
        };
        let node = anchor
            .node()
            .filter(|&node| tree.shows(node))
            .or_else(nearest_shown_dir)?;
        tree.is_below(node, scope.dir).then_some(node)
    }

    /// Finds the directory and the selection again. If either was removed, the nearest directory
    /// above it takes its place.
    fn attach(&mut self, tree: &Tree) {
        let is_removed = |anchor: &Option<Anchor>| {
            let node = anchor.as_ref().and_then(Anchor::node);
            node.is_some_and(|node| !tree.exists(node))
        };
        let scope = self.scope(tree);
        if is_removed(&self.selection) {
            self.selection = self.selection(tree, &scope).map(Anchor::At);
        }
        if is_removed(&self.dir) {
            self.set_dir(tree, scope.dir);
            self.groups.clear();
        }
        self.anchors().for_each(|anchor| anchor.attach(tree));
    }

    fn anchors(&mut self) -> impl Iterator<Item = &mut Anchor> {
        [&mut self.dir, &mut self.selection].into_iter().flatten()
    }

    fn set_dir(&mut self, tree: &Tree, dir: DirId) {
        self.dir = (dir != tree.root()).then(|| Anchor::At(tree.dir_entry(dir).node));
    }
}
