//! The list of build output, caches and trashes.

use hashbrown::HashMap;

use super::{
    Doubt, Host, Verdict, age,
    folder::Folder,
    judge::Judge,
    links::{Tracer, all_links, as_bytes, links_below},
    rules::{Match, recognise_trash},
};
use crate::{
    query::Query,
    threads::{Stop, both},
    tree::{DirId, Measure, Node, NodeSet, Stat, Tree},
};

/// A directory that goes whole or not at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rebuildable {
    pub node: Node,
    /// The size of the whole directory, whatever a filter hides.
    pub size: u64,
    /// Why it is listed.
    pub evidence: &'static str,
    /// The tool's own way to clean it. It is only ever shown.
    pub command: Option<&'static str>,
    /// Whether it is made from the project beside it. It then has the age of that project.
    pub has_project: bool,
    /// The last change of the project, or else of the contents.
    pub changed: Option<i64>,
    pub verdict: Verdict,
}

/// The outermost such directories below `dir`: the safe ones and then the others, each largest
/// first. If `dir` lies in one, it is that one. The tree itself must have no filter.
pub fn rebuildable(
    tree: &Tree,
    dir: DirId,
    measure: Measure,
    filter: Option<&Query>,
    host: &Host,
    stop: &Stop,
) -> Vec<Rebuildable> {
    let mut rows = Judge::with(tree, host, stop, |judge| {
        let enclosing = around(judge, dir);
        let found = match &enclosing {
            // The age of a project leaves out all of its output, so its other output is needed too.
            Some((folder, found)) if found.has_project() => below(judge, folder.node.parent),
            Some(enclosing) => vec![enclosing.clone()],
            None => below(judge, dir),
        };
        let found = Vec::from_iter(found.into_iter().map(|(folder, found)| (folder.dir, found)));
        let mut rows = judge_in_halves(tree, &found, measure, host, stop);
        age::fill_in(tree, &mut rows, stop);
        if let Some((folder, _)) = &enclosing {
            // The project's other output was needed only for the age.
            rows.retain(|row| folder.node == row.node);
        }
        rows.retain(|row| filter.is_none_or(|query| is_chosen_by(query, tree, row, stop)));
        doubt_linked(judge, &mut rows, &NodeSet::default());
        rows
    });
    rows.sort_by(|a, b| {
        let rank = |row: &Rebuildable| (row.verdict.is_safe(), row.size);
        rank(b)
            .cmp(&rank(a))
            .then_with(|| tree.path_order(a.node, b.node))
    });
    rows
}

/// Makes a row for each directory. The two halves of the list are judged side by side.
fn judge_in_halves(
    tree: &Tree,
    dirs: &[(DirId, Match)],
    measure: Measure,
    host: &Host,
    stop: &Stop,
) -> Vec<Rebuildable> {
    let judge_half = |half: &[(DirId, Match)]| {
        Judge::with(tree, host, stop, |judge| {
            let unstopped = half.iter().take_while(|_| !stop.is_requested());
            let judge_one = |(dir, found): &(DirId, Match)| {
                Some(row(judge, judge.folders.of_dir(*dir)?, found, measure))
            };
            Vec::from_iter(unstopped.filter_map(judge_one))
        })
    };
    let (first, second) = dirs.split_at(dirs.len() / 2);
    let (mut rows, others) = both(|| judge_half(first), || judge_half(second));
    rows.extend(others);
    rows
}

/// The doubts about the rebuildable directories among some entries that are to go together. A
/// directory that holds a trash counts as one.
pub fn judge_dirs(tree: &Tree, going: &[Node], host: &Host, stop: &Stop) -> Vec<(Node, Doubt)> {
    Judge::with(tree, host, stop, |judge| {
        let mut rows = Vec::new();
        for &node in going.iter().take_while(|_| !stop.is_requested()) {
            if let Some(folder) = judge.folders.get(&tree.entry(node))
                && let Some(found) = judge
                    .rules
                    .recognise(folder)
                    .or_else(|| trash_in(judge, folder))
            {
                rows.push(row(judge, folder, &found, Measure::Disk));
            }
        }
        doubt_linked(judge, &mut rows, &going.iter().copied().collect());
        let doubt = |row: Rebuildable| Some((row.node, row.verdict.doubt()?.clone()));
        rows.into_iter().filter_map(doubt).collect()
    })
}

/// The first trash at any depth below the directory.
fn trash_in(judge: &Judge, folder: Folder) -> Option<Match> {
    let mut found = None;
    let folders = judge.folders;
    folders
        .tree
        .walk_unfiltered(folder.dir, judge.stop, |entry| {
            found = found
                .take()
                .or_else(|| recognise_trash(folders.get(entry)?));
            found.is_none()
        });
    found
}

/// The outermost directory that a rule knows, and that is `dir` or holds it.
fn around<'a>(judge: &Judge<'a>, dir: DirId) -> Option<(Folder<'a>, Match)> {
    let folders = judge.folders;
    let ancestors: Vec<_> = folders.tree.ancestors(dir).collect();
    let mut outermost_first = ancestors.into_iter().rev();
    outermost_first.find_map(|above| {
        let folder = folders.of_dir(above)?;
        Some((folder, judge.rules.recognise(folder)?))
    })
}

/// The outermost directories below `dir` that a rule knows.
fn below<'a>(judge: &Judge<'a>, dir: DirId) -> Vec<(Folder<'a>, Match)> {
    let folders = judge.folders;
    let mut all = Vec::new();
    let mut dirs = vec![dir];
    while let Some(dir) = dirs.pop().filter(|_| !judge.stop.is_requested()) {
        for folder in folders
            .tree
            .entries(dir)
            .filter_map(|entry| folders.get(&entry))
        {
            match judge.rules.recognise(folder) {
                Some(found) => all.push((folder, found)),
                None => dirs.push(folder.dir),
            }
        }
    }
    all
}

fn row(judge: &mut Judge, folder: Folder, found: &Match, measure: Measure) -> Rebuildable {
    Rebuildable {
        node: folder.node,
        size: judge.folders.tree.entry(folder.node).size(measure),
        evidence: found.evidence,
        command: found.command,
        has_project: found.has_project(),
        changed: None,
        verdict: judge.check_dir(folder, found).into(),
    }
}

fn is_chosen_by(query: &Query, tree: &Tree, row: &Rebuildable, stop: &Stop) -> bool {
    let entry = tree.entry(row.node);
    let shown = Stat {
        disk: entry.size(Measure::Disk),
        length: entry.size(Measure::Apparent),
        mtime: row.changed,
        owner: None,
    };
    entry
        .dir
        .is_some_and(|dir| query.matches_whole(tree, dir, shown, stop))
}

/// A row is not safe if a symlink that stays leads into it, or if something installed leads into
/// its project. Such a row stays, so the symlinks inside it are then followed too.
fn doubt_linked(judge: &Judge, rows: &mut [Rebuildable], going: &NodeSet) {
    let Judge { folders, stop, .. } = *judge;
    // The indexes of the safe rows, by their own real path and by that of their project.
    let mut by_path = HashMap::<Vec<u8>, usize>::new();
    let mut by_project = HashMap::<Vec<u8>, Vec<usize>>::new();
    let mut safe = NodeSet::default();
    for (index, row) in rows.iter().enumerate() {
        let dir = folders.tree.entry(row.node).dir;
        let Some(dir) = dir.filter(|_| row.verdict.is_safe()) else {
            continue;
        };
        let path = folders.real_path(dir);
        by_path.insert(as_bytes(&path).to_vec(), index);
        if let Some(project) = path.parent().filter(|_| row.has_project) {
            by_project
                .entry_ref(as_bytes(project))
                .or_default()
                .push(index);
        }
        safe.set([row.node].into_iter(), true);
    }
    if safe.is_empty() {
        return;
    }

    let is_skipped = |node| safe.contains(node) || going.contains(node);
    let mut links = all_links(judge, is_skipped);
    // Links are popped from the end, so this takes them in the order of their paths.
    links.reverse();
    let mut tracer = Tracer::default();
    while let Some(link) = links.pop().filter(|_| !stop.is_requested()) {
        let mut reached: Vec<usize> = Vec::new();
        tracer.trace(&link, |path| {
            reached.extend(by_path.get(path));
            // A link that lies in a project itself is no sign that the project is installed.
            if link.is_installed && !link.path.starts_with(&[path, b"/"].concat()) {
                reached.extend(by_project.get(path).into_iter().flatten());
            }
        });
        for index in reached {
            let row = &mut rows[index];
            if !row.verdict.is_safe() {
                continue;
            }
            row.verdict = Verdict::LookFirst(Doubt::Linked(link.path.clone()));
            if let Some(dir) = folders.tree.entry(row.node).dir
                && !going.contains(row.node)
            {
                links.extend(links_below(folders, dir, is_skipped, stop));
            }
        }
    }
}
