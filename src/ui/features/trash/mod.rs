//! The tab of what is in the trash. Its items need not be in the tree, so it has marks of its own.

mod read;
mod undo;

use std::{
    collections::{HashMap, HashSet},
    path::PathBuf,
    sync::Arc,
};

use read::Contents;
pub use undo::Undo;

use crate::{
    cli::keys::Action,
    describe::facts,
    style::Mark,
    system::IS_LINUX,
    text::{count, plural},
    trash::Item,
    tree::Node,
    ui::{
        job::{Same, Task},
        panel::{Row, Tab},
        shared::{Context, Hint, Request, Status, hints, notify},
    },
};

#[derive(Default)]
pub struct Trash {
    /// `None` while they are being read. The latest is first.
    items: Option<Arc<Vec<Item>>>,
    /// The space on disk of each item, by its place in the trash, once all have been measured.
    sizes: Option<HashMap<PathBuf, u64>>,
    /// Directories on each file system of the scan that may have a trash.
    searched: Vec<PathBuf>,
    marked: HashSet<Item>,
    /// For the removals so far, and for whether the scan has ended. A scan may meet further file
    /// systems.
    reading: Task<(u64, bool), Contents>,
    measuring: Task<Same<Vec<Item>>, HashMap<PathBuf, u64>>,
}

impl Trash {
    fn items(&self) -> &[Item] {
        self.items.as_deref().map_or(&[], Vec::as_slice)
    }

    fn size(&self, item: &Item) -> Option<u64> {
        self.sizes.as_ref()?.get(&item.place()).copied()
    }

    /// What is marked, or else the item in this row.
    fn chosen(&self, row: usize) -> Vec<Item> {
        if self.marked.is_empty() {
            return Vec::from_iter(self.items().get(row).cloned());
        }
        let marked = self
            .items()
            .iter()
            .filter(|item| self.marked.contains(item));
        marked.cloned().collect()
    }

    fn toggle_marks(&mut self, items: Vec<Item>) {
        if items.iter().all(|item| self.marked.contains(item)) {
            items.iter().for_each(|item| _ = self.marked.remove(item));
        } else {
            self.marked.extend(items);
        }
    }

    /// Keeps the marks of the items that are still there. Returns the notice of a problem, if any.
    fn take_contents(&mut self, contents: Contents) -> Option<Request> {
        self.searched = contents.searched;
        if self.items.as_deref() != Some(&contents.items) {
            let still_there = contents
                .items
                .iter()
                .filter(|item| self.marked.contains(item));
            self.marked = still_there.cloned().collect();
            self.items = Some(contents.items.into());
            self.sizes = None;
        }
        contents.problem.map(Request::Notify)
    }
}

impl Tab for Trash {
    fn name(&self) -> &'static str {
        "Trash"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let asked = self.reading.question();
        let has_removal_ended_since = asked.is_some_and(|&(removals, _)| removals != cx.removals);
        // No key may act on what a removal has taken.
        if has_removal_ended_since {
            self.items = None;
        }
        let question = (cx.removals, cx.model.current().is_finished());
        let contents = self
            .reading
            .ask(question, || read::contents(cx, self.searched.clone()));
        let problem = contents.and_then(|contents| self.take_contents(contents));
        match self.items.clone() {
            None => self.measuring.reset(),
            Some(items) => {
                let sizes = self
                    .measuring
                    .ask(Same(items.clone()), || read::sizes(cx, items));
                self.sizes = sizes.or(self.sizes.take());
            }
        }
        Vec::from_iter(problem)
    }

    /// The items are no entries of the tree, so this only tells whether they have been read.
    fn entries(&self) -> Option<&[Node]> {
        self.items.as_ref().map(|_| &[][..])
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        if self.items().is_empty() {
            return Vec::from_iter(self.items.as_ref().map(|_| "The trash is empty".to_owned()));
        }
        let total = self.sizes.as_ref().map(|sizes| {
            let total = sizes.values().copied().fold(0, u64::saturating_add);
            cx.settings.look.units.bytes(total)
        });
        let mut parts = vec![
            plural(self.len() as u64, "entry", "entries"),
            total.unwrap_or("measuring".into()),
        ];
        if !self.marked.is_empty() {
            parts.push(format!("{} marked", count(self.marked.len() as u64)));
        }
        parts
    }

    fn close(&mut self) {
        *self = Trash::default();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Trash)
    }

    fn is_in_strip(&self, cx: &Context) -> bool {
        IS_LINUX && !cx.is_snapshot()
    }

    fn len(&self) -> usize {
        self.items().len()
    }

    fn row(&self, cx: &Context, row: usize) -> Row {
        let look = &cx.settings.look;
        let item = &self.items()[row];
        let size = self.size(item).map(|size| look.units.bytes(size));
        let date = item
            .date
            .map(|date| date.strftime("%Y-%m-%d %H:%M").to_string());
        Row {
            mark: self.marked.contains(item).then_some(Mark::Marked),
            size: size.unwrap_or_default(),
            path: facts::trashed(look, item),
            remark: item.origin.is_none().then(|| "origin unknown".to_owned()),
            time: date,
            ..Row::default()
        }
    }

    fn status(&self, cx: &Context, row: usize) -> Option<Status> {
        let look = &cx.settings.look;
        let item = self.items().get(row)?;

        Some(Status {
            name: facts::trashed(look, item),
            facts: vec![format!("in {}", facts::of_path(look, &item.trash.dir))],
            ..Status::default()
        })
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::new(hints::UP_AND_DOWN, "move"),
            Hint::new(&[Action::PutBack], "put back"),
            hints::BACK,
            hints::MARK,
            Hint::new(&[Action::MarkAll], "all").with_rank(1),
            hints::REMOVE,
            hints::TABS,
            hints::HELP,
            hints::QUIT,
        ]
    }

    fn act(&mut self, _cx: &Context, action: Action, row: usize) -> Option<Vec<Request>> {
        match action {
            Action::Remove | Action::PutBack if self.items().is_empty() => {
                return Some(notify("Nothing is listed"));
            }
            Action::Remove => {
                let sized = |item: Item| {
                    let size = self.size(&item);
                    (item, size)
                };
                let items = self.chosen(row).into_iter().map(sized);
                return Some(vec![Request::AskToEmpty {
                    items: Arc::new(items.collect()),
                    are_marked: !self.marked.is_empty(),
                }]);
            }
            Action::PutBack => return Some(vec![undo::put_back(self.chosen(row))]),
            Action::Mark => self.toggle_marks(Vec::from_iter(self.items().get(row).cloned())),
            Action::MarkAll => self.toggle_marks(self.items().to_vec()),
            // Closing forgets the items, so the next update reads them again.
            Action::Refresh => self.close(),
            // These actions need an entry of the tree, so they do nothing here.
            Action::Details | Action::OpenOutside | Action::Shell | Action::CopyPath => {}
            _ => return None,
        }
        Some(Vec::new())
    }
}
