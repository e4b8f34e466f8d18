//! Finds the blocks of a file, and unpacks them as they are needed.
//!
//! ```text
//! file   signature block... index
//! block  frame-word number zstd-frame frame-word      a frame word is `type << 28 | length`
//! index  frame-word (offset << 24 | length)... root frame-word
//! ```

use std::{
    collections::VecDeque,
    io::{self, Read},
    ops::Range,
};

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use crate::snapshot::{
    limits::{located, refusal},
    source::{BINARY_SIGNATURE, Input},
};

/// Reading starts from the end, so the whole file is held in memory. It is smaller than its tree.
const LARGEST_FILE: u64 = 4 << 30;
/// An offset within a block has 24 bits.
const LARGEST_BLOCK: usize = 1 << 24;
/// The unpacked blocks that are kept take no more than this.
const CACHE_SIZE: usize = 64 << 20;
/// Beyond a first allowance, no more may be unpacked than so many times what the items so far have
/// taken. Else a small file could keep the reader busy for hours.
const MOST_UNPACKED_FOR_READ: u64 = 64;
const FIRST_ALLOWANCE: u64 = 256 << 20;

const DATA: u32 = 0;
const INDEX: u32 = 1;
const WORD: usize = size_of::<u32>();

/// The place of an item.
#[derive(Clone, Copy)]
pub struct Reference {
    pub block: usize,
    /// In the unpacked block.
    pub offset: usize,
}

impl From<u64> for Reference {
    fn from(number: u64) -> Reference {
        let (block, offset) = split_24(number);
        Reference { block, offset }
    }
}

pub struct Blocks {
    file: Vec<u8>,
    /// Where the index lies in the file, without its frame and the root.
    index: Range<usize>,
    unpacked: HashMap<usize, Vec<u8>>,
    /// The numbers of those blocks, the oldest first, and their size together.
    cached: VecDeque<usize>,
    cached_bytes: usize,
    /// By block, the offsets of the items that have been read.
    visited: HashMap<usize, FixedBitSet>,
    /// How many more bytes may be unpacked.
    allowance: u64,
}

impl Blocks {
    /// Reads the whole file into memory and finds its index. Also returns the place of the root.
    pub fn read(source: Input) -> io::Result<(Blocks, Reference)> {
        let mut file = Vec::new();
        let read = source.take(LARGEST_FILE + 1).read_to_end(&mut file);
        read.map_err(|error| located(&error, file.len() as u64))?;
        if file.len() as u64 > LARGEST_FILE {
            return Err(refusal(
                "it is larger than the limit of 4 GiB",
                LARGEST_FILE,
            ));
        }
        let Some((index, root)) = find_index(&file) else {
            return Err(refusal(
                "it is cut short or damaged: no index ends",
                file.len() as u64,
            ));
        };
        let blocks = Blocks {
            file,
            index,
            unpacked: HashMap::new(),
            cached: VecDeque::new(),
            cached_bytes: 0,
            visited: HashMap::new(),
            allowance: FIRST_ALLOWANCE,
        };
        Ok((blocks, root))
    }

    /// The bytes from an item to the end of its block. No item can be visited twice, so no
    /// references can loop.
    pub fn visit(&mut self, reference: Reference) -> Result<&[u8], String> {
        if !self.unpacked.contains_key(&reference.block) {
            let block = self.unpack(reference.block)?;
            self.keep(reference.block, block);
        }
        let block = &self.unpacked[&reference.block];
        if reference.offset >= block.len() {
            return Err("a reference points outside its block".to_owned());
        }
        let visited = self.visited.entry(reference.block).or_default();
        visited.grow(block.len());
        if visited.put(reference.offset) {
            return Err("references form a loop".to_owned());
        }
        Ok(&block[reference.offset..])
    }

    /// Notes that an item of this length has been read, which allows more bytes to be unpacked.
    pub fn note_read(&mut self, length: usize) {
        self.allowance += MOST_UNPACKED_FOR_READ * length as u64;
    }

    /// An error about an item, with a position in the file. That is the start of the item's block,
    /// or of the referrer's block if the former is not found, or else of the index.
    pub fn error(&self, what: &str, item: Reference, referrer: Reference) -> io::Error {
        let block = self
            .locate(item.block)
            .or_else(|| self.locate(referrer.block));
        let what = format!(
            "{what}, for offset {} of block {},",
            item.offset, item.block
        );
        refusal(
            what,
            block.map_or(self.index.start, |block| block.start) as u64,
        )
    }

    /// Where a block lies in the file. `None` if the index has no such block, or puts it outside.
    fn locate(&self, number: usize) -> Option<Range<usize>> {
        let (entries, _) = self.file[self.index.clone()].as_chunks();
        let (start, length) = split_24(u64::from_be_bytes(*entries.get(number)?));
        let end = start.checked_add(length)?;
        (length > 0 && end <= self.index.start).then_some(start..end)
    }

    /// Decompresses the block with this number, and charges its size to the allowance.
    fn unpack(&mut self, number: usize) -> Result<Vec<u8>, String> {
        let place = self
            .locate(number)
            .ok_or("a reference points outside the file")?;
        let content = unframed(&self.file[place], DATA).and_then(<[u8]>::split_first_chunk);
        // A block's content starts with its own number.
        let Some((_, packed)) =
            content.filter(|(own_number, _)| u32::from_be_bytes(**own_number) as usize == number)
        else {
            return Err("a block is not where the index says".to_owned());
        };
        let mut block = Vec::new();
        let read = zstd::Decoder::with_buffer(packed).and_then(|decoder| {
            decoder
                .take(LARGEST_BLOCK as u64 + 1)
                .read_to_end(&mut block)
        });
        read.map_err(|error| format!("a block cannot be unpacked ({error})"))?;
        if block.len() > LARGEST_BLOCK {
            return Err("a block unpacks to more than the limit of 16 MiB".to_owned());
        }
        let Some(remaining) = self.allowance.checked_sub(block.len() as u64) else {
            return Err(format!(
                "blocks unpack to more than the limit of {MOST_UNPACKED_FOR_READ} times their items"
            ));
        };
        self.allowance = remaining;
        block.shrink_to_fit();
        Ok(block)
    }

    /// Caches an unpacked block, and drops the oldest ones to make room.
    fn keep(&mut self, number: usize, block: Vec<u8>) {
        self.cached_bytes += block.len();
        while self.cached_bytes > CACHE_SIZE
            && let Some(oldest) = self.cached.pop_front()
        {
            self.cached_bytes -= self.unpacked.remove(&oldest).map_or(0, |block| block.len());
        }
        self.cached.push_back(number);
        self.unpacked.insert(number, block);
    }
}

/// Where the entries of the index lie, and the root. The file's last word gives the index's length.
fn find_index(file: &[u8]) -> Option<(Range<usize>, Reference)> {
    let (_, length) = split_frame_word(file.last_chunk()?);
    let start = file
        .len()
        .checked_sub(length)
        .filter(|&start| start >= BINARY_SIGNATURE.len())?;
    let (entries, root) = unframed(&file[start..], INDEX)?.split_last_chunk()?;
    let first = start + WORD;
    Some((
        first..first + entries.len(),
        u64::from_be_bytes(*root).into(),
    ))
}

/// What lies between a block's two frame words, if they are those of this type and length.
fn unframed(block: &[u8], wanted: u32) -> Option<&[u8]> {
    let (first, rest) = block.split_first_chunk()?;
    let (content, last) = rest.split_last_chunk()?;
    (first == last && split_frame_word(first) == (wanted, block.len())).then_some(content)
}

/// The type, and the length.
fn split_frame_word(word: &[u8; WORD]) -> (u32, usize) {
    let word = u32::from_be_bytes(*word);
    (word >> 28, (word & 0x0fff_ffff) as usize)
}

/// Splits a number into its upper 40 bits and its lower 24. An upper part that is too large for a
/// `usize` becomes `usize::MAX`, which lies past the end of any file.
fn split_24(number: u64) -> (usize, usize) {
    let upper = usize::try_from(number >> 24).unwrap_or(usize::MAX);
    (upper, (number & 0xff_ffff) as usize)
}
