//! A streaming JSON reader. Libraries stop at a shallow depth and insist on UTF-8, and real snapshots break both rules.

use std::io::{self, Read};

use super::{DEEPEST, LONGEST_NAME, open::Source};
use crate::text::cause;

pub struct Json {
    source: Source,
    buffer: Vec<u8>,
    at: usize,
    /// How many bytes came before the buffer.
    passed: u64,
    /// The last string that was read.
    pub text: Vec<u8>,
}

pub fn located(error: &io::Error, offset: u64) -> io::Error {
    let cause = if error.kind() == io::ErrorKind::UnexpectedEof {
        "it is cut short".into()
    } else {
        cause(error)
    };
    io::Error::other(format!("{cause} at byte {offset}"))
}

impl Json {
    pub fn new(source: Source) -> Json {
        Json {
            source,
            buffer: Vec::new(),
            at: 0,
            passed: 0,
            text: Vec::new(),
        }
    }

    #[cold]
    pub fn error(&self, what: impl Into<String>) -> io::Error {
        located(&io::Error::other(what.into()), self.passed + self.at as u64)
    }

    /// False at the end.
    #[cold]
    fn refill(&mut self) -> io::Result<bool> {
        self.passed += self.buffer.len() as u64;
        self.buffer.resize(1 << 16, 0);
        self.at = 0;
        let read = loop {
            match self.source.read(&mut self.buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => break read.map_err(|error| located(&error, self.passed))?,
            }
        };
        self.buffer.truncate(read);
        Ok(read > 0)
    }

    #[inline(always)]
    fn current(&mut self) -> io::Result<u8> {
        if self.at == self.buffer.len() && !self.refill()? {
            return Err(self.error(if self.passed == 0 {
                "it is empty"
            } else {
                "it is cut short"
            }));
        }
        Ok(self.buffer[self.at])
    }

    #[inline(always)]
    fn next(&mut self) -> io::Result<u8> {
        self.current().inspect(|_| self.at += 1)
    }

    /// The next byte that is not blank.
    #[inline(always)]
    pub fn peek(&mut self) -> io::Result<u8> {
        while self.current()?.is_ascii_whitespace() {
            self.at += 1;
        }
        Ok(self.buffer[self.at])
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> io::Result<bool> {
        let found = self.peek()? == byte;
        self.at += usize::from(found);
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> io::Result<()> {
        if self.eat(byte)? {
            Ok(())
        } else {
            Err(self.error(format!(
                "it is no ncdu export: expected {}",
                char::from(byte)
            )))
        }
    }

    /// After a member: passes a comma and returns true, or passes the closing bracket.
    #[inline]
    pub fn has_more(&mut self, closing: u8) -> io::Result<bool> {
        Ok(self.eat(b',')? || self.expect(closing).map(|()| false)?)
    }

    /// Reading to the very end also checks a compressed file's checksum.
    pub fn end(&mut self) -> io::Result<()> {
        while self.at < self.buffer.len() || self.refill()? {
            if !self.buffer[self.at].is_ascii_whitespace() {
                return Err(self.error("there is more after the end"));
            }
            self.at += 1;
        }
        Ok(())
    }

    /// Calls `member` before each value, with its key in `text`.
    #[inline]
    pub fn object(&mut self, member: impl FnMut(&mut Json) -> io::Result<()>) -> io::Result<()> {
        self.expect(b'{')?;
        let more = !self.eat(b'}')?;
        self.members(more, member)
    }

    /// Passes these very bytes if they come next. It may miss them, so it is only good for a short cut.
    #[inline]
    pub fn eat_exactly<const N: usize>(&mut self, bytes: &[u8; N]) -> bool {
        let found = self.buffer[self.at..].first_chunk() == Some(bytes);
        self.at += if found { N } else { 0 };
        found
    }

    /// The number after these very bytes, or 0 if they are missed.
    #[inline(always)]
    pub fn number_after<const N: usize>(&mut self, bytes: &[u8; N]) -> io::Result<u64> {
        if self.eat_exactly(bytes) {
            self.number()
        } else {
            Ok(0)
        }
    }

    /// The rest of an object.
    #[inline]
    pub fn members(
        &mut self,
        mut more: bool,
        mut member: impl FnMut(&mut Json) -> io::Result<()>,
    ) -> io::Result<()> {
        while more {
            self.string()?;
            self.expect(b':')?;
            member(self)?;
            more = self.has_more(b'}')?;
        }
        Ok(())
    }

    #[inline]
    pub fn string(&mut self) -> io::Result<&[u8]> {
        self.expect(b'"')?;
        self.text.clear();
        loop {
            let rest = &self.buffer[self.at..];
            let plain = memchr::memchr2(b'"', b'\\', rest).unwrap_or(rest.len());
            self.text.extend_from_slice(&rest[..plain]);
            self.at += plain;
            if self.text.len() > LONGEST_NAME {
                return Err(self.error(format!(
                    "a name is longer than the limit of {LONGEST_NAME} bytes"
                )));
            }
            match self.next()? {
                b'"' => return Ok(&self.text),
                b'\\' => self.escape()?,
                first_of_next_buffer => self.text.push(first_of_next_buffer),
            }
        }
    }

    #[cold]
    fn escape(&mut self) -> io::Result<()> {
        let char = match self.next()? {
            b'u' => {
                let mut units = vec![self.code_unit()?];
                if (0xd800..0xdc00).contains(&units[0])
                    && self.next()? == b'\\'
                    && self.next()? == b'u'
                {
                    units.push(self.code_unit()?);
                }
                char::decode_utf16(units).next().and_then(Result::ok)
            }
            letter => b"\"\\/bfnrt"
                .iter()
                .zip("\"\\/\x08\x0c\n\r\t".chars())
                .find(|pair| *pair.0 == letter)
                .map(|pair| pair.1),
        };
        let char = char.ok_or_else(|| self.error("a string has an invalid escape"))?;
        self.text.extend(char.encode_utf8(&mut [0; 4]).bytes());
        Ok(())
    }

    fn code_unit(&mut self) -> io::Result<u16> {
        (0..4).try_fold(0, |unit, _| {
            let digit = char::from(self.next()?)
                .to_digit(16)
                .ok_or_else(|| self.error("a string has an invalid escape"))?;
            Ok(unit << 4 | digit as u16)
        })
    }

    /// A whole number that is not negative.
    #[inline(always)]
    pub fn number(&mut self) -> io::Result<u64> {
        if !self.peek()?.is_ascii_digit() {
            return Err(self.error("it is no ncdu export: expected a number from 0 up"));
        }
        // Up to 19 digits cannot overflow.
        let digits = self.buffer[self.at..]
            .iter()
            .take(19)
            .take_while(|byte| byte.is_ascii_digit());
        let (mut number, length) = digits.fold((0, 0), |(number, length), digit| {
            (10 * number + u64::from(digit - b'0'), length + 1)
        });
        self.at += length;
        while let digit @ b'0'..=b'9' = self.current()? {
            let next = number
                .checked_mul(10)
                .and_then(|number| number.checked_add((digit - b'0').into()));
            number =
                next.ok_or_else(|| self.error("a number is larger than the limit of 2^64 - 1"))?;
            self.at += 1;
        }
        Ok(number)
    }

    /// gdu writes times before 1970 with a sign, and ncdu wraps them around.
    pub fn time(&mut self) -> io::Result<i64> {
        let sign = if self.eat(b'-')? { -1 } else { 1 };
        Ok((self.number()? as i64).wrapping_mul(sign))
    }

    pub fn is_true(&mut self) -> io::Result<bool> {
        let is_true = self.peek()? == b't';
        self.skip().map(|()| is_true)
    }

    pub fn too_deep(&self) -> io::Error {
        self.error(format!(
            "it is nested deeper than the limit of {DEEPEST} levels"
        ))
    }

    /// Passes one value of any kind, and checks only that its brackets close.
    pub fn skip(&mut self) -> io::Result<()> {
        let is_word = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
        let mut depth = 0;
        loop {
            match self.peek()? {
                b'"' => _ = self.string()?,
                b'[' | b'{' if depth == DEEPEST => return Err(self.too_deep()),
                b'[' | b'{' => (depth, self.at) = (depth + 1, self.at + 1),
                b']' | b'}' if depth > 0 => (depth, self.at) = (depth - 1, self.at + 1),
                b',' | b':' if depth > 0 => self.at += 1,
                byte if !is_word(byte) => {
                    return Err(self.error("it is no ncdu export: expected a value"));
                }
                _ => {
                    while is_word(self.current()?) {
                        self.at += 1;
                    }
                }
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }
}
