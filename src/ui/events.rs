//! What wakes the interface.

use std::sync::mpsc::Sender;

use crate::{remove::Outcome, snapshot, tree::Progress};

pub enum Event {
    /// No more input is read until the sender is dropped, so that a shell can have the terminal meanwhile.
    Input(crossterm::event::Event, Sender<()>),
    Scan(u32, Progress),
    Failed(snapshot::Error),
    Removed(Outcome),
    Notice(String),
    Stop,
    Continue,
    /// A signal that ends the process.
    End(i32),
}
