//! `--svg`: the map as a picture.

use std::{
    io::{self, Write},
    ops::Range,
};

use ratatui::style::Color;

use super::Findings;
use crate::{
    cli::Settings,
    layout::Point,
    map::{
        Map, Subject, Tile,
        geometry::{area, extent, span_at},
        paint::{Look, Tints},
        palette::{Colors, Role, Swatch, Tint},
    },
    screen::facts,
    text::{Charset, count, cut_name, cut_start, width},
    tree::Tree,
};

const DEFAULT_CANVAS: [u16; 2] = [1600, 900];
/// The picture is drawn at this area and scaled, so that text and borders keep their proportions on any canvas.
const AREA: f64 = 1600.0 * 900.0;
const DARK: &str = "#121317";
const HEADER: f64 = 44.0;
/// Border widths by level; the last also serves all deeper ones.
const BORDERS: [f64; 4] = [5.0, 2.2, 1.2, 0.6];
/// A character of a monospaced font is at most this wide, for its size.
const ADVANCE: f64 = 0.61;
const LEADING: f64 = 1.35;
const PADDING: f64 = 6.0;
/// From this area a directory below the first level has a heading.
const WITH_HEADING: f64 = 14_000.0;
/// Keeps the file small however deep the tree is.
const LONGEST_TOOLTIP: usize = 200;

struct Picture<'a> {
    tree: &'a Tree,
    map: &'a Map,
    tints: Tints,
    look: Look,
    outlines: Vec<Vec<Point>>,
}

/// The room for one line of text.
#[derive(Clone)]
struct Line {
    x: Range<f64>,
    y: Range<f64>,
}

pub(super) fn write(
    out: &mut impl Write,
    Findings { tree, summary, .. }: &Findings,
    settings: &Settings,
) -> io::Result<()> {
    let canvas = settings.canvas.unwrap_or(DEFAULT_CANVAS).map(f64::from);
    let zoom = (canvas[0] * canvas[1] / AREA).sqrt();
    let [width, height] = canvas.map(|side| side / zoom);
    let map = &Map::for_picture(tree, super::request(tree, settings, [0, 0]), [width, height]);
    let scale = [width / f64::from(map.request.width), height / f64::from(map.request.height)];
    let scaled = |tile: &Tile| tile.outline.iter().map(|&[x, y]| [x * scale[0], y * scale[1]]).collect();
    let look = Look { colors: Colors::True, charset: Charset::Unicode, ..settings.look };
    let picture = Picture {
        tree,
        map,
        tints: map.tints(tree, look.colors, settings.color_by),
        look,
        outlines: map.tiles.iter().map(scaled).collect(),
    };

    let whole = height + HEADER + if picture.tints.legend.is_empty() { 0.0 } else { HEADER };
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{:.0}" "#,
        canvas[0],
        (whole * zoom).ceil()
    )?;
    write!(out, r#"viewBox="0 -{HEADER} {width:.1} {whole:.1}" "#)?;
    writeln!(out, r#"font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" stroke-linejoin="round">"#)?;
    writeln!(out, r#"<rect y="-{HEADER}" width="{width:.1}" height="{whole:.1}" fill="{DARK}"/>"#)?;
    let room = ((width / (20.0 * ADVANCE)) as usize).saturating_sub(crate::text::width(summary) + 4);
    let title = xml(&cut_start(&facts::title(tree, &look, tree.root()), room, look.charset));
    write!(out, r##"<text x="10" y="-15" font-size="20" fill="#fff"><tspan font-weight="bold">{title}</tspan>"##)?;
    writeln!(out, r##"<tspan dx="20" fill="#b4b8c2">{}</tspan></text>"##, xml(summary))?;
    picture.write_legend(out, width, height)?;
    picture.write_leaves(out)?;
    writeln!(out, r#"<g pointer-events="none">"#)?;
    // The deepest first, so that the higher ones cover them. Headings cover all but the highest.
    (1..BORDERS.len()).rev().try_for_each(|rank| picture.write_borders(out, rank))?;
    picture.write_labels(out)?;
    picture.write_borders(out, 0)?;
    writeln!(out, "</g>\n</svg>")
}

impl Picture<'_> {
    fn swatch(&self, tile: usize, role: Role) -> Swatch {
        self.look.swatch(self.tints.tint(tile), role, false)
    }

    fn write_legend(&self, out: &mut impl Write, width: f64, top: f64) -> io::Result<()> {
        let step = (width / self.tints.legend.len() as f64).min(220.0);
        for (class, index) in self.tints.legend.iter().zip(0_u8..) {
            let Swatch { fill, ink, .. } = self.look.swatch(Tint { hue: class.hue, variant: 0 }, Role::Title, false);
            let (x, text) = (
                f64::from(index) * step,
                format!("{} {}", class.name, self.look.amount(class.total, self.map.request.measure)),
            );
            write!(
                out,
                r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="28" fill="{fill}"/>"#,
                x + 2.0,
                top + 8.0,
                step - 4.0
            )?;
            write_text(out, [x, top + 27.0], (step / 13.0).round().min(15.0), ink, "normal", &text)?;
        }
        Ok(())
    }

    fn write_leaves(&self, out: &mut impl Write) -> io::Result<()> {
        for leaf in (0..self.map.tiles.len()).filter(|&tile| self.map.is_leaf(tile)) {
            let (node, (name, size)) = (self.map.tiles[leaf].subject.first(), self.label(leaf));
            let path = format!("{}/{name}", facts::title(self.tree, &self.look, node.parent).trim_end_matches('/'));
            let path = xml(&cut_start(&path, LONGEST_TOOLTIP, self.look.charset));
            let fill = self.swatch(leaf, self.tints.role(leaf)).fill;
            writeln!(out, r#"<path d="{}" fill="{fill}"><title>{path}&#10;{size}</title></path>"#, self.outline(leaf))?;
        }
        Ok(())
    }

    /// The borders of one level. A directory's only tile shares its border, and is no level of its own.
    fn write_borders(&self, out: &mut impl Write, rank: usize) -> io::Result<()> {
        let (mut ranks, mut outlines) = (Vec::<usize>::with_capacity(self.map.tiles.len()), String::new());
        for (index, tile) in self.map.tiles.iter().enumerate() {
            let has_border = !self.map.is_only_tile(index);
            ranks.push(tile.parent.map_or(0, |parent| ranks[parent] + usize::from(has_border)));
            if has_border && ranks[index].min(BORDERS.len() - 1) == rank {
                outlines += &self.outline(index);
            }
        }
        let (border, opacity) = (BORDERS[rank], 1.0 - 0.18 * rank as f64);
        writeln!(
            out,
            r#"<path d="{outlines}" fill="none" stroke="{DARK}" stroke-width="{border}" opacity="{opacity:.2}"/>"#
        )
    }

    fn write_labels(&self, out: &mut impl Write) -> io::Result<()> {
        // For each directory, the headings over its entries, and the names that no heading holds.
        let mut above: Vec<(Vec<Line>, String)> = Vec::with_capacity(self.map.tiles.len());
        for (index, tile) in self.map.tiles.iter().enumerate() {
            let (mut headings, prefix) = tile.parent.map(|parent| above[parent].clone()).unwrap_or_default();
            let ((name, size), is_leaf) = (self.label(index), self.map.is_leaf(index));
            let path = cut_start(&(prefix + &name), LONGEST_TOOLTIP, self.look.charset);
            let is_large = !is_leaf && !self.map.is_only_tile(index + 1) && area(&self.outlines[index]) >= WITH_HEADING;
            let heading = match tile.parent.is_none() || is_large && headings.len() < 3 {
                true => self.write_heading(out, index, &path, &size, &headings)?,
                false => None,
            };
            if is_leaf && heading.is_none() {
                self.write_leaf_label(out, index, &name, &size, &headings)?;
            }
            let prefix = if heading.is_some() { String::new() } else { path };
            headings.extend(heading);
            above.push((headings, prefix));
        }
        Ok(())
    }

    fn write_heading(
        &self,
        out: &mut impl Write,
        tile: usize,
        name: &str,
        size: &str,
        taken: &[Line],
    ) -> io::Result<Option<Line>> {
        let (font, role, weight) =
            if taken.is_empty() { (17.0, Role::Title, "bold") } else { (13.0, Role::Band(taken.len()), "normal") };
        let full = format!("{name} {size}");
        let placed = [&full, name]
            .into_iter()
            .find_map(|text| Some((text, self.find_line(tile, font, 1.2, width(text), taken)?)));
        let Some((text, Line { x, y })) = placed else { return Ok(None) };
        let (Swatch { fill, ink, .. }, line) = (self.swatch(tile, role), Line { x: x.clone(), y: y.clone() });
        let (wide, tall) = (x.end - x.start, y.end - y.start);
        write!(
            out,
            r#"<rect x="{:.1}" y="{:.1}" width="{wide:.1}" height="{tall:.1}" fill="{}" stroke="{DARK}"/>"#,
            x.start, y.start, fill
        )?;
        write_text(out, [x.start, y.start + 0.74 * tall], font, ink, weight, text).map(|()| Some(line))
    }

    /// In the largest type that fits with the size, or else shortened in the smallest.
    fn write_leaf_label(
        &self,
        out: &mut impl Write,
        leaf: usize,
        name: &str,
        size: &str,
        taken: &[Line],
    ) -> io::Result<()> {
        let (Swatch { ink, faint, .. }, cells) =
            (self.swatch(leaf, self.tints.role(leaf)), width(name).max(width(size)));
        let tries = [
            (14.0, 2, cells),
            (12.0, 2, cells),
            (10.0, 2, cells),
            (10.0, 2, width(size)),
            (10.0, 1, width(name).min(7)),
        ];
        let fit = |(font, lines, cells)| {
            Some((font, lines, self.find_line(leaf, font, f64::from(lines) + 0.15, cells, taken)?))
        };
        let Some((font, lines, Line { x, y })) = tries.into_iter().find_map(fit) else { return Ok(()) };
        let room = ((x.end - x.start - 1.5 * PADDING) / (font * ADVANCE)) as usize;
        let is_group = matches!(self.map.tiles[leaf].subject, Subject::Group(_));
        let name = cut_name(
            if is_group && width(name) > room { name.trim_end_matches(" more") } else { name },
            room,
            self.look.charset,
        );
        for (line, (text, color)) in (1..=lines).zip([(name.as_str(), ink), (size, faint)]) {
            write_text(
                out,
                [x.start, y.start + (f64::from(line) - 0.1) * font * LEADING],
                font,
                color,
                "normal",
                text,
            )?;
        }
        Ok(())
    }

    /// The highest place in a tile for so many lines of so many characters, clear of the headings.
    fn find_line(&self, tile: usize, font: f64, lines: f64, cells: usize, taken: &[Line]) -> Option<Line> {
        let (outline, tall) = (&self.outlines[tile], lines * font * LEADING);
        let rows = extent(outline)[1].clone();
        let mut top = rows.start;
        while top + tall <= rows.end {
            // What is inside at the top and at the bottom is inside between them too, for every shape.
            let [upper, lower] = [top + 0.01, top + tall - 0.01].map(|y| span_at(outline, y));
            let line = Line { x: upper.start.max(lower.start)..upper.end.min(lower.end), y: top..top + tall };
            let meets = |a: &Range<f64>, b: &Range<f64>| a.start < b.end && b.start < a.end;
            match taken.iter().find(|other| meets(&other.x, &line.x) && meets(&other.y, &line.y)) {
                Some(heading) => top = heading.y.end,
                None if line.x.end - line.x.start >= cells as f64 * font * ADVANCE + 1.5 * PADDING => {
                    return Some(line);
                }
                None => top += 4.0,
            }
        }
        None
    }

    fn label(&self, tile: usize) -> (String, String) {
        let Tile { subject, size, .. } = &self.map.tiles[tile];
        let name = match subject {
            Subject::Entry(node) => self.look.name(&self.tree.entry(*node)),
            Subject::Group(group) => format!("+{} more", count(group.count as u64)),
        };
        (name, self.look.amount(*size, self.map.request.measure))
    }

    fn outline(&self, tile: usize) -> String {
        let corners: Vec<_> = self.outlines[tile].iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        if corners.is_empty() { String::new() } else { format!("M{}Z", corners.join(" ")) }
    }
}

fn write_text(
    out: &mut impl Write,
    [x, y]: Point,
    font: f64,
    color: Color,
    weight: &str,
    text: &str,
) -> io::Result<()> {
    write!(out, r#"<text x="{:.1}" y="{y:.1}" font-size="{font}" fill="{}""#, x + PADDING, color)?;
    if weight != "normal" {
        write!(out, r#" font-weight="{weight}""#)?;
    }
    writeln!(out, ">{}</text>", xml(text))
}

/// For text between tags. Escaped names hold no character that XML forbids.
fn xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
