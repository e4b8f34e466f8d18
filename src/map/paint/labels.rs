//! What is written on a tile, and how it is shortened to fit.

use ratatui::style::Style;

use super::{
    Painting,
    surface::{Run, Surface},
};
use crate::{
    look::{Colors, Swatch},
    map::Subject,
    text::{Charset, cut_name, cut_start, width},
    tree::{Entry, Measure},
};

/// A name cut shorter than this says nothing.
const SHORTEST_NAME: usize = 4;
const LONGEST_PREFIX: usize = 200;

#[derive(Clone, Copy)]
pub struct Inks {
    pub name: Style,
    pub faint: Style,
}

impl Inks {
    pub fn on(swatch: &Swatch) -> Inks {
        Inks {
            name: Style::new().fg(swatch.ink),
            faint: Style::new().fg(swatch.faint),
        }
    }
}

/// How much of a label a heading holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Written {
    Nothing,
    Name,
    All,
}

pub struct Label {
    tile: usize,
    /// The directories above it that are named nowhere else.
    prefix: String,
    name: String,
    /// What stands in for the name where that does not fit.
    short_name: Option<String>,
    pub size: String,
    charset: Charset,
}

impl Label {
    fn new(painting: &Painting, index: usize, prefix: &str) -> Label {
        let Painting {
            tree, map, look, ..
        } = painting;
        let (tile, measure) = (&map.tiles[index], map.request.measure);
        let amount = |amount| match measure {
            Measure::Items => {
                look.amount(amount, measure) + if amount == 1 { " item" } else { " items" }
            }
            _ => look.amount(amount, measure),
        };
        let marked = |sign: Option<&str>, name: String| {
            sign.map_or(String::new(), |sign| format!("{sign} ")) + &name
        };
        let named =
            |entry: &Entry| marked(painting.marked.sign(entry, look.charset), look.name(entry));
        let member = painting.member.filter(|_| painting.selected == Some(index));
        let (name, short_name, mut size) = match (&tile.subject, member) {
            (Subject::Entry(node), _) => {
                let entry = tree.entry(*node);
                let signs = [
                    entry.pending.then_some("+"),
                    entry.incomplete.then_some(" !"),
                ];
                (
                    named(&entry),
                    None,
                    amount(tile.size) + &String::from_iter(signs.into_iter().flatten()),
                )
            }
            (Subject::Group(group), Some(member)) => (
                named(&tree.entry(member)),
                None,
                format!("in {}", group.short_name()),
            ),
            (Subject::Group(group), None) => {
                let sign = painting
                    .marked
                    .sign_of_group(tree, map, group, look.charset);
                (
                    marked(sign, group.name()),
                    Some(marked(sign, group.short_name())),
                    amount(tile.size),
                )
            }
        };
        if let Some(caption) = painting
            .tints
            .caption(index)
            .filter(|_| look.colors == Colors::None)
        {
            size = format!("{size} {caption}");
        }
        let prefix = if short_name.is_some() { "" } else { prefix }.to_owned();
        Label {
            tile: index,
            prefix,
            name,
            short_name,
            size,
            charset: look.charset,
        }
    }

    pub fn name_width(&self) -> usize {
        width(&self.prefix) + width(&self.name)
    }

    /// What the name needs in its shortest form that is not cut.
    fn least_width(&self) -> usize {
        self.short_name
            .as_deref()
            .map_or_else(|| self.name_width(), width)
    }

    /// With the size.
    pub fn full_width(&self) -> usize {
        self.name_width() + 1 + width(&self.size)
    }

    /// Writes the name, and the size if there is room left. Also returns the rest of the run.
    pub fn write_line(&self, surface: &mut Surface, run: Run, inks: Inks) -> (Run, Written) {
        let rest = self.write_name(surface, run, inks);
        if self.full_width() <= run.room() {
            (
                surface.write(rest, &format!(" {}", self.size), inks.faint),
                Written::All,
            )
        } else {
            (rest, Written::Name)
        }
    }

    /// Like [`Label::write_line`], in bold and after the selection's pointer.
    pub fn write_title(
        &self,
        painting: &Painting,
        surface: &mut Surface,
        run: Run,
        inks: Inks,
    ) -> (Run, Written) {
        let lead = match painting.is_selected(self.tile) {
            true => self.charset.pointer(),
            false if self.least_width() < run.room() => " ",
            false => "",
        };
        let inks = Inks {
            name: inks.name.bold(),
            ..inks
        };
        let rest = surface.write(run, lead, inks.name);
        self.write_line(surface, rest, inks)
    }

    /// Fills the rows of a leaf with what no heading has said, and then with the largest entries in it.
    pub fn write_leaf(
        &self,
        painting: &Painting,
        surface: &mut Surface,
        rows: &[Run],
        written: Written,
        inks: Inks,
    ) {
        let rows = match written {
            Written::All => rows,
            Written::Name => self.write_size(surface, rows, inks),
            Written::Nothing => self.write_block(surface, rows, inks),
        };
        write_members(painting, surface, self.tile, rows, inks);
    }

    /// Writes name and size below each other in the rows of a leaf, and returns the rows that are left.
    fn write_block<'a>(&self, surface: &mut Surface, rows: &'a [Run], inks: Inks) -> &'a [Run] {
        let rows = from_wide_row(rows, self.name_width());
        match rows {
            [] => rows,
            [only] => {
                self.write_line(surface, *only, inks);
                &[]
            }
            [first, second, _, ..]
                if self.name_width() > first.room() && self.short_name.is_none() =>
            {
                let wrapped = self.write_wrapped(surface, [*first, *second], inks);
                self.write_size(surface, &rows[1 + usize::from(wrapped)..], inks)
            }
            [first, rest @ ..] => {
                self.write_name(surface, *first, inks);
                self.write_size(surface, rest, inks)
            }
        }
    }

    /// Writes the size in the first row, if it fits whole, and returns the other rows.
    fn write_size<'a>(&self, surface: &mut Surface, rows: &'a [Run], inks: Inks) -> &'a [Run] {
        let Some((&run, rest)) = rows.split_first() else {
            return rows;
        };
        let tight = self
            .size
            .replacen(' ', "", 1)
            .replace("iB", "")
            .replace("items", "");
        if let Some(size) = [&self.size, &tight]
            .into_iter()
            .find(|size| width(size) <= run.room())
        {
            surface.write(run, size, inks.faint);
        }
        rest
    }

    fn write_name(&self, surface: &mut Surface, run: Run, inks: Inks) -> Run {
        // A long name leaves some room to the directories above it, which say more than its middle does.
        let least = if run.room() >= 4 * SHORTEST_NAME {
            run.room() / 3
        } else {
            0
        };
        let prefix = self.prefix_within(run.room().saturating_sub(width(&self.name)).max(least));
        let run = surface.write(run, &prefix, inks.faint);
        let name = match &self.short_name {
            _ if width(&self.name) <= run.room() => self.name.clone(),
            Some(short) if width(short) <= run.room() => short.clone(),
            // A number that is cut would be wrong, so only a mark stays.
            Some(short) => short
                .split_once(' ')
                .map_or(self.charset.ellipsis(), |(mark, _)| mark)
                .to_owned(),
            None if run.room() >= SHORTEST_NAME => cut_name(&self.name, run.room(), self.charset),
            None => String::new(),
        };
        surface.write(run, &name, inks.name)
    }

    /// Breaks the name after its prefix, or at punctuation. Tells whether the second row was used.
    fn write_wrapped(&self, surface: &mut Surface, [first, second]: [Run; 2], inks: Inks) -> bool {
        if width(&self.name).min(2 * SHORTEST_NAME) <= second.room()
            && first.room() > SHORTEST_NAME
            && !self.prefix.is_empty()
        {
            surface.write(first, &self.prefix_within(first.room()), inks.faint);
            surface.write(
                second,
                &cut_name(&self.name, second.room(), self.charset),
                inks.name,
            );
            return true;
        }
        let breaks = self
            .name
            .match_indices(['-', '_', '.', ' '])
            .map(|(at, _)| self.name.split_at(at + 1));
        let is_digit = |char: char| char.is_ascii_digit();
        let breaks = breaks.filter(|(start, end)| {
            !(start.ends_with('.')
                && start[..start.len() - 1].ends_with(is_digit)
                && end.starts_with(is_digit))
        });
        let fitting = breaks
            .rev()
            .find(|(start, _)| (SHORTEST_NAME..=first.room()).contains(&width(start)));
        match fitting.filter(|_| second.room() > SHORTEST_NAME) {
            Some((start, end)) => {
                surface.write(first, start, inks.name);
                surface.write(
                    second,
                    &cut_name(end, second.room(), self.charset),
                    inks.name,
                );
            }
            None => _ = self.write_name(surface, first, inks),
        }
        fitting.is_some() && second.room() > SHORTEST_NAME
    }

    /// As many whole directories from the end of the prefix as fit, or else the start of the last.
    fn prefix_within(&self, room: usize) -> String {
        if width(&self.prefix) <= room {
            return self.prefix.clone();
        }
        let dirs = self.prefix.trim_end_matches('/');
        let mut tails = dirs.match_indices('/').map(|(at, _)| &self.prefix[at..]);
        match tails.find(|tail| width(tail) < room) {
            Some(tail) => [self.charset.ellipsis(), tail].concat(),
            None if room <= SHORTEST_NAME => String::new(),
            None => cut_name(
                &self.prefix[dirs.rfind('/').map_or(0, |at| at + 1)..],
                room,
                self.charset,
            ),
        }
    }
}

/// Calls `write` with each tile and its label. A name that is not written goes before those of the entries inside.
pub fn for_each_label(painting: &Painting, mut write: impl FnMut(usize, &Label) -> Written) {
    let mut prefixes: Vec<String> = Vec::with_capacity(painting.map.tiles.len());
    for (index, tile) in painting.map.tiles.iter().enumerate() {
        let label = Label::new(
            painting,
            index,
            tile.parent.map_or("", |parent| &prefixes[parent]),
        );
        let unwritten =
            (write(index, &label) == Written::Nothing).then(|| label.prefix + &label.name);
        prefixes.push(cut_start(
            &unwritten.unwrap_or_default(),
            LONGEST_PREFIX,
            painting.look.charset,
        ));
    }
}

/// The rows from the first that has these cells, or the most, and leaves one below it. A tile may be narrow at the top.
pub fn from_wide_row(rows: &[Run], cells: usize) -> &[Run] {
    let wanted = rows
        .iter()
        .rev()
        .skip(1)
        .map(|run| run.room())
        .max()
        .unwrap_or(0)
        .min(cells);
    &rows[rows.iter().take_while(|run| run.room() < wanted).count()..]
}

/// Fills the spare rows of a leaf with the largest entries in it.
fn write_members(
    painting: &Painting,
    surface: &mut Surface,
    tile: usize,
    rows: &[Run],
    inks: Inks,
) {
    let Painting {
        tree, map, look, ..
    } = painting;
    let entries: Vec<_> = map.tiles[tile]
        .members
        .iter()
        .map(|&node| tree.entry(node))
        .collect();
    let sizes: Vec<_> = entries
        .iter()
        .map(|entry| look.size(entry, map.request.measure))
        .collect();
    // Where all have one size, only their names tell them apart.
    let alike = sizes.len() > 1
        && sizes.windows(2).all(|pair| pair[0] == pair[1])
        && rows.iter().all(|run| run.room() < 36);
    let column = sizes
        .iter()
        .map(|size| width(size))
        .max()
        .filter(|_| !alike)
        .unwrap_or(0);
    // A blank row sets them apart from the label, and the last row holds the edge.
    let [_, rows @ .., _] = rows else { return };
    let rows = rows
        .iter()
        .take_while(|run| run.x == rows[0].x && run.room() >= column + 10);
    for ((&run, entry), size) in rows.zip(&entries).zip(&sizes) {
        let rest = if alike {
            run
        } else {
            surface.write(run, &format!("{size:>column$} "), inks.faint)
        };
        surface.write(
            rest,
            &cut_name(&look.name(entry), rest.room() - 1, look.charset),
            inks.faint,
        );
    }
}
