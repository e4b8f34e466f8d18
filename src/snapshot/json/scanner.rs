//! A streaming JSON reader. Libraries stop at a shallow depth and insist on UTF-8, and real
//! snapshots break both rules.

use std::{
    fmt::Display,
    io::{self, Read},
    ops::Range,
};

use crate::{
    snapshot::{
        limits::{DEEPEST, LONGEST_NAME, located, refusal, too_deep, too_long},
        source::Input,
    },
    system::retry,
};

const BUFFER_SIZE: usize = 1 << 16;
/// So many digits cannot overflow 64 bits.
const SAFE_DIGITS: usize = 19;
const LONGEST_NUMBER: usize = 100;
/// The first of two code units that make one character.
const HIGH_SURROGATES: Range<u16> = 0xd800..0xdc00;
/// Python writes a byte that is not UTF-8 as one of these, with the byte as its lower half.
const BYTE_SURROGATES: Range<u16> = 0xdc80..0xdd00;

pub struct Scanner {
    source: Input,
    buffer: Vec<u8>,
    at: usize,
    /// How many bytes came before the buffer.
    passed: u64,
    /// The last string that was read.
    pub text: Vec<u8>,
}

impl Scanner {
    pub fn new(source: Input) -> Scanner {
        Scanner {
            source,
            buffer: Vec::new(),
            at: 0,
            passed: 0,
            text: Vec::new(),
        }
    }

    #[cold]
    pub fn error(&self, what: impl Display) -> io::Error {
        refusal(what, self.passed + self.at as u64)
    }

    /// Replaces the buffer with the next bytes of the source. False if the source has ended.
    #[cold]
    fn refill(&mut self) -> io::Result<bool> {
        self.passed += self.buffer.len() as u64;
        self.buffer.resize(BUFFER_SIZE, 0);
        self.at = 0;
        let read = retry(|| self.source.read(&mut self.buffer));
        let read = read.map_err(|error| located(&error, self.passed))?;
        self.buffer.truncate(read);
        Ok(read > 0)
    }

    #[inline(always)]
    fn current(&mut self) -> io::Result<u8> {
        if self.at == self.buffer.len() && !self.refill()? {
            let what = if self.passed == 0 {
                "it is empty"
            } else {
                "it is cut short"
            };
            return Err(self.error(what));
        }
        Ok(self.buffer[self.at])
    }

    #[inline(always)]
    fn next(&mut self) -> io::Result<u8> {
        let byte = self.current()?;
        self.at += 1;
        Ok(byte)
    }

    /// The next byte that is not blank.
    #[inline(always)]
    pub fn peek(&mut self) -> io::Result<u8> {
        while self.current()?.is_ascii_whitespace() {
            self.at += 1;
        }
        Ok(self.buffer[self.at])
    }

    /// Passes this byte if it is the next that is not blank.
    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> io::Result<bool> {
        let found = self.peek()? == byte;
        self.at += usize::from(found);
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> io::Result<()> {
        if self.eat(byte)? {
            return Ok(());
        }
        Err(self.error(format_args!(
            "it is no ncdu export: expected {}",
            char::from(byte)
        )))
    }

    /// After a member: passes a comma and returns true, or passes the closing bracket.
    #[inline]
    pub fn has_more(&mut self, closing: u8) -> io::Result<bool> {
        if self.eat(b',')? {
            return Ok(true);
        }
        self.expect(closing)?;
        Ok(false)
    }

    /// Checks that only blanks are left. Reading to the end also checks a compressed file's
    /// checksum.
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
    pub fn object(&mut self, member: impl FnMut(&mut Scanner) -> io::Result<()>) -> io::Result<()> {
        self.expect(b'{')?;
        let has_more = !self.eat(b'}')?;
        self.members(has_more, member)
    }

    /// The rest of an object.
    #[inline]
    pub fn members(
        &mut self,
        mut has_more: bool,
        mut member: impl FnMut(&mut Scanner) -> io::Result<()>,
    ) -> io::Result<()> {
        while has_more {
            self.string()?;
            self.expect(b':')?;
            member(self)?;
            has_more = self.has_more(b'}')?;
        }
        Ok(())
    }

    /// Passes these very bytes if they come next. It misses them at the end of the buffer, so it is
    /// only a short cut.
    #[inline]
    pub fn eat_exactly<const N: usize>(&mut self, bytes: &[u8; N]) -> bool {
        let found = self.buffer[self.at..].first_chunk() == Some(bytes);
        if found {
            self.at += N;
        }
        found
    }

    /// The number after these very bytes, unless [`Scanner::eat_exactly`] misses them.
    #[inline(always)]
    pub fn number_after<const N: usize>(&mut self, bytes: &[u8; N]) -> io::Result<Option<u64>> {
        if self.eat_exactly(bytes) {
            self.number().map(Some)
        } else {
            Ok(None)
        }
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
                return Err(self.error(too_long()));
            }
            match self.next()? {
                b'"' => return Ok(&self.text),
                b'\\' => self.escape()?,
                first_of_next_buffer => self.text.push(first_of_next_buffer),
            }
        }
    }

    /// Reads what follows a backslash.
    #[cold]
    fn escape(&mut self) -> io::Result<()> {
        let byte = match self.next()? {
            b'u' => return self.unicode_escape(),
            b'b' => 0x08,
            b'f' => 0x0c,
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            itself @ (b'"' | b'\\' | b'/') => itself,
            _ => return Err(self.invalid_escape()),
        };
        self.text.push(byte);
        Ok(())
    }

    /// Reads what follows `\u`. A high surrogate needs a second `\u` escape to make a character.
    fn unicode_escape(&mut self) -> io::Result<()> {
        let first = self.code_unit()?;
        if BYTE_SURROGATES.contains(&first) {
            self.text.push(first as u8);
            return Ok(());
        }
        let mut units = vec![first];
        if HIGH_SURROGATES.contains(&first) && self.next()? == b'\\' && self.next()? == b'u' {
            units.push(self.code_unit()?);
        }
        let text = String::from_utf16(&units).map_err(|_| self.invalid_escape())?;
        self.text.extend(text.bytes());
        Ok(())
    }

    /// Reads four hexadecimal digits.
    fn code_unit(&mut self) -> io::Result<u16> {
        let mut unit = 0;
        for _ in 0..4 {
            let digit = char::from(self.next()?).to_digit(16);
            unit = unit << 4 | digit.ok_or_else(|| self.invalid_escape())? as u16;
        }
        Ok(unit)
    }

    fn invalid_escape(&self) -> io::Error {
        self.error("a string has an invalid escape")
    }

    /// A number that is not negative. Any fraction is dropped.
    #[inline(always)]
    pub fn number(&mut self) -> io::Result<u64> {
        if !self.peek()?.is_ascii_digit() {
            return Err(self.error("it is no ncdu export: expected a number from 0 up"));
        }
        let mut number = 0;
        let mut length = 0;
        let first_digits = self.buffer[self.at..].iter().take(SAFE_DIGITS);
        for digit in first_digits.take_while(|byte| byte.is_ascii_digit()) {
            number = 10 * number + u64::from(digit - b'0');
            length += 1;
        }
        self.at += length;
        if matches!(self.current()?, b'0'..=b'9' | b'.' | b'e' | b'E') {
            return self.rest_of_number(number);
        }
        Ok(number)
    }

    /// Finishes a number that is very long, crosses the end of the buffer, or was written as a
    /// float. `start` is the value of the digits that have been read.
    #[cold]
    fn rest_of_number(&mut self, start: u64) -> io::Result<u64> {
        let mut text = start.to_string();
        while let byte @ (b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-') = self.current()? {
            if text.len() == LONGEST_NUMBER {
                return Err(self.error(format_args!(
                    "a number is longer than the limit of {LONGEST_NUMBER} characters"
                )));
            }
            text.push(byte.into());
            self.at += 1;
        }
        let Ok(float) = text.parse::<f64>() else {
            return Err(self.error("it is no ncdu export: expected a number from 0 up"));
        };
        // A float cannot hold every `u64` exactly, so it is used only if there is an exponent.
        let number = if text.contains(['e', 'E']) {
            u64::try_from(float as u128).ok()
        } else {
            text.split('.').next().and_then(|whole| whole.parse().ok())
        };
        number.ok_or_else(|| self.error("a number is larger than the limit of 2^64 - 1"))
    }

    /// In whole seconds. gdu writes times before 1970 with a sign, and ncdu wraps them around.
    #[inline]
    pub fn time(&mut self) -> io::Result<i64> {
        let is_negative = self.eat(b'-')?;
        let seconds = self.number()?.cast_signed();

        Ok(if is_negative {
            seconds.wrapping_neg()
        } else {
            seconds
        })
    }

    pub fn is_true(&mut self) -> io::Result<bool> {
        let is_true = self.peek()? == b't';
        self.skip()?;
        Ok(is_true)
    }

    /// Passes one value of any kind, and checks only that its brackets close.
    pub fn skip(&mut self) -> io::Result<()> {
        let mut depth = 0;
        loop {
            match self.peek()? {
                b'"' => _ = self.string()?,
                b'[' | b'{' if depth == DEEPEST => return Err(self.error(too_deep())),
                b'[' | b'{' => {
                    depth += 1;
                    self.at += 1;
                }
                b']' | b'}' if depth > 0 => {
                    depth -= 1;
                    self.at += 1;
                }
                b',' | b':' if depth > 0 => self.at += 1,
                _ => self.skip_word()?,
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Passes a number, `true`, `false` or `null`.
    fn skip_word(&mut self) -> io::Result<()> {
        let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
        if !is_in_word(self.current()?) {
            return Err(self.error("it is no ncdu export: expected a value"));
        }
        while is_in_word(self.current()?) {
            self.at += 1;
        }
        Ok(())
    }
}
