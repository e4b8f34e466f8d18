//! Tells the format, and undoes compression and UTF-16. All of that goes by content, and never by
//! name.

use std::{
    fs::File,
    io::{self, Cursor, Read},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::limits::{located, refusal};
use crate::text::encoding_of;

pub const BINARY_SIGNATURE: &[u8] = b"\xbfncduEX1";

pub type Input = Box<dyn Read + Send>;

pub enum Decoded {
    /// In UTF-8, but for the bytes of names.
    Json(Input),
    Binary(Input),
}

pub fn open(path: &Path) -> io::Result<Input> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    let file = File::open(path)?;
    if file.metadata()?.is_dir() {
        return Err(io::Error::other(
            "it is a directory, and a snapshot is a file that -o wrote",
        ));
    }
    Ok(Box::new(file))
}

pub fn decode(source: Input) -> io::Result<Decoded> {
    let (start, mut source) = peek(decompress(source)?)?;
    if start == BINARY_SIGNATURE {
        return Ok(Decoded::Binary(source));
    }
    let (encoding, mark_length) = encoding_of(&start);
    // This skips the byte order mark, which has three bytes at most.
    source.read_exact(&mut [0; 3][..mark_length])?;
    // UTF-8 is not decoded, since names may hold any bytes.
    if encoding != encoding_rs::UTF_8 {
        source = Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(Some(encoding))
                .build(source),
        );
    }
    Ok(Decoded::Json(source))
}

fn decompress(source: Input) -> io::Result<Input> {
    let (start, source) = peek(source)?;
    match start[..] {
        [0x1f, 0x8b, ..] => Ok(Box::new(flate2::read::MultiGzDecoder::new(source))),
        // The first pattern is a zstd frame. The second is a skippable frame, which pzstd puts
        // first.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            Ok(Box::new(zstd::Decoder::new(source)?))
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] | [b'B', b'Z', b'h', ..] => {
            Err(io::Error::other(format!(
                "{}; unpack it into a pipe, and read that as -",
                refusal("xz or bzip2", 0)
            )))
        }
        _ => Ok(source),
    }
}

/// The first bytes, and a source that still starts with them.
fn peek(mut source: Input) -> io::Result<(Vec<u8>, Input)> {
    let mut start = Vec::new();
    let mut first_bytes = source.by_ref().take(BINARY_SIGNATURE.len() as u64);
    first_bytes
        .read_to_end(&mut start)
        .map_err(|error| located(&error, 0))?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}
