//! What has been done to the terminal, and how that is undone from any thread.

use std::{
    fs::File,
    io::{self, Write},
    sync::{Mutex, OnceLock},
};

// rustix gets and sets the modes with newer requests, which qemu does not know.
use nix::sys::termios::{SetArg, Termios, cfmakeraw, tcgetattr, tcsetattr};
use rustix::{process::getpgrp, termios::tcgetpgrp};

use crate::{
    graphics::{DELETE_ALL, Protocol},
    threads::lock,
};

const ALTERNATE_SCREEN: &str = "\x1b[?1049h";
/// No cursor, no wrapping, bracketed paste.
const MODES: &str = "\x1b[?25l\x1b[?7l\x1b[?2004h";
/// Buttons and wheel only. crossterm's capture also reports every movement, which would keep the
/// program awake.
const MOUSE: &str = "\x1b[?1000h\x1b[?1006h";
/// Follows [`MOUSE`].
const MOUSE_IN_PIXELS: &str = "\x1b[?1016h";
const MOUSE_IN_CELLS: &str = "\x1b[?1016l\x1b[?1006h";
/// It takes sixel images away too.
pub const CLEAR: &str = "\x1b[2J";
pub const LEAVE: &str =
    "\x1b[?2026l\x1b[0m\x1b[?1006l\x1b[?1000l\x1b[?2004l\x1b[?7h\x1b[?1049l\x1b[?25h";

/// Global, because a panic or an abort in any thread must give the terminal back.
pub static TAKEOVER: Mutex<Takeover> = Mutex::new(Takeover {
    is_entered: false,
    has_mouse_in_pixels: false,
    pictures: None,
    shell_modes: None,
});
pub static DEVICES: OnceLock<Devices> = OnceLock::new();

/// They are opened once and have no buffer, so that a signal handler can use them.
pub struct Devices {
    pub keyboard: File,
    pub screen: File,
}

/// What has been done to the terminal. Its methods do not allocate, since memory may have run out.
pub struct Takeover {
    is_entered: bool,
    has_mouse_in_pixels: bool,
    /// The protocol of the pictures that may be on the screen.
    pub pictures: Option<Protocol>,
    /// The modes to put back. `None` if they are in force.
    shell_modes: Option<Termios>,
}

impl Takeover {
    /// Switches to raw mode and the alternate screen. It may be called again without a `leave`.
    pub fn enter(&mut self, mouse: bool) -> io::Result<()> {
        let Some(devices) = DEVICES.get() else {
            return Ok(());
        };
        // After SIGSTOP the terminal may still be raw, so modes that were saved before are kept.
        let mut modes = match &self.shell_modes {
            Some(modes) => modes.clone(),
            None => tcgetattr(&devices.keyboard)?,
        };
        self.shell_modes = Some(modes.clone());
        cfmakeraw(&mut modes);
        tcsetattr(&devices.keyboard, SetArg::TCSANOW, &modes)?;
        if !self.is_entered {
            self.is_entered = true;
            self.send(ALTERNATE_SCREEN)?;
        }
        // After SIGSTOP the shell has had the terminal, and has set its own modes.
        self.send(MODES)?;
        if mouse {
            self.send(MOUSE)?;
            self.has_mouse_in_pixels = false;
        }
        Ok(())
    }

    pub fn set_mouse_in_pixels(&mut self, is_wanted: bool) -> io::Result<()> {
        if !self.is_entered || is_wanted == self.has_mouse_in_pixels {
            return Ok(());
        }
        self.has_mouse_in_pixels = is_wanted;
        self.send(if is_wanted {
            MOUSE_IN_PIXELS
        } else {
            MOUSE_IN_CELLS
        })
    }

    /// Gives the terminal back as it was. Errors are ignored, since the terminal may be gone.
    pub fn leave(&mut self) {
        _ = self.set_mouse_in_pixels(false);
        if let Some(protocol) = self.pictures.take() {
            _ = self.send(if protocol == Protocol::Kitty {
                DELETE_ALL
            } else {
                CLEAR
            });
        }
        _ = self.send(LEAVE);
        self.is_entered = false;
        // In the background the modes are the shell's, and setting them would stop the process.
        if let Some(devices) = DEVICES.get()
            && is_in_foreground()
            && let Some(modes) = self.shell_modes.take()
        {
            _ = tcsetattr(&devices.keyboard, SetArg::TCSANOW, &modes);
        }
    }

    /// Writes nothing once the terminal has been given back.
    pub fn send(&self, text: &str) -> io::Result<()> {
        match DEVICES.get() {
            Some(devices) if self.is_entered => (&devices.screen).write_all(text.as_bytes()),
            _ => Ok(()),
        }
    }
}

/// Whether the interface has the terminal, and so may read keys and draw.
pub fn is_ours() -> bool {
    lock(&TAKEOVER).is_entered && is_in_foreground()
}

/// A terminal that does not control this process has no background.
pub fn is_in_foreground() -> bool {
    let group = match DEVICES.get() {
        Some(devices) => tcgetpgrp(&devices.screen),
        None => tcgetpgrp(io::stdout()),
    };
    group.ok().is_none_or(|group| group == getpgrp())
}

pub fn leave() {
    lock(&TAKEOVER).leave();
}
