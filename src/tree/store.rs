//! Where the blocks of a tree lie. Nearly all share one buffer, which spares each the allocator's
//! overhead and gives the memory back in one piece.

/// A block of this size is worth an allocation, and is not copied once more.
const LARGEST_SHARED: usize = 1 << 20;
/// glibc maps a buffer of this size on its own, whatever was freed before, and so returns it to the
/// system afterwards. The part that is not used takes no memory.
const ALWAYS_MAPPED: usize = 33 << 20;
/// The shared buffer is compacted when one part in so many is unused.
const MOST_UNUSED: usize = 8;

/// Where one block is. The default is an empty one.
#[derive(Clone, Copy, Default)]
pub struct Span {
    /// In the shared buffer, or the index of a block that lies apart.
    start: u32,
    /// [`APART`] for one that lies apart.
    length: u32,
}

const APART: u32 = u32::MAX;

#[derive(Default)]
pub struct Store {
    shared: Vec<u8>,
    unused: usize,
    /// Large blocks, and those that are still growing.
    apart: Vec<Apart>,
    free_apart: Vec<u32>,
}

#[derive(Clone, Default)]
struct Apart {
    bytes: Vec<u8>,
    parts_to_come: u32,
}

/// An empty buffer that is expected to become large.
pub fn large_buffer<T>() -> Vec<T> {
    let mut buffer = Vec::new();
    // Under a tight limit on address space it simply grows as any other.
    _ = buffer.try_reserve_exact(ALWAYS_MAPPED / size_of::<T>());
    buffer
}

pub fn large_copy<T: Clone>(items: &[T]) -> Vec<T> {
    let mut buffer = large_buffer();
    buffer.extend_from_slice(items);
    buffer
}

impl Clone for Store {
    fn clone(&self) -> Store {
        Store {
            shared: large_copy(&self.shared),
            unused: self.unused,
            apart: self.apart.clone(),
            free_apart: self.free_apart.clone(),
        }
    }
}

impl Store {
    pub fn new() -> Store {
        Store {
            shared: large_buffer(),
            ..Store::default()
        }
    }

    #[inline]
    pub fn get(&self, span: Span) -> &[u8] {
        match span.length {
            APART => &self.apart[span.start as usize].bytes,
            length => &self.shared[span.start as usize..][..length as usize],
        }
    }

    pub fn get_mut(&mut self, span: Span) -> &mut [u8] {
        match span.length {
            APART => &mut self.apart[span.start as usize].bytes,
            length => &mut self.shared[span.start as usize..][..length as usize],
        }
    }

    /// Adds one part of a listing to a block, which must be empty or wait for that part.
    /// `announced` is how many further parts this one announces. Tells where the block is now.
    pub fn append(&mut self, span: Span, pieces: &[&[u8]], announced: u32) -> Span {
        let index = if span.length == APART {
            span.start
        } else if let Some(shared) = self.share(pieces, announced) {
            return shared;
        } else {
            self.new_apart()
        };
        let apart = &mut self.apart[index as usize];
        for piece in pieces {
            apart.bytes.extend_from_slice(piece);
        }
        // This part was one of those to come.
        apart.parts_to_come = apart.parts_to_come + announced - 1;
        if apart.parts_to_come == 0 {
            // The block is complete, so it moves to the shared buffer if it fits there.
            let mut bytes = std::mem::take(&mut apart.bytes);
            if let Some(shared) = self.share(&[&bytes], 0) {
                self.free_apart.push(index);
                return shared;
            }
            bytes.shrink_to_fit();
            self.apart[index as usize].bytes = bytes;
        }
        Span {
            start: index,
            length: APART,
        }
    }

    /// Adds a copy of a block of another store.
    pub fn copy(&mut self, from: &Store, span: Span) -> Span {
        let parts_to_come = match span.length {
            APART => from.apart[span.start as usize].parts_to_come,
            _ => 0,
        };
        self.append(Span::default(), &[from.get(span)], parts_to_come)
    }

    pub fn free(&mut self, span: Span) {
        if span.length == APART {
            self.apart[span.start as usize] = Apart::default();
            self.free_apart.push(span.start);
        } else {
            self.unused += span.length as usize;
        }
    }

    /// Whether freed blocks have left enough gaps to be worth closing.
    pub fn is_wasteful(&self) -> bool {
        self.unused * MOST_UNUSED > self.shared.len()
    }

    /// Closes the gaps that freed blocks have left, if that is worth it. `spans` must be those of
    /// all blocks that are still in use.
    pub fn compact<'a>(&mut self, spans: impl Iterator<Item = &'a mut Span>) {
        if !self.is_wasteful() {
            return;
        }
        let mut spans: Vec<&mut Span> = spans
            .filter(|span| span.length != APART && span.length > 0)
            .collect();
        spans.sort_unstable_by_key(|span| span.start);
        let mut end = 0;
        for span in spans {
            let start = span.start as usize;
            self.shared
                .copy_within(start..start + span.length as usize, end);
            span.start = end as u32;
            end += span.length as usize;
        }
        self.shared.truncate(end);
        self.unused = 0;
    }

    pub fn shrink_to_fit(&mut self) {
        self.shared.shrink_to_fit();
    }

    /// Puts a whole block into the shared buffer. `None` if it must lie apart.
    fn share(&mut self, pieces: &[&[u8]], parts_to_come: u32) -> Option<Span> {
        let length: usize = pieces.iter().map(|piece| piece.len()).sum();
        let start = self.shared.len();
        let overflows_span = start + length > u32::MAX as usize;
        if parts_to_come > 0 || length > LARGEST_SHARED || overflows_span {
            return None;
        }
        if length == 0 {
            return Some(Span::default());
        }
        for piece in pieces {
            self.shared.extend_from_slice(piece);
        }
        Some(Span {
            start: start as u32,
            length: length as u32,
        })
    }

    fn new_apart(&mut self) -> u32 {
        let index = self.free_apart.pop().unwrap_or_else(|| {
            self.apart.push(Apart::default());
            self.apart.len() as u32 - 1
        });
        // A new block waits for the part that `append` is about to add.
        self.apart[index as usize].parts_to_come = 1;
        index
    }
}
