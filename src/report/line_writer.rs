//! Writes the lines of a report: as `SIZE<tab>TEXT`, or with `--json` as one object each.

use std::io::{self, Write};

use base64::{Engine, prelude::BASE64_STANDARD};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::{
    cli::Settings,
    describe::change::signed,
    text::{escape, is_disruptive},
    tree::Facet,
};

/// One line. In JSON, what is `None` is left out.
#[derive(Default, Serialize)]
pub struct Line<'a> {
    /// In a comparison it is a change, and has a sign.
    pub size: i128,
    #[serde(flatten)]
    pub path: Option<JsonPath<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<&'a str>,
    /// It takes the place of the path and the name when the report is not JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Duplicates with the same number have the same content.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set: Option<usize>,
    /// The processes that keep a deleted file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pids: Option<Vec<u32>>,
}

pub struct JsonPath<'a>(pub &'a [u8]);

impl<'a> Line<'a> {
    pub fn of_path(size: impl Into<i128>, path: &'a [u8]) -> Line<'a> {
        Line {
            size: size.into(),
            path: Some(JsonPath(path)),
            ..Line::default()
        }
    }

    pub fn of_name(size: impl Into<i128>, name: &'a str) -> Line<'a> {
        Line {
            size: size.into(),
            name: Some(name),
            ..Line::default()
        }
    }

    pub fn write(&self, out: &mut impl Write, settings: &Settings) -> io::Result<()> {
        if settings.json {
            self.serialize(&mut Serializer::with_formatter(&mut *out, SafeStrings))?;
            return writeln!(out);
        }
        let look = &settings.look;
        let size = match look.facet {
            Facet::Current => look.amount(self.size as u64, settings.measure),
            Facet::Grew | Facet::Shrank => signed(look, self.size),
        };
        write!(out, "{size}\t")?;
        match (&self.text, &self.path) {
            (Some(text), _) => write!(out, "{text}")?,
            (None, Some(path)) if settings.null => out.write_all(path.0)?,
            (None, Some(path)) => write!(out, "{}", escape(path.0))?,
            (None, None) => write!(out, "{}", self.name.unwrap_or_default())?,
        }
        end_line(out, settings)
    }
}

pub fn end_line(out: &mut impl Write, settings: &Settings) -> io::Result<()> {
    out.write_all(if settings.null { b"\0" } else { b"\n" })
}

/// JSON holds Unicode only, so a path that is not UTF-8 is given twice: with replacement
/// characters, and exactly in base64.
impl Serialize for JsonPath<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut members = vec![("path", String::from_utf8_lossy(self.0))];
        if str::from_utf8(self.0).is_err() {
            members.push(("path_base64", BASE64_STANDARD.encode(self.0).into()));
        }
        serializer.collect_map(members)
    }
}

/// Also escapes the characters that JSON allows, but that a terminal would act on.
struct SafeStrings;

impl Formatter for SafeStrings {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        for char in fragment.chars() {
            if is_disruptive(char) {
                write!(out, "\\u{:04x}", u32::from(char))?;
            } else {
                out.write_all(char.encode_utf8(&mut [0; 4]).as_bytes())?;
            }
        }
        Ok(())
    }
}
