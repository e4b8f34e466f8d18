//! Which copies of a file may go, and which one stays.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::{
    Doubt, Host, Verdict,
    companions::{Companions, partner_of},
    judge::Judge,
    links::{Tracer, all_links, as_bytes},
    loose::{is_archive, is_loose_kind, is_named_as_copy, is_named_as_volume, without_number},
    place::Place,
    series::leaving_gaps,
    verdict::doubt_if,
};
use crate::{
    duplicates::{FileCopy, LocatedSet, Set},
    text::as_path,
    threads::Stop,
    tree::{DirId, Entry, Node, Tree, push_name},
};

/// A set with a verdict for each copy. The best copy comes first, and then the safe ones.
pub struct JudgedSet {
    pub located: LocatedSet,
    pub verdicts: Vec<Verdict>,
    /// For each copy, whether it is fit to be the one that stays.
    pub may_stay: Vec<bool>,
}

struct JudgedCopy {
    copy: FileCopy,
    nodes: Vec<Node>,
    verdict: Verdict,
    /// `None` unless it is a loose file outside any trash.
    preference: Option<Preference>,
}

/// The copy with the lowest one stays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Preference {
    is_temporary: bool,
    is_in_downloads: bool,
    is_named_as_copy: bool,
    is_outside_collections: bool,
}

/// The names in one set, each with its directory.
struct Names<'a> {
    all: HashSet<(DirId, &'a [u8])>,
    /// The names that those of second downloads were made from.
    downloaded_again: HashSet<(DirId, Vec<u8>)>,
}

/// Gives each copy a verdict. A copy is judged alone, then by the symlinks that lead to it, then
/// against the other copies, and last by the files beside it.
pub fn judge_copies(
    tree: &Tree,
    sets: Vec<LocatedSet>,
    host: &Host,
    stop: &Stop,
) -> Vec<JudgedSet> {
    Judge::with(tree, host, stop, |judge| {
        let mut safe_paths = HashMap::new();
        let unstopped = sets.into_iter().take_while(|_| !stop.is_requested());
        let mut sets: Vec<_> = unstopped
            .map(|set| judge_each(judge, set, &mut safe_paths))
            .collect();
        let linked = linked(judge, &safe_paths);
        for copy in sets
            .iter_mut()
            .flatten()
            .filter(|copy| copy.verdict.is_safe())
        {
            if let Some(link) = copy.nodes.iter().find_map(|node| linked.get(node)) {
                copy.verdict = Verdict::LookFirst(Doubt::Linked(link.clone()));
            }
        }
        sets.iter_mut().for_each(|copies| choose_best(copies));
        doubt_gaps(tree, &mut sets);
        sets.into_iter().map(JudgedSet::new).collect()
    })
}

/// Judges each copy on its own, and notes the real paths of those that are safe so far.
fn judge_each(
    judge: &mut Judge,
    located: LocatedSet,
    safe_paths: &mut HashMap<Vec<u8>, Node>,
) -> Vec<JudgedCopy> {
    let tree = judge.folders.tree;
    let names = Names::new(tree, located.nodes.iter().flatten());
    let mut copies = Vec::new();
    for (copy, nodes) in located.set.copies.into_iter().zip(located.nodes) {
        // A copy has several entries if it is hard-linked.
        let entries: Vec<Entry> = nodes.iter().map(|&node| tree.entry(node)).collect();
        let check = |entry: &Entry| judge.check_loose(entry, names.is_download(entry));
        let places: Result<Vec<Rc<Place>>, Doubt> = entries.iter().map(check).collect();
        let mut preference = None;
        let checked = places.and_then(|places| {
            let with_places = || entries.iter().zip(&places);
            // This comes before `check_spare`, since a copy that may not go may still stay.
            preference = with_places()
                .filter_map(|(entry, place)| Preference::of(entry, place))
                .min();
            check_spare(&copy, &entries)?;
            for (entry, place) in with_places() {
                let mut path = as_bytes(&place.path).to_vec();
                push_name(&mut path, entry.name);
                safe_paths.insert(path, entry.node);
            }
            Ok(())
        });
        copies.push(JudgedCopy {
            copy,
            nodes,
            verdict: checked.into(),
            preference,
        });
    }
    copies
}

/// The doubts that keep a loose file from going, though not from being the copy that stays.
fn check_spare(copy: &FileCopy, entries: &[Entry]) -> Result<(), Doubt> {
    doubt_if(copy.has_links_outside(), Doubt::HardLinked)?;
    for entry in entries {
        doubt_if(entry.node.parent == DirId::TOP, Doubt::Unchecked("a PATH"))?;
        let is_volume = is_archive(entry.name) && is_named_as_volume(entry.name);
        doubt_if(is_volume, Doubt::InSeries)?;
        // On FAT and NTFS every file seems executable.
        let is_executable = entry.as_leaf().is_some_and(|file| file.is_executable);
        doubt_if(
            is_executable && !is_loose_kind(entry.name),
            Doubt::Executable,
        )?;
    }
    Ok(())
}

/// Finds those of `files` that a link leads to, or that lie below a directory at which a link ends.
/// Each comes with the path of that link.
fn linked(judge: &mut Judge, files: &HashMap<Vec<u8>, Node>) -> HashMap<Node, Vec<u8>> {
    let mut linked = HashMap::new();
    if files.is_empty() {
        return linked;
    }
    let links = all_links(judge, |_| false);
    let mut tracer = Tracer::default();
    // The path at which each link ends, with the path of the first link that does so.
    let mut ends = HashMap::new();
    for link in links.iter().take_while(|_| !judge.stop.is_requested()) {
        let mut end = Vec::new();
        tracer.trace(link, |path| {
            path.clone_into(&mut end);
            if let Some(&node) = files.get(path) {
                linked.entry(node).or_insert_with(|| link.path.clone());
            }
        });
        ends.entry(end).or_insert(&link.path);
    }
    for (file_path, &node) in files {
        let dirs = judge.folders.tree.ancestors(node.parent);
        for (dir, dir_path) in dirs.zip(as_path(file_path).ancestors().skip(1)) {
            // A link to all of `Downloads` says nothing of one file in it.
            if let Some(&link) = ends.get(as_bytes(dir_path))
                && let Some(folder) = judge.folders.of_dir(dir)
                && !judge.places.of(folder).holds_anything()
            {
                linked.entry(node).or_insert_with(|| link.clone());
            }
        }
    }
    linked
}

/// Marks the best copy on each file system as the one that stays. A copy on another disk is not
/// enough, since it may be a backup, or may not be plugged in tomorrow.
fn choose_best(copies: &mut [JudgedCopy]) {
    // The copies that are fit to stay come first, the most preferred at the front.
    // Of two copies that rank alike, it is best to keep one that would stay anyway.
    copies.sort_by_key(|copy| {
        (
            copy.preference.is_none(),
            copy.preference,
            copy.verdict.is_safe(),
        )
    });
    let mut devices_with_keeper = HashSet::new();
    for copy in copies {
        let device = copy.copy.metadata.inode.dev;
        let may_stay = copy.preference.is_some();
        if may_stay && devices_with_keeper.insert(device) {
            copy.verdict = Verdict::LookFirst(Doubt::Stays);
        } else if copy.verdict.is_safe() && !devices_with_keeper.contains(&device) {
            copy.verdict = Verdict::LookFirst(Doubt::NothingStays);
        }
    }
}

/// A numbered series goes whole or not at all, and a file stays with its companion.
fn doubt_gaps(tree: &Tree, sets: &mut [Vec<JudgedCopy>]) {
    let safe = sets.iter().flatten().filter(|copy| copy.verdict.is_safe());
    let going = safe.flat_map(|copy| copy.nodes.iter().copied());
    let needed: HashSet<Node> = leaving_gaps(tree, going).into_iter().collect();
    let mut companions = Companions::by_stem(tree);
    let mut companion_of = |node| companions.of(node).or_else(|| partner_of(tree, node));
    for copy in sets
        .iter_mut()
        .flatten()
        .filter(|copy| copy.verdict.is_safe())
    {
        if copy.nodes.iter().any(|node| needed.contains(node)) {
            copy.verdict = Verdict::LookFirst(Doubt::InSeries);
        } else if let Some(name) = copy.nodes.iter().find_map(|&node| companion_of(node)) {
            copy.verdict = Verdict::LookFirst(Doubt::Near(name.to_vec()));
        }
    }
}

impl JudgedSet {
    fn new(mut copies: Vec<JudgedCopy>) -> JudgedSet {
        let stays = Verdict::LookFirst(Doubt::Stays);
        copies.sort_by_key(|copy| (copy.verdict != stays, !copy.verdict.is_safe()));
        let mut set = JudgedSet {
            located: LocatedSet::default(),
            verdicts: Vec::new(),
            may_stay: Vec::new(),
        };
        for judged in copies {
            set.located.set.copies.push(judged.copy);
            set.located.nodes.push(judged.nodes);
            set.verdicts.push(judged.verdict);
            set.may_stay.push(judged.preference.is_some());
        }
        set
    }

    pub fn has_safe_copy(&self) -> bool {
        self.verdicts.iter().any(Verdict::is_safe)
    }

    /// The space on disk that removing the safe copies would free.
    pub fn safe_waste(&self) -> u64 {
        let all = self.located.set.copies.iter().zip(&self.verdicts);
        let safe = all.filter(|(_, verdict)| verdict.is_safe());
        let best = self.located.set.copies.first().into_iter();
        let copies = best.chain(safe.map(|(copy, _)| copy)).cloned().collect();
        Set { copies }.wasted()
    }

    /// The entries of the safe copies. If the best copy is going already, the next best one stays
    /// in its place.
    pub fn spare_entries(&self, is_going: impl Fn(Node) -> bool) -> Vec<Node> {
        let LocatedSet { set, nodes } = &self.located;
        let device = |index: usize| set.copies[index].metadata.inode.dev;
        // For each device, the index of the best copy that may stay and is not going.
        let mut staying = HashMap::new();
        for index in (0..nodes.len()).filter(|&index| self.may_stay[index]) {
            if !nodes[index].iter().any(|&node| is_going(node)) {
                staying.entry(device(index)).or_insert(index);
            }
        }
        let is_spare = |&index: &usize| {
            let other_stays = staying
                .get(&device(index))
                .is_some_and(|&kept| kept != index);
            self.verdicts[index].is_safe() && other_stays
        };
        let spare = (0..nodes.len()).filter(is_spare);
        spare.flat_map(|index| nodes[index].clone()).collect()
    }
}

impl Preference {
    fn of(file: &Entry, place: &Place) -> Option<Preference> {
        (!place.is_in_trash).then(|| Preference {
            is_temporary: place.is_temporary,
            is_in_downloads: place.is_in_downloads,
            is_named_as_copy: place.is_in_copy || is_named_as_copy(file.name),
            is_outside_collections: !place.is_in_collection,
        })
    }
}

impl<'a> Names<'a> {
    fn new<'n>(tree: &'a Tree, nodes: impl Iterator<Item = &'n Node>) -> Names<'a> {
        let mut names = Names {
            all: HashSet::new(),
            downloaded_again: HashSet::new(),
        };
        for &node in nodes {
            let name = tree.name(node);
            names.all.insert((node.parent, name));
            let original = without_number(name);
            names
                .downloaded_again
                .extend(original.map(|original| (node.parent, original)));
        }
        names
    }

    /// Whether it is one of a pair such as `a.run` and `a (1).run` in the same directory.
    fn is_download(&self, file: &Entry) -> bool {
        let dir = file.node.parent;
        match without_number(file.name) {
            Some(original) => self.all.contains(&(dir, original.as_slice())),
            None => self.downloaded_again.contains(&(dir, file.name.to_vec())),
        }
    }
}
