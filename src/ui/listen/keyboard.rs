//! Reads the terminal, and tells the parser of the bytes and of the pauses between them.

use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    thread,
    time::Duration,
};

use super::parser::{Parsed, Parser};
use crate::{system::wait_for_input, ui::terminal};

/// How long input that is meant for the shell is left alone before the next look.
const RETRY_INTERVAL: Duration = Duration::from_millis(20);

pub struct Keyboard {
    device: File,
    parser: Parser,
}

impl Keyboard {
    pub fn open(expects_answers: bool) -> io::Result<Keyboard> {
        Ok(Keyboard {
            device: terminal::open_device()?,
            parser: Parser::new(expects_answers),
        })
    }

    /// Waits for a key, a click, a paste or an answer. Fails when the terminal is gone.
    pub fn read(&mut self) -> io::Result<Parsed> {
        loop {
            if let Some(input) = self.parser.pop() {
                return Ok(input);
            }
            if let Err(error) = self.feed_parser()
                && !matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock)
            {
                return Err(error);
            }
        }
    }

    fn feed_parser(&mut self) -> io::Result<()> {
        if !wait_for_input(&self.device, self.parser.timeout())? {
            self.parser.time_out();
            return Ok(());
        }
        // A read from the background would stop the process.
        if !terminal::is_ours() {
            thread::sleep(RETRY_INTERVAL);
            return Ok(());
        }
        let mut bytes = [0; 1024];
        let length = self.device.read(&mut bytes)?;
        if length == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        for &byte in &bytes[..length] {
            self.parser.push(byte);
        }
        Ok(())
    }
}
