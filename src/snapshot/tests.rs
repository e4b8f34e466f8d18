use std::io::Cursor;

use proptest::prelude::*;

use super::*;
use crate::{
    seeded::seeded,
    tree::{
        DirId, Measure, Note, Tree,
        fixture::{fill, listings, random_text},
    },
};

fn exported(tree: &Tree, file: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    export(&mut bytes, Path::new(file), tree, b"root", 7).unwrap();
    bytes
}

fn imported(bytes: Vec<u8>) -> io::Result<Tree> {
    let mut batches = Vec::new();
    read::Reader::new(open::unwrap(Box::new(Cursor::new(bytes)))?)?
        .0
        .run(|progress| {
            batches.push(progress.batch);
            true
        })?;
    Ok(fill(batches))
}

fn described(tree: &Tree) -> Vec<(Vec<u8>, String)> {
    let mut entries = Vec::new();
    tree.walk(DirId::TOP, |entry| {
        let facts = (
            entry.kind,
            [Measure::Disk, Measure::Apparent, Measure::Items].map(|measure| entry.size(measure)),
            entry.newest(),
            entry.link,
            entry.note,
            entry.pending,
            entry.incomplete,
            tree.stat(entry.node),
        );
        entries.push((tree.path(entry.node), format!("{facts:?}")));
        true
    });
    entries.sort();
    entries
}

/// With hard links, awkward names and notes.
fn random_tree() -> impl Strategy<Value = (String, Option<Note>)> {
    let notes = read::REASONS
        .map(|reason| reason.0)
        .into_iter()
        .chain([Note::Unreadable(13)])
        .collect::<Vec<_>>();
    let text = random_text()
        .prop_map(|text| text + " d0/\"\\\x01\x7fé=9@1 z=9@1 d0/d0/d0/d0/d0/d0/noted/");
    (text, prop::option::of(prop::sample::select(notes)))
}

fn grown((text, note): &(String, Option<Note>)) -> Tree {
    let mut batch = listings(text);
    batch.listings.last_mut().unwrap().note = *note;
    fill([batch])
}

#[test]
fn gdu_totals_surrogate_pairs_and_unknown_keys_are_understood() {
    let text = r#"[1,9,{"x":[{}]},[{"name":"/r","asize":7,"dsize":7,"items":2},{"name":"\ud83d\ude00","dsize":7,"y":-1.5e3}],null]"#;
    let tree = imported(text.into()).unwrap();
    assert_eq!(
        (
            tree.dir_entry(tree.root()).size(Measure::Disk),
            tree.only_entry(tree.root()).unwrap().name
        ),
        (7, "😀".as_bytes())
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn export_then_import_gives_the_same_tree(seed in random_tree(), file in "a(|.gz|.zst)") {
        let tree = grown(&seed);
        prop_assert_eq!(described(&imported(exported(&tree, &file)).unwrap()), described(&tree));
    }

    #[test]
    fn damage_never_panics_and_a_cut_is_always_noticed(
        seed in random_tree(),
        file in "a(|||.gz|.zst)",
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b"[]{},:\"\\9-u"[..])]), 20),
    ) {
        let whole = exported(&grown(&seed), &file);
        for (place, byte) in changes {
            let mut damaged = whole.clone();
            damaged[place.index(whole.len())] = byte;
            prop_assert!(imported(damaged).map_or_else(|error| error.to_string().contains(" at byte "), |tree| tree.is_finished()));
            prop_assert!(imported(whole[..place.index(whole.len() - 1)].to_vec()).is_err());
        }
    }
}
