//! `--svg`: the map as a picture.

mod labels;

use std::io::{self, Write};

use ratatui::style::Color;

use super::Findings;
use crate::{
    cli::Settings,
    layout::Point,
    look::{Colors, Look, Role, Swatch, Tint},
    map::{Map, Subject, Tile, paint::Tints},
    screen::{change, facts},
    text::{Charset, cut_start},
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
const PADDING: f64 = 6.0;
/// Keeps the file small however deep the tree is.
const LONGEST_TOOLTIP: usize = 200;

struct Picture<'a> {
    tree: &'a Tree,
    map: &'a Map,
    tints: Tints,
    look: Look,
    outlines: Vec<Vec<Point>>,
}

pub(super) fn write(
    out: &mut impl Write,
    Findings { tree, summary, .. }: &Findings,
    settings: &Settings,
) -> io::Result<()> {
    let canvas = settings.canvas.unwrap_or(DEFAULT_CANVAS).map(f64::from);
    let zoom = (canvas[0] * canvas[1] / AREA).sqrt();
    let [width, height] = canvas.map(|side| side / zoom);
    let map = &Map::for_picture(
        tree,
        super::request(tree, settings, [0, 0]),
        [width, height],
    );
    let scale = [
        width / f64::from(map.request.width),
        height / f64::from(map.request.height),
    ];
    let scaled = |tile: &Tile| {
        tile.outline
            .iter()
            .map(|&[x, y]| [x * scale[0], y * scale[1]])
            .collect()
    };
    let look = Look {
        colors: Colors::True,
        charset: Charset::Unicode,
        ..settings.look
    };
    let picture = Picture {
        tree,
        map,
        tints: map.tints(tree, look.colors, settings.color_by),
        look,
        outlines: map.tiles.iter().map(scaled).collect(),
    };

    let whole = height
        + HEADER
        + if picture.tints.legend.is_empty() {
            0.0
        } else {
            HEADER
        };
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{:.0}" "#,
        canvas[0],
        (whole * zoom).ceil()
    )?;
    write!(out, r#"viewBox="0 -{HEADER} {width:.1} {whole:.1}" "#)?;
    writeln!(
        out,
        r#"font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" stroke-linejoin="round">"#
    )?;
    writeln!(
        out,
        r#"<rect y="-{HEADER}" width="{width:.1}" height="{whole:.1}" fill="{DARK}"/>"#
    )?;
    let room =
        ((width / (20.0 * ADVANCE)) as usize).saturating_sub(crate::text::width(summary) + 4);
    let title = xml(&cut_start(
        &facts::title(tree, &look, tree.root()),
        room,
        look.charset,
    ));
    write!(
        out,
        r##"<text x="10" y="-15" font-size="20" fill="#fff"><tspan font-weight="bold">{title}</tspan>"##
    )?;
    writeln!(
        out,
        r##"<tspan dx="20" fill="#b4b8c2">{}</tspan></text>"##,
        xml(summary)
    )?;
    if let Some(statement) =
        change::statement(&look, tree, tree.root()).filter(|_| map.tiles.is_empty())
    {
        write_text(
            out,
            [4.0, 30.0],
            20.0,
            Color::Rgb(255, 255, 255),
            "normal",
            &statement,
        )?;
    }
    picture.write_legend(out, width, height)?;
    picture.write_leaves(out)?;
    writeln!(out, r#"<g pointer-events="none">"#)?;
    // The deepest first, so that the higher ones cover them. Headings cover all but the highest.
    (1..BORDERS.len())
        .rev()
        .try_for_each(|rank| picture.write_borders(out, rank))?;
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
            let Swatch { fill, ink, .. } = self.look.swatch(
                Tint {
                    hue: class.hue,
                    variant: 0,
                },
                Role::Title,
                false,
            );
            let (x, text) = (
                f64::from(index) * step,
                format!(
                    "{} {}",
                    class.name,
                    self.look.amount(class.total, self.map.request.measure)
                ),
            );
            write!(
                out,
                r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="28" fill="{fill}"/>"#,
                x + 2.0,
                top + 8.0,
                step - 4.0
            )?;
            write_text(
                out,
                [x, top + 27.0],
                (step / 13.0).round().min(15.0),
                ink,
                "normal",
                &text,
            )?;
        }
        Ok(())
    }

    fn write_leaves(&self, out: &mut impl Write) -> io::Result<()> {
        for leaf in (0..self.map.tiles.len()).filter(|&tile| self.map.is_leaf(tile)) {
            let (node, (name, size)) = (self.map.tiles[leaf].subject.first(), self.label(leaf));
            let path = format!(
                "{}/{name}",
                facts::title(self.tree, &self.look, node.parent).trim_end_matches('/')
            );
            let path = xml(&cut_start(&path, LONGEST_TOOLTIP, self.look.charset));
            let fill = self.swatch(leaf, self.tints.role(leaf)).fill;
            writeln!(
                out,
                r#"<path d="{}" fill="{fill}"><title>{path}&#10;{size}</title></path>"#,
                self.outline(leaf)
            )?;
        }
        Ok(())
    }

    /// The borders of one level. A directory's only tile shares its border, and is no level of its own.
    fn write_borders(&self, out: &mut impl Write, rank: usize) -> io::Result<()> {
        let (mut ranks, mut outlines) = (
            Vec::<usize>::with_capacity(self.map.tiles.len()),
            String::new(),
        );
        for (index, tile) in self.map.tiles.iter().enumerate() {
            let has_border = !self.map.is_only_tile(index);
            ranks.push(
                tile.parent
                    .map_or(0, |parent| ranks[parent] + usize::from(has_border)),
            );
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

    fn label(&self, tile: usize) -> (String, String) {
        let Tile { subject, size, .. } = &self.map.tiles[tile];
        let name = match subject {
            Subject::Entry(node) => self.look.name(&self.tree.entry(*node)),
            Subject::Group(group) => group.name(),
        };
        (name, self.look.amount(*size, self.map.request.measure))
    }

    fn outline(&self, tile: usize) -> String {
        let corners: Vec<_> = self.outlines[tile]
            .iter()
            .map(|[x, y]| format!("{x:.1} {y:.1}"))
            .collect();
        if corners.is_empty() {
            String::new()
        } else {
            format!("M{}Z", corners.join(" "))
        }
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
    write!(
        out,
        r#"<text x="{:.1}" y="{y:.1}" font-size="{font}" fill="{}""#,
        x + PADDING,
        color
    )?;
    if weight != "normal" {
        write!(out, r#" font-weight="{weight}""#)?;
    }
    writeln!(out, ">{}</text>", xml(text))
}

/// For text between tags. Escaped names hold no character that XML forbids.
fn xml(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
