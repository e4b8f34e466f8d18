//! An export becomes listings. A directory's listing is cut wherever a subdirectory starts, so nothing is held back.

use std::{io, mem};

use super::{DEEPEST, json::Json, open::Source};
use crate::{
    text::escape,
    tree::{Batch, Head, Inode, Kind, Leaf, Link, Note, Packer, Progress, Stat, Ticket},
};

/// Entries in one report.
const BATCH: usize = 4096;
const FILE_TYPE: u64 = 0o170_000;
pub const REGULAR_FILE: u64 = 0o100_000;
pub const SYMLINK: u64 = 0o120_000;

/// ncdu's word for why an entry is left out, and the word that orthodu adds where that says too little.
pub const REASONS: [(Note, &str, Option<&str>); 6] = [
    (Note::Excluded, "pattern", None),
    (Note::Cache, "pattern", Some("cache")),
    (Note::OtherFs, "otherfs", None),
    (Note::KernelFs, "kernfs", None),
    (Note::Repeated, "frmlnk", None),
    (Note::Loop, "frmlnk", Some("loop")),
];

pub struct Reader {
    json: Json,
    name: Vec<u8>,
    packer: Packer,
    batch: Batch,
    /// The directories that have been entered and not left, after the top.
    open: Vec<(Ticket, Head, Option<Note>)>,
}

impl Reader {
    /// Reads up to the root, and also returns the time of the snapshot.
    pub fn new(source: Source) -> io::Result<(Reader, Option<i64>)> {
        let (mut json, mut taken) = (Json::new(source), None);
        json.expect(b'[')?;
        refuse_array(&mut json)?;
        match json.number()? {
            1 => json.expect(b',')?,
            major => {
                return Err(json.error(format!(
                    "it has format version {major}, and only 1 is known,"
                )));
            }
        }
        json.number()?;
        json.expect(b',')?;
        json.object(|json| {
            if json.text == b"timestamp" {
                json.time().map(|time| taken = Some(time))
            } else {
                json.skip()
            }
        })?;
        json.expect(b',')?;
        json.expect(b'[')?;
        let (name, packer, batch) = Default::default();
        Ok((
            Reader {
                json,
                name,
                packer,
                batch,
                open: vec![(0, Head::default(), None)],
            },
            taken,
        ))
    }

    pub fn run(mut self, mut report: impl FnMut(Progress) -> bool) -> io::Result<()> {
        self.packer.start(Head::default());
        self.enter(1)?;
        // The root's name goes out at once.
        let (mut last_ticket, mut unreported) = (1, BATCH);
        while self.open.len() > 1 {
            if unreported >= BATCH {
                self.flush(1);
                if !report(Progress {
                    batch: mem::take(&mut self.batch),
                    waiting_for: None,
                    done: false,
                }) {
                    return Ok(());
                }
                unreported = 0;
            }
            unreported += 1;
            if !self.json.has_more(b']')? {
                self.flush(0);
                self.open.pop();
                self.packer.start(self.open[self.open.len() - 1].1);
            } else if self.json.eat(b'[')? {
                last_ticket += 1;
                self.enter(last_ticket)?;
            } else {
                let leaf = self.entry(false)?.1;
                self.packer.leaf(&self.name, leaf);
            }
        }
        while self.json.has_more(b']')? {
            self.json.skip()?;
        }
        self.json.end()?;
        // Only now is the tree finished, so that a file that is cut short never passes for whole.
        self.flush(0);
        report(Progress {
            batch: self.batch,
            waiting_for: None,
            done: true,
        });
        Ok(())
    }

    fn enter(&mut self, ticket: Ticket) -> io::Result<()> {
        if self.open.len() > DEEPEST {
            return Err(self.json.too_deep());
        }
        refuse_array(&mut self.json)?;
        let (inode, Leaf { stat, note, .. }) = self.entry(true)?;
        self.packer.dir(&self.name);
        self.flush(1);
        let head = Head {
            inode,
            stat,
            birth: 0,
        };
        self.packer.start(head);
        self.open.push((ticket, head, note));
        Ok(())
    }

    fn flush(&mut self, parts_to_come: u8) {
        let (ticket, _, note) = self.open[self.open.len() - 1];
        self.batch
            .push(ticket, &mut self.packer, note, parts_to_come);
    }

    /// Reads an entry's object, and leaves its name in `name`.
    fn entry(&mut self, is_dir: bool) -> io::Result<(Inode, Leaf)> {
        let Reader {
            json, name, open, ..
        } = self;
        let (mut inode, mut leaf) = (
            Inode {
                ino: 0,
                ..open[open.len() - 1].1.inode
            },
            Leaf::default(),
        );
        let (mut links, mut is_linked, mut has_totals, mut errno) = (0, false, false, 0);
        let (mut excluded, mut reason, mut is_unreadable) = (None, None, false);
        let (mut mode, mut is_special) = (0, false);
        leaf.stat.owner = open[open.len() - 1].1.stat.owner;
        name.clear();
        // Nearly every entry starts with these keys in this order, and taking them whole is faster.
        json.peek()?;
        let is_usual = json.eat_exactly(br#"{"name":"#);
        if is_usual {
            json.string()?;
            mem::swap(name, &mut json.text);
            leaf.stat.length = json.number_after(br#","asize":"#)?;
            leaf.stat.disk = json.number_after(br#","dsize":"#)?;
            if json.eat_exactly(br#","uid":"#) {
                leaf.stat.owner = json.number()?.try_into().ok();
            }
            json.number_after(br#","gid":"#)?;
            mode = json.number_after(br#","mode":"#)?;
            if json.eat_exactly(br#","mtime":"#) {
                leaf.stat.mtime = Some(json.time()?);
            }
        }
        let member = |json: &mut Json| {
            match json.text.as_slice() {
                b"name" => json.string()?.clone_into(name),
                b"asize" => leaf.stat.length = json.number()?,
                b"dsize" => leaf.stat.disk = json.number()?,
                b"mtime" => leaf.stat.mtime = Some(json.time()?),
                b"uid" => leaf.stat.owner = json.number()?.try_into().ok(),
                b"dev" => inode.dev = json.number()?,
                b"ino" => inode.ino = json.number()?,
                b"nlink" => links = json.number()?,
                b"hlnkc" => is_linked = json.is_true()?,
                b"read_error" => is_unreadable = json.is_true()?,
                b"errno" => errno = json.number()?.try_into().unwrap_or(0),
                b"excluded" => excluded = Some(json.string()?.to_vec()),
                b"reason" => reason = Some(json.string()?.to_vec()),
                b"notreg" => is_special = json.is_true()?,
                b"mode" => mode = json.number()?,
                key => {
                    has_totals |= key == b"items";
                    json.skip()?;
                }
            }
            Ok(())
        };
        match is_usual {
            true => json
                .has_more(b'}')
                .and_then(|more| json.members(more, member))?,
            false => json.object(member)?,
        }
        // Reports print paths, and a script may act on those.
        if name.is_empty()
            || open.len() > 1 && (name.contains(&b'/') || name == b"." || name == b"..")
        {
            return Err(json.error(format!("\"{}\" is no valid name", escape(name))));
        }
        // gdu gives a directory the sizes of all that is in it.
        if is_dir && has_totals {
            leaf.stat = Stat {
                disk: 0,
                length: 0,
                ..leaf.stat
            };
        }
        leaf.kind = match mode & FILE_TYPE {
            SYMLINK => Kind::Symlink,
            _ if is_special => Kind::Special,
            _ => Kind::File,
        };
        leaf.is_executable = leaf.kind.is_executable_with(mode as u32);
        leaf.link = ((is_linked || links > 1) && inode.ino != 0).then_some(Link {
            inode,
            count: links,
        });
        leaf.note = excluded
            .map(|word| left_out(&word, reason.as_deref()))
            .or(is_unreadable.then_some(Note::Unreadable(errno)));
        Ok((inode, leaf))
    }
}

fn left_out(word: &[u8], reason: Option<&[u8]>) -> Note {
    let word = if word == b"othfs" { b"otherfs" } else { word };
    let known = REASONS.iter().rfind(|known| {
        known.1.as_bytes() == word && known.2.is_none_or(|own| Some(own.as_bytes()) == reason)
    });
    known.map_or(Note::Excluded, |known| known.0)
}

/// For a place where no array belongs. Skipping it first names the limit, if that is what is wrong.
fn refuse_array(json: &mut Json) -> io::Result<()> {
    let error = (json.peek()? == b'[').then(|| json.error("it is no ncdu export: unexpected ["));
    error.map_or(Ok(()), |error| json.skip().and(Err(error)))
}
