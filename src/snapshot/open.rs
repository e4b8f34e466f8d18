//! Undoes compression and UTF-16, which are told by content and never by name.

use std::{
    fs::File,
    io::{self, Cursor, Read},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::text::encoding_of;

pub type Source = Box<dyn Read + Send>;

pub fn open(path: &Path) -> io::Result<Source> {
    unwrap(if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

pub fn unwrap(source: Source) -> io::Result<Source> {
    let (start, source) = peek(source)?;
    let (start, mut source) = peek(match start[..] {
        [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(source)),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Box::new(zstd::Decoder::new(source)?),
        [0xfd, b'7', b'z', b'X', b'Z', ..] | [b'B', b'Z', b'h', ..] => {
            return Err(io::Error::other(
                "xz or bzip2 at byte 0; unpack it into a pipe, and read that as -",
            ));
        }
        _ => source,
    })?;
    if start == b"\xbfncduEX1" {
        return Err(io::Error::other(
            "ncdu's binary format at byte 0; convert it with: ncdu -f FILE -o out.json",
        ));
    }
    let (encoding, mark) = encoding_of(&start);
    source.read_exact(&mut [0; 3][..mark])?;
    // UTF-8 is not decoded, since names may hold any bytes.
    let is_utf8 = encoding == encoding_rs::UTF_8;
    Ok(if is_utf8 {
        source
    } else {
        Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(Some(encoding))
                .build(source),
        )
    })
}

/// The first bytes, and a source that still starts with them.
fn peek(mut source: Source) -> io::Result<(Vec<u8>, Source)> {
    let mut start = Vec::new();
    source
        .by_ref()
        .take(8)
        .read_to_end(&mut start)
        .map_err(|error| super::json::located(&error, 0))?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}
