//! What wakes the interface.

use std::sync::mpsc::Sender;

use super::{model::Message, terminal::Answer};

pub enum Event {
    /// No more input is read until the sender is dropped, so that a shell can have the terminal
    /// meanwhile.
    Input(crossterm::event::Event, Sender<()>),
    /// Of the terminal, with a sender as for input.
    Answer(Answer, Sender<()>),
    Model(Message),
    /// A job has its answer, or no longer reads the tree.
    JobReported,
    Notice(String),
    Stop,
    Continue,
    /// A signal that ends the process.
    End(i32),
}
