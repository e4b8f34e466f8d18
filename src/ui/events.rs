//! What wakes the interface.

use std::{path::PathBuf, sync::mpsc::Sender};

use super::terminal::Answer;
use crate::{failure::Failure, remove::Outcome, tree::Progress};

pub enum Event {
    /// No more input is read until the sender is dropped, so that a shell can have the terminal
    /// meanwhile.
    Input(crossterm::event::Event, Sender<()>),
    /// An answer of the terminal, with a sender as for input.
    Answer(Answer, Sender<()>),
    Model(Message),
    /// A job has its answer, or no longer reads the tree.
    Job,
    Notice(String),
    Stop,
    Continue,
    /// A signal that ends the process.
    End(i32),
}

/// What the model's threads have to tell it.
pub enum Message {
    /// Each PATH as it was typed, and where it really is.
    Located(Vec<(PathBuf, PathBuf)>),
    /// From the load with this number.
    Loaded(u32, Result<Progress, Failure>),
    Removed(Outcome),
}
