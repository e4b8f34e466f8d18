//! How things are drawn and written: colours, characters and units.

mod palette;

pub use palette::{Colors, Role, SHADES, STEPS, Swatch, Theme, Tint, VARIANTS, fade, rgb};

use ratatui::style::{Color, Style};

use crate::{
    query::classes::By,
    text::{Charset, Units},
    tree::{Entry, Facet, Kind, Measure},
};

/// What the hues of a map stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ColorBy {
    #[default]
    Folder,
    Type,
    Age,
    Owner,
}

impl ColorBy {
    /// What files are sorted by, unless the hues stand for folders.
    pub fn classes(self) -> Option<By> {
        match self {
            ColorBy::Folder => None,
            ColorBy::Type => Some(By::Type),
            ColorBy::Age => Some(By::Age),
            ColorBy::Owner => Some(By::Owner),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Marked,
    /// Something in it is marked.
    Holds,
}

impl Mark {
    pub fn sign(self, charset: Charset) -> &'static str {
        match self {
            Mark::Marked => charset.pick("●", "*"),
            Mark::Holds => charset.pick("○", "o"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub colors: Colors,
    pub theme: Theme,
    pub charset: Charset,
    pub units: Units,
    /// Sizes get a sign if they are changes.
    pub facet: Facet,
    /// The root of a snapshot is shown as it was recorded, and need not be a path of this machine.
    pub is_of_snapshot: bool,
    /// Reports count a directory among its own items, as `du --inodes` does.
    pub is_for_report: bool,
}

impl Look {
    pub fn swatch(&self, tint: Tint, role: Role) -> Swatch {
        self.colors.swatch(self.theme, tint, role)
    }

    /// The colour that stands for a tile in a list.
    pub fn key_color(&self, tint: Tint) -> Color {
        match tint {
            Tint::Step(_) if self.colors != Colors::Ansi16 => {
                self.swatch(tint, Role::Class(0)).fill
            }
            // A hue has its heading's colour, since a leaf's would hardly show on the background.
            _ => self.swatch(tint, Role::Bar(0)).line,
        }
    }

    /// For a warning: black on yellow, which shows whatever the terminal's background is.
    pub fn warning(&self) -> Style {
        let (ink, fill) = match self.colors {
            Colors::None => return Style::new().reversed(),
            Colors::Ansi16 => (0, 3),
            Colors::Ansi256 | Colors::True => (16, 221),
        };
        Style::new()
            .fg(Color::Indexed(ink))
            .bg(Color::Indexed(fill))
    }

    /// For a reason to look first, in a list.
    pub fn caution(&self) -> Style {
        self.ink(3, if self.theme == Theme::Light { 130 } else { 179 })
    }

    /// For what cannot be undone.
    pub fn danger(&self) -> Style {
        self.ink(9, if self.theme == Theme::Light { 160 } else { 203 })
            .bold()
    }

    fn ink(&self, of_16: u8, of_256: u8) -> Style {
        match self.colors {
            Colors::None => Style::new(),
            Colors::Ansi16 => Style::new().fg(Color::Indexed(of_16)),
            Colors::Ansi256 | Colors::True => Style::new().fg(Color::Indexed(of_256)),
        }
    }

    pub fn has_shades(&self) -> bool {
        matches!(self.colors, Colors::Ansi256 | Colors::True)
    }

    /// How many hues can be told apart.
    pub fn hues(&self) -> usize {
        self.colors.hues(self.theme)
    }

    pub fn folder_hues(&self) -> Vec<usize> {
        self.colors.folder_hues(self.theme, self.facet)
    }

    pub fn items(&self, entry: &Entry) -> u64 {
        if self.is_for_report {
            entry.items()
        } else {
            entry.items_inside()
        }
    }

    /// The name, with a slash if it is a directory's.
    pub fn name(&self, entry: &Entry) -> String {
        let mut name = self.charset.escape(entry.name);
        if entry.kind == Kind::Dir && !name.ends_with('/') {
            name.push('/');
        }
        name
    }

    /// A figure in a measure.
    pub fn amount(&self, amount: u64, measure: Measure) -> String {
        if measure == Measure::Items {
            self.units.number(amount)
        } else {
            let sign = match self.facet {
                Facet::Grew => "+",
                Facet::Shrank => "-",
                Facet::Current => "",
            };
            sign.to_owned() + &self.units.bytes(amount)
        }
    }

    /// A figure with its unit cut to a letter, as in `120M`.
    pub fn short_amount(&self, amount: u64, measure: Measure) -> String {
        let amount = self.amount(amount, measure);
        match amount.split_once(' ') {
            Some((number, unit)) => number.chars().chain(unit.chars().take(1)).collect(),
            None => amount,
        }
    }

    /// An entry's size, marked `+` if the scan is still adding to it.
    pub fn size(&self, entry: &Entry, measure: Measure) -> String {
        self.amount(entry.size(measure), measure) + if entry.pending { "+" } else { "" }
    }
}
