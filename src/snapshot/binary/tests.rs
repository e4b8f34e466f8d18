use fastrand::Rng;
use minicbor::Encoder;
use proptest::prelude::*;

use crate::{
    seeded::seeded,
    snapshot::{
        source::BINARY_SIGNATURE,
        tests::{described, imported},
    },
    tree::{
        Entry, Measure, Tree,
        fixture::{random_text, tree},
    },
};

const SAMPLE: &[u8] = include_bytes!("../../../tests/samples/ncdu2.ncdu");
const SAMPLE_AS_JSON: &[u8] = include_bytes!("../../../tests/samples/ncdu2.json");

/// Puts each item into any of its blocks, as several threads of ncdu would.
struct BlockWriter {
    blocks: Vec<Vec<u8>>,
    random: Rng,
}

impl BlockWriter {
    /// Writes an entry after all that is in it, and returns its reference.
    fn entry(&mut self, tree: &Tree, entry: &Entry, previous: Option<u64>) -> u64 {
        let mut last = None;
        for inner in entry.dir.into_iter().flat_map(|dir| tree.entries(dir)) {
            last = Some(self.entry(tree, &inner, last));
        }
        let number = self.random.usize(..self.blocks.len());
        let own = (number as u64) << 24 | self.blocks[number].len() as u64;
        let relative = |other: u64| {
            other as i64
                - if other >> 24 == own >> 24 {
                    own as i64
                } else {
                    0
                }
        };
        let stat = tree.stat(entry.node);
        let mut pairs = vec![
            (3, Some(stat.length as i64)),
            (4, Some(stat.disk as i64)),
            (18, stat.mtime),
        ];
        pairs.push((0, Some(if entry.dir.is_some() { 0 } else { 1 })));
        pairs.push((2, previous.map(relative)));
        pairs.push((12, last.map(relative)));
        pairs.push((13, entry.link.map(|link| link.inode.ino as i64)));
        pairs.push((14, entry.link.map(|link| link.count as i64)));
        pairs.push((99, Some(7)));
        self.blocks[number].extend(item(entry.name, &pairs));
        own
    }
}

fn item(name: &[u8], pairs: &[(u8, Option<i64>)]) -> Vec<u8> {
    let mut encoder = Encoder::new(Vec::new());
    encoder
        .begin_map()
        .unwrap()
        .u8(1)
        .unwrap()
        .bytes(name)
        .unwrap();
    for &(key, value) in pairs {
        if let Some(value) = value {
            encoder.u8(key).unwrap().i64(value).unwrap();
        }
    }
    encoder.end().unwrap();
    encoder.into_writer()
}

/// With the blocks in a random order.
fn file(blocks: &[Vec<u8>], root: u64, random: &mut Rng) -> Vec<u8> {
    let framed = |kind: u32, content: Vec<u8>| {
        let word = (kind << 28 | (content.len() as u32 + 8)).to_be_bytes();
        [&word[..], &content, &word].concat()
    };
    let mut order: Vec<usize> = (0..blocks.len()).collect();
    random.shuffle(&mut order);
    let mut file = BINARY_SIGNATURE.to_vec();
    let mut index = vec![0; blocks.len()];
    for number in order {
        let packed = zstd::bulk::compress(&blocks[number], 1).unwrap();
        let block = framed(0, [&(number as u32).to_be_bytes()[..], &packed].concat());
        index[number] = (file.len() as u64) << 24 | block.len() as u64;
        file.extend(block);
    }
    index.push(root);
    file.extend(framed(
        1,
        index.into_iter().flat_map(u64::to_be_bytes).collect(),
    ));
    file
}

fn written(tree: &Tree, blocks: usize, seed: u64) -> (BlockWriter, u64) {
    let mut writer = BlockWriter {
        blocks: vec![Vec::new(); blocks],
        random: Rng::with_seed(seed),
    };
    let root = writer.entry(tree, &tree.dir_entry(tree.root()), None);
    (writer, root)
}

fn refusal(blocks: &[Vec<u8>], root: u64) -> String {
    let error = imported(file(blocks, root, &mut Rng::with_seed(1)))
        .err()
        .unwrap()
        .to_string();
    assert!(error.contains(" at byte "), "{error}");
    error
}

#[test]
fn ncdu_s_two_exports_give_the_same_tree() {
    let tree = imported(SAMPLE.into()).unwrap();
    assert_eq!(
        described(&tree),
        described(&imported(SAMPLE_AS_JSON.into()).unwrap())
    );
    assert_eq!(tree.dir_entry(tree.root()).size(Measure::Disk), 888_832);
}

#[test]
fn references_that_loop_or_point_outside_are_refused() {
    let root_with = |last: i64| item(b"/r", &[(0, Some(0)), (12, Some(last))]);
    assert!(refusal(&[root_with(0)], 0).contains("loop"));
    let own_sibling = item(b"a", &[(0, Some(1)), (2, Some(1 << 24))]);
    assert!(refusal(&[root_with(1 << 24), own_sibling], 0).contains("loop"));
    assert!(refusal(&[root_with(999)], 0).contains("outside its block, for offset 999 of block 0"));
    assert!(refusal(&[root_with(-5)], 0).contains("before its block"));
    assert!(refusal(&[root_with(7 << 24)], 0).contains("outside the file"));
    assert!(refusal(&[item(b"/r", &[(0, Some(1))])], 0).contains("root is no directory"));
}

#[test]
fn blocks_that_unpack_to_too_much_are_refused() {
    assert!(refusal(&[vec![0; (1 << 24) + 1]], 0).contains("limit of 16 MiB"));
    let padded = |number: i64| {
        let mut block = item(b"a", &[(0, Some(0)), (12, Some((number + 1) << 24))]);
        block.resize(1 << 24, 0);
        block
    };
    assert!(refusal(&(0..18).map(padded).collect::<Vec<_>>(), 0).contains("64 times their items"));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn many_blocks_in_any_order_give_the_tree(
        text in random_text(),
        blocks in 1..40usize,
        seed: u64,
    ) {
        let tree = tree(&(text + " d0/\x01é=9@1 z=9@1"));
        let (mut writer, root) = written(&tree, blocks, seed);
        let read = imported(file(&writer.blocks, root, &mut writer.random)).unwrap();
        prop_assert_eq!(described(&read), described(&tree));
    }

    #[test]
    fn damage_never_panics_and_a_cut_is_always_noticed(text in random_text(), seed: u64) {
        let (BlockWriter { blocks, mut random }, root) = written(&tree(&text), 3, seed);
        let whole = file(&blocks, root, &mut random);
        let is_whole_or_refused = |bytes| match imported(bytes) {
            Ok(tree) => tree.is_finished(),
            Err(error) => error.to_string().contains(" at byte "),
        };
        for _ in 0..10 {
            let mut damaged = whole.clone();
            damaged[random.usize(..whole.len())] = random.u8(..);
            prop_assert!(is_whole_or_refused(damaged));
            prop_assert!(imported(whole[..random.usize(..whole.len())].to_vec()).is_err());

            let mut blocks = blocks.clone();
            let block = &mut blocks[(root >> 24) as usize];
            let at = random.usize(..block.len());
            block[at] = random.u8(..);
            prop_assert!(is_whole_or_refused(file(&blocks, root, &mut random)));
        }
    }
}
