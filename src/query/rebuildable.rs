//! Caches and build output. A name that could be someone's work is never evidence on its own.

use crate::{
    stop::Stop,
    tree::{DirId, Entry, Kind, Measure, Node, Tree},
};

/// A directory's name, and a file beside it whose tool makes that directory.
const BESIDE: [(&str, &str); 12] = [
    ("target", "Cargo.toml"),
    ("target", "pom.xml"),
    ("node_modules", "package.json"),
    (".next", "package.json"),
    (".nuxt", "package.json"),
    (".gradle", "build.gradle"),
    (".gradle", "build.gradle.kts"),
    (".tox", "tox.ini"),
    ("_build", "mix.exs"),
    ("_build", "dune-project"),
    (".zig-cache", "build.zig"),
    (".dart_tool", "pubspec.yaml"),
];
const ENVIRONMENT: &str =
    "bin etc include lib lib64 man share pyvenv.cfg .gitignore .lock CACHEDIR.TAG";

/// The outermost such directories below `dir`, largest first, each with its evidence. If `dir` lies in
/// one, it is that one.
///
/// The tree knows names only, so `has_valid_tag` is asked about a directory that holds a `CACHEDIR.TAG`.
pub fn rebuildable(
    tree: &Tree,
    dir: DirId,
    measure: Measure,
    stop: &Stop,
    has_valid_tag: impl Fn(Node) -> bool,
) -> Vec<(Node, String)> {
    let above = tree
        .ancestors(dir)
        .filter(|&above| above != DirId::TOP)
        .map(|above| tree.dir_entry(above));
    if let Some(around) = above
        .filter_map(|above| Some((above.node, evidence(tree, &above, &has_valid_tag)?)))
        .last()
    {
        return vec![around];
    }
    let mut found = Vec::new();
    tree.walk_until(dir, stop, |entry| {
        let evidence = evidence(tree, entry, &has_valid_tag);
        let goes_on = evidence.is_none();
        found.extend(evidence.map(|evidence| (entry.size(measure), entry.node, evidence)));
        goes_on
    });
    found.sort_by(|a, b| super::order(tree, &(a.0, a.1), &(b.0, b.1)));
    found
        .into_iter()
        .map(|(_, node, evidence)| (node, evidence))
        .collect()
}

fn evidence(tree: &Tree, entry: &Entry, has_valid_tag: impl Fn(Node) -> bool) -> Option<String> {
    let dir = entry.dir.filter(|_| entry.items() > 1)?;
    let holds = |dir, name: &str, kind| {
        tree.child(dir, name.as_bytes())
            .is_some_and(|found| found.kind == kind)
    };
    let beside = BESIDE.iter().find(|(name, file)| {
        entry.name == name.as_bytes() && holds(entry.node.parent, file, Kind::File)
    });
    // An environment made in the project's own directory has the project's files in it too.
    let is_of_environment = |entry: Entry| {
        ENVIRONMENT
            .split(' ')
            .any(|name| name.as_bytes() == entry.name)
    };
    Some(match beside {
        Some((_, file)) => format!("beside {file}"),
        None if entry.name == b"__pycache__"
            && tree.entries(dir).all(|file| file.name.ends_with(b".pyc")) =>
        {
            "compiled Python".into()
        }
        None if tree.entries(dir).all(is_of_environment)
            && holds(dir, "pyvenv.cfg", Kind::File) =>
        {
            "has pyvenv.cfg".into()
        }
        None if holds(dir, "CACHEDIR.TAG", Kind::File) && has_valid_tag(entry.node) => {
            "has CACHEDIR.TAG".into()
        }
        None => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::fixture::{node, tree};

    #[test]
    fn only_evidence_makes_a_directory_rebuildable() {
        let tree = tree(
            "a/Cargo.toml=1 a/target/x=50 a/target/__pycache__/m.pyc=1 b/target/essay=99 v/pyvenv.cfg=1 v/lib/x=30 \
             own/pyvenv.cfg=1 own/main.py=9 c/CACHEDIR.TAG=9 fake/CACHEDIR.TAG=9 p/__pycache__/m.pyc=5",
        );
        let found = rebuildable(&tree, tree.root(), Measure::Disk, &Stop::default(), |dir| {
            dir == node(&tree, "c")
        });
        let expected = ["a/target", "v", "c", "p/__pycache__"].map(|path| node(&tree, path));
        assert_eq!(
            found.iter().map(|(node, _)| *node).collect::<Vec<_>>(),
            expected
        );
        assert_eq!(found[0].1, "beside Cargo.toml");
        let inside = tree.entry(node(&tree, "v/lib")).dir.unwrap();
        assert_eq!(
            rebuildable(&tree, inside, Measure::Disk, &Stop::default(), |_| false),
            [(expected[1], "has pyvenv.cfg".into())]
        );
    }
}
