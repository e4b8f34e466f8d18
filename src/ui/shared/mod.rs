//! What every feature may use: the context that it reads, the requests that it returns, and the
//! parts that several of them are made of.

mod areas;
mod context;
mod cursor;
mod dialog;
mod display;
pub mod draw;
pub mod hints;
mod lookup;
mod marks;
mod modal;
mod place;
mod query_line;
mod request;
mod scene;
mod siblings;
mod status;
mod text;

pub use areas::{Areas, PanelShape};
pub use context::Context;
pub use cursor::Cursor;
pub use dialog::{DELETE_FOR_GOOD, Dialog, Page};
pub use display::Display;
pub use hints::Hint;
pub use lookup::Lookup;
pub use marks::{Marks, RemovalMode};
pub use modal::{Modal, Work};
pub use query_line::QueryLine;
pub use request::{Effect, Request, notify};
pub use scene::{Highlighted, Space};
pub use status::Status;
pub use text::{Content, paragraph};
