use proptest::prelude::*;

use super::{fixture::*, *};
use crate::seeded::seeded;

fn size(tree: &Tree, path: &str) -> u64 {
    tree.entry(node(tree, path)).totals.get(Measure::Apparent)
}

#[test]
fn totals_sum_the_subtree() {
    let tree = tree("a/x=10 a/b/y=20 z=5 empty/");
    let totals = tree.dir_entry(tree.root()).totals;
    assert_eq!(
        (
            totals.get(Measure::Apparent),
            totals.get(Measure::Items),
            size(&tree, "a")
        ),
        (35, 7, 30)
    );
    assert_eq!(tree.path(node(&tree, "a/b/y")), b"root/a/b/y");
}

#[test]
fn a_directory_is_pending_until_all_below_it_is_listed() {
    let mut batch = listings("a/deep/x=1 b/y=1");
    batch.listings.pop();
    let tree = fill([batch]);
    let pending = |path| tree.entry(node(&tree, path)).pending;
    assert_eq!(
        (pending("a"), pending("b"), tree.is_finished()),
        (true, false, false)
    );
}

#[test]
fn the_first_link_in_byte_order_carries_the_size() {
    // "a.b/" precedes "a/" because '.' is below '/', and both precede the link that arrives first.
    let tree = tree("z=100@7 a/x=100@7 a.b/deep/x=100@7");
    assert_eq!(["a.b", "a", "z"].map(|path| size(&tree, path)), [100, 0, 0]);
    assert!(tree.entry(node(&tree, "z")).is_spare_link());
    assert_eq!(
        tree.dir_entry(tree.root()).totals.get(Measure::Apparent),
        100
    );
}

#[test]
fn sums_saturate_and_recover() {
    let huge = i64::MAX as u64;
    let tree = tree(&format!("a={huge} b={huge} c={huge} d={huge}"));
    assert_eq!(
        tree.dir_entry(tree.root()).totals.get(Measure::Apparent),
        u64::MAX
    );
    let linked = fixture::tree(&format!("a={huge}@1 b={huge}@1 c={huge}@1 d=5"));
    assert_eq!(
        linked
            .dir_entry(linked.root())
            .totals
            .get(Measure::Apparent),
        huge + 5
    );
}

#[test]
fn errors_flag_the_ancestors_and_vanished_directories_go() {
    let mut batch = listings("a/locked/ b/gone/");
    batch.listings[4].note = Some(Note::Unreadable(13));
    batch.listings[5].note = Some(Note::Vanished);
    let tree = fill([batch]);
    assert_eq!(
        tree.errors(),
        [(node(&tree, "a/locked"), Note::Unreadable(13))]
    );
    assert_eq!(
        ["a", "b"].map(|path| tree.entry(node(&tree, path)).incomplete),
        [true, false]
    );
    assert_eq!(tree.entry(node(&tree, "b")).totals.get(Measure::Items), 1);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn records_keep_any_figures(
        name: Vec<u8>,
        numbers: [u64; 6],
        times: [Option<i64>; 2],
        owners: [Option<u32>; 2],
        errno: Option<u8>,
    ) {
        let [disk, length, dev, ino, count, head_dev] = numbers;
        let stat = Stat {
            disk,
            length,
            mtime: times[0],
            owner: owners[0],
        };
        let link = Some(Link {
            inode: Inode { dev, ino },
            count,
        });
        let note = errno.map(Note::Unreadable);
        let mut packer = Packer::default();
        packer.start(Head {
            inode: Inode { dev: head_dev, ino },
            stat: Stat {
                mtime: times[1],
                owner: owners[1],
                ..stat
            },
            birth: 7,
            unlisted_items: 0,
        });
        packer.leaf(
            &name,
            Leaf {
                kind: Kind::Symlink,
                is_executable: false,
                stat,
                link,
                note,
            },
        );
        let mut batch = Batch::default();
        batch.push(0, &mut packer, None, 0);
        let tree = fill([batch]);
        let entry = tree.only_entry(DirId::TOP).unwrap();
        prop_assert_eq!(
            (entry.name, entry.kind, entry.link, entry.note),
            (&name[..], Kind::Symlink, link, note)
        );
        prop_assert_eq!(tree.stat(entry.node), stat);
    }

    #[test]
    fn a_ranking_agrees_with_a_full_sort(
        text in random_text(),
        windows in prop::collection::vec((0..40usize, 0..9usize), 5),
    ) {
        let tree = tree(&text);
        let mut sorted: Vec<_> = tree.entries(tree.root()).collect();
        sorted.sort_by_key(|entry| (!entry.totals.get(Measure::Disk), entry.name));
        let mut ranking = Ranking::new(&tree, tree.root(), Order::Largest(Measure::Disk));
        for (start, length) in windows {
            let expected: Vec<_> = sorted
                .iter()
                .skip(start)
                .take(length)
                .map(|entry| entry.node)
                .collect();
            prop_assert_eq!(ranking.get(&tree, start..start + length), expected);
            for (rank, entry) in sorted.iter().enumerate() {
                prop_assert_eq!(ranking.rank_of(&tree, entry.node), Some(rank));
            }
        }
    }
}
