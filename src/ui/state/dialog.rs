//! A box of text, in front of everything else.

use crate::remove::Plan;

pub struct Dialog {
    pub page: Page,
    /// In lines.
    pub scroll: usize,
}

impl From<Page> for Dialog {
    fn from(page: Page) -> Dialog {
        Dialog { page, scroll: 0 }
    }
}

pub enum Page {
    Help,
    Details,
    Remove(Plan),
    Failures(Vec<(Vec<u8>, String)>),
}
