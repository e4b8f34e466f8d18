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
    export(
        &mut bytes,
        Compression::for_file(Path::new(file)),
        tree,
        b"root",
        7,
    )
    .unwrap();
    bytes
}

pub fn imported(bytes: Vec<u8>) -> io::Result<Tree> {
    let mut batches = Vec::new();
    Reader::new(Box::new(Cursor::new(bytes)))?.run(|progress| {
        batches.push(progress.batch);
        true
    })?;
    Ok(fill(batches))
}

pub fn described(tree: &Tree) -> Vec<(Vec<u8>, String)> {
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
    let notes = json::REASONS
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
    let text = r#"[1,9,{"x":[{}]},[{"name":"/r","asize":7,"dsize":7,"items":2},
        {"name":"\ud83d\ude00","dsize":7,"y":-1.5e3}],null]"#;
    let tree = imported(text.into()).unwrap();
    assert_eq!(
        (
            tree.dir_entry(tree.root()).size(Measure::Disk),
            tree.only_entry(tree.root()).unwrap().name
        ),
        (7, "😀".as_bytes())
    );
}

fn root_sizes(tree: &Tree) -> [u64; 2] {
    [Measure::Disk, Measure::Items].map(|measure| tree.dir_entry(tree.root()).size(measure))
}

#[test]
fn a_directory_whose_entries_gdu_left_out_keeps_its_totals() {
    let text = r#"[1,2,{"progname":"gdu"},[{"name":"/r","dsize":9000000,"items":12},
        [{"name":"big","dsize":8995904,"items":10}],{"name":"f","dsize":4096}]]"#;
    let tree = imported(text.into()).unwrap();
    assert_eq!(root_sizes(&tree), [9_000_000, 12]);
    assert_eq!(
        root_sizes(&imported(exported(&tree, "again")).unwrap()),
        [9_000_000, 12]
    );
    let without_items = text
        .replace(r#","items":12"#, "")
        .replace(r#","items":10"#, "");
    assert_eq!(
        root_sizes(&imported(without_items.into()).unwrap())[0],
        9_000_000
    );
}

#[test]
fn fractions_of_seconds_lone_surrogates_and_skippable_frames_are_read() {
    let text =
        br#"[1,2,{"timestamp":5.5},[{"name":"/r"},{"name":"caf\udce9","mtime":1700000000.5}]]"#;
    let skippable = [0x50, 0x2a, 0x4d, 0x18, 4, 0, 0, 0, 9, 9, 9, 9];
    let tree =
        imported([&skippable[..], &zstd::bulk::compress(text, 1).unwrap()].concat()).unwrap();
    let file = tree.only_entry(tree.root()).unwrap();
    assert_eq!(
        (file.name, file.newest()),
        (&b"caf\xe9"[..], Some(1_700_000_000))
    );
}

#[test]
fn a_directory_that_would_outgrow_its_block_is_refused() {
    let text = format!(
        r#"[1,2,{{}},[{{"name":"/r"}}{}]]"#,
        r#",{"name":"file"}"#.repeat(100)
    );
    let mut send = |_| true;
    let mut assembler = Assembler::new(&mut send);
    assembler.largest_dir = 500;
    let reader = json::Reader::new(Box::new(Cursor::new(text))).unwrap();
    let error = reader.run(assembler).unwrap_err().to_string();
    assert!(error.contains("limit of 4 GiB at byte"), "{error}");
}

/// Half of them mean something in JSON.
fn harmful_byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), prop::sample::select(&b"[]{},:\"\\9-u"[..])]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn export_then_import_gives_the_same_tree(seed in random_tree(), file in "a(|.gz|.zst)") {
        let tree = grown(&seed);
        prop_assert_eq!(
            described(&imported(exported(&tree, &file)).unwrap()),
            described(&tree)
        );
    }

    #[test]
    fn damage_never_panics_and_a_cut_is_always_noticed(
        seed in random_tree(),
        file in "a(|||.gz|.zst)",
        changes in prop::collection::vec((any::<prop::sample::Index>(), harmful_byte()), 20),
    ) {
        let whole = exported(&grown(&seed), &file);
        for (place, byte) in changes {
            let mut damaged = whole.clone();
            damaged[place.index(whole.len())] = byte;
            prop_assert!(imported(damaged).map_or_else(
                |error| error.to_string().contains(" at byte "),
                |tree| tree.is_finished()
            ));
            prop_assert!(imported(whole[..place.index(whole.len() - 1)].to_vec()).is_err());
        }
    }
}
