//! The rows of a list, each on one line.

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use crate::{
    describe::facts,
    style::{Look, Mark},
    text::{cut_end, cut_paths, width},
    tree::{DirId, Measure, Node},
    ui::shared::{
        Context,
        draw::{SELECTED, SIZE_WIDTH, mark_of},
    },
    widgets::{FAINT, PLAIN, Pen, faint},
};

pub const LOOK_FIRST: &str = "look first: ";

/// Between two columns.
const GAP: usize = 2;

#[derive(Default)]
pub struct Row {
    pub mark: Option<Mark>,
    /// It ties the rows of a set together.
    pub bracket: &'static str,
    pub size: String,
    pub path: String,
    pub remark: Option<String>,
    /// Why to look first. It takes the place of the remark, and is never left out.
    pub doubt: Option<String>,
    /// An age or a date, for a list that has the room.
    pub time: Option<String>,
    pub kind: RowKind,
}

/// What stands in the place of the path.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum RowKind {
    #[default]
    Path,
    Text,
    /// Text that only says more about the row above.
    Aside,
}

impl Row {
    /// Its path starts below `base`.
    pub fn of_entry(cx: &Context, node: Node, base: DirId, measure: Measure) -> Row {
        let look = &cx.look();
        let entry = cx.tree().entry(node);
        Row {
            mark: mark_of(cx, &entry),
            size: look.size(&entry, measure),
            path: facts::dirs_between(cx.tree(), look, base, node) + &look.name(&entry),
            remark: in_marked_dir(cx, node).or_else(|| facts::remark(&entry)),
            ..Row::default()
        }
    }

    fn note(&self) -> Option<String> {
        let doubt = self
            .doubt
            .as_ref()
            .map(|doubt| format!("{LOOK_FIRST}{doubt}"));
        doubt.or(self.remark.clone())
    }

    /// The note, cut to so many cells. A doubt that does not fit first loses its long label.
    fn note_within(&self, cells: usize, look: &Look) -> String {
        let note = self.note().unwrap_or_default();
        match &self.doubt {
            _ if width(&note) <= cells => note,
            Some(doubt) => cut_end(&format!("! {doubt}"), cells, look.charset),
            None => cut_end(&note, cells, look.charset),
        }
    }
}

/// Such an entry has no mark of its own, but goes with its directory.
fn in_marked_dir(cx: &Context, node: Node) -> Option<String> {
    let is_inside = !cx.shows_changes() && cx.marks.is_in_marked_dir(cx.tree(), node);
    is_inside.then(|| "inside a mark".into())
}

/// The widths of the columns. The last two include the gap before them, and may be 0.
struct Columns {
    size: usize,
    path: usize,
    note: usize,
    time: usize,
}

impl Columns {
    /// The paths come first. Notes keep a share of the room, and a larger one if they warn.
    fn new(rows: &[Row], line_width: usize) -> Columns {
        let widest = |of: &dyn Fn(&Row) -> Option<usize>| rows.iter().filter_map(of).max();
        let with_gap = |cells: Option<usize>| cells.map_or(0, |cells| cells + GAP);
        let size = widest(&|row| Some(width(&row.size))).unwrap_or(0);
        let size = size.max(SIZE_WIDTH);
        let bracket = widest(&|row| Some(width(row.bracket))).unwrap_or(0);
        // The pointer and the mark take a cell each, and a space follows the size.
        let room = line_width.saturating_sub(2 + bracket + size + 1);
        let path = widest(&|row| Some(width(&row.path))).unwrap_or(0);
        let note = with_gap(widest(&|row| Some(width(&row.note()?))));
        let time = with_gap(widest(&|row| Some(width(row.time.as_ref()?))));

        let warns = rows.iter().any(|row| row.doubt.is_some());
        let reserved_for_note = if warns { room * 2 / 5 } else { room / 3 };
        let note = note.min(room.saturating_sub(path).max(reserved_for_note));
        let time = if path + note + time <= room { time } else { 0 };
        Columns {
            size,
            path: room - note - time,
            note,
            time,
        }
    }
}

/// Where the cursor is among the rows that are drawn.
#[derive(Clone, Copy)]
pub struct Current {
    pub row: usize,
    /// If not, the keys go to a query.
    pub has_focus: bool,
}

pub fn draw(look: &Look, rows: &[Row], current: Option<Current>, buffer: &mut Buffer, area: Rect) {
    let columns = Columns::new(rows, area.width.into());
    let paths: Vec<&str> = rows.iter().map(|row| row.path.as_str()).collect();
    let paths = cut_paths(&paths, columns.path, look.charset);
    for (index, line) in area.rows().take(rows.len()).enumerate() {
        let row = &rows[index];
        let current = current.filter(|current| current.row == index);
        let style = match current {
            Some(current) if current.has_focus => SELECTED,
            _ if row.kind == RowKind::Aside => FAINT,
            _ => PLAIN,
        };
        let note_style = match row.doubt {
            Some(_) if style == PLAIN => look.caution(),
            _ => faint(style).not_bold(),
        };
        let pointer = current.map_or(" ", |_| look.charset.pointer());
        let mark = row.mark.map_or(" ", |mark| mark.sign(look.charset));
        let Row { bracket, size, .. } = row;
        let note = row.note_within(columns.note.saturating_sub(GAP), look);
        let time = row.time.as_deref().unwrap_or_default();

        let pen = &mut Pen::new(buffer, line);
        pen.write(
            &format!("{pointer}{mark}{bracket}{size:>0$} ", columns.size),
            style,
        );
        let path = &paths[index];
        let (dirs, name) = match row.kind {
            RowKind::Path => split_off_name(path),
            RowKind::Text | RowKind::Aside => ("", &path[..]),
        };
        pen.write(dirs, faint(style));
        write_cell(pen, name, columns.path.saturating_sub(width(dirs)), style);
        write_cell(pen, &format!("  {note}"), columns.note, note_style);
        write_cell(
            pen,
            &format!("  {time}"),
            columns.time,
            faint(style).not_bold(),
        );
    }
}

/// The directories of a path and its last name, each with any slash that follows.
fn split_off_name(path: &str) -> (&str, &str) {
    let slash_before_name = path.trim_end_matches('/').rfind('/');
    path.split_at(slash_before_name.map_or(0, |slash| slash + 1))
}

fn write_cell(pen: &mut Pen, text: &str, cells: usize, style: Style) {
    if cells > 0 {
        let padding = " ".repeat(cells.saturating_sub(width(text)));
        pen.write(text, style).write(&padding, style);
    }
}
