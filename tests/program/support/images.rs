//! What a terminal does with pictures, after the documents of the kitty protocol and of sixel.

use std::{
    collections::{HashMap, HashSet},
    io::Cursor,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use regex::bytes::Regex;

pub type Rgb = [u8; 3];

/// What terminals answer whose cells are 10 × 20 pixels, and which report the mouse in pixels.
pub const KITTY: &str = "\x1bP>|kitty(0.26.5)\x1b\\\x1b[6;20;10t\x1b[?1016;2$y\x1b[?62;c";
pub const SIXEL: &str = "\x1b[?1;0;256S\x1b[?2;0;1000;1000S\x1b[6;20;10t\x1b[?1016;2$y\x1b[?63;4c";
pub const CELL: [usize; 2] = [10, 20];

/// Stands in the cells that sixel has covered, so that text takes the pixels away.
const COVERED: &str = "\u{2800}";

struct Image {
    width: usize,
    pixels: Vec<Rgb>,
}

struct Placement {
    /// Column and row.
    cell: [usize; 2],
    /// In pixels of the image: x, y, width and height.
    source: [usize; 4],
}

pub struct Images {
    pub cell: [usize; 2],
    command: Regex,
    stored: HashMap<usize, Image>,
    /// By the ids of image and placement.
    placements: HashMap<[usize; 2], Placement>,
    /// The id and the first chunks of an image.
    coming: Option<(usize, String)>,
    /// By column and row, the pixels of a cell.
    sixels: HashMap<[usize; 2], Vec<Rgb>>,
}

impl Images {
    pub fn new() -> Images {
        Images {
            cell: CELL,
            command: Regex::new(r"(?-u)\x1b(_G|P[0-9;]*q)[^\x1b]*\x1b\\").unwrap(),
            stored: HashMap::new(),
            placements: HashMap::new(),
            coming: None,
            sixels: HashMap::new(),
        }
    }

    pub fn process(&mut self, parser: &mut vt100::Parser, bytes: &[u8]) {
        let mut done = 0;
        for found in self.command.clone().find_iter(bytes) {
            parser.process(&bytes[done..found.start()]);
            done = found.end();
            let (row, column) = parser.screen().cursor_position();
            let cursor = [column, row].map(usize::from);
            let command = str::from_utf8(found.as_bytes()).unwrap();
            match command.strip_prefix("\x1b_G") {
                Some(rest) => self.obey(rest.trim_end_matches("\x1b\\"), cursor),
                None => self.draw_sixel(parser, command, cursor),
            }
        }
        parser.process(&bytes[done..]);
    }

    /// Whether anything shows, or takes the terminal's memory.
    pub fn has_any(&self, screen: &vt100::Screen) -> bool {
        !self.stored.is_empty() || screen.contents().contains(COVERED)
    }

    pub fn pixels(&self, screen: &vt100::Screen) -> Vec<Vec<Rgb>> {
        let [width, height] = self.cell;
        let (rows, columns) = screen.size();
        let [columns, rows] = [columns, rows].map(|side| usize::from(side.get()));
        let pixel = |x: usize, y: usize| {
            let (column, row) = (x / width, y / height);
            let cell = screen.cell(row as u16, column as u16).unwrap();
            match cell.bgcolor() {
                _ if cell.contents() == COVERED => {
                    self.sixels[&[column, row]][y % height * width + x % width]
                }
                vt100::Color::Rgb(red, green, blue) => [red, green, blue],
                _ => [0; 3],
            }
        };
        let line = |y| Vec::from_iter((0..columns * width).map(|x| pixel(x, y)));
        let mut pixels = Vec::from_iter((0..rows * height).map(line));
        let mut taken = HashSet::new();
        for ([id, _], Placement { cell, source }) in &self.placements {
            let image = &self.stored[id];
            for y in 0..source[3] {
                let start = (source[1] + y) * image.width + source[0];
                pixels[cell[1] * height + y][cell[0] * width..][..source[2]]
                    .copy_from_slice(&image.pixels[start..][..source[2]]);
            }
            for row in cell[1]..cell[1] + source[3] / height {
                for column in cell[0]..cell[0] + source[2] / width {
                    let text = screen.cell(row as u16, column as u16).unwrap().contents();
                    assert_eq!(text.trim(), "", "a picture hides text");
                    assert!(taken.insert([column, row]), "a picture is doubled");
                }
            }
        }
        let is_shown = |id: &usize| self.placements.keys().any(|[image, _]| image == id);
        assert!(self.stored.keys().all(is_shown), "an image is forgotten");
        pixels
    }

    fn obey(&mut self, command: &str, cursor: [usize; 2]) {
        let (keys, payload) = command.split_once(';').unwrap_or((command, ""));
        let pairs = keys.split(',').map(|pair| pair.split_once('=').unwrap());
        let keys: HashMap<&str, &str> = pairs.collect();
        let number = |key: &str| keys[key].parse::<usize>().unwrap();
        assert_eq!(keys["q"], "2", "the answer would be taken for keys");
        match (keys.get("a").copied(), keys.get("d").copied()) {
            (Some("t") | None, _) => {
                assert!(payload.len() <= 4096 && payload.len() % 4 == 0);
                let first = || (number("i"), String::new());
                let (id, chunks) = self.coming.take().unwrap_or_else(first);
                if number("m") == 1 {
                    self.coming = Some((id, chunks + payload));
                } else {
                    self.stored.insert(id, decode_png(&(chunks + payload)));
                }
            }
            (Some("p"), _) => {
                let placement = Placement {
                    cell: cursor,
                    source: ["x", "y", "w", "h"].map(number),
                };
                self.placements.insert(["i", "p"].map(number), placement);
            }
            (Some("d"), Some("i")) => _ = self.placements.remove(&["i", "p"].map(number)).unwrap(),
            (Some("d"), Some("I")) => {
                self.stored.remove(&number("i"));
                self.placements.retain(|[id, _], _| *id != number("i"));
            }
            (Some("d"), Some("A")) => {
                for ([id, _], _) in self.placements.drain() {
                    self.stored.remove(&id);
                }
            }
            _ => panic!("unknown command {keys:?}"),
        }
    }

    fn draw_sixel(&mut self, parser: &mut vt100::Parser, command: &str, [left, top]: [usize; 2]) {
        let image = icy_sixel::SixelImage::decode(command.as_bytes()).unwrap();
        let [width, height] = self.cell;
        let (columns, rows) = (image.width / width, image.height / height);
        assert!(
            image.width <= 1000 && image.height <= 1000,
            "it is too large"
        );
        let last_row = usize::from(parser.screen().size().0.get()) - 1;
        assert!(top + rows <= last_row, "the screen would scroll");
        for row in 0..rows {
            for column in 0..columns {
                let pixel = |index: usize| {
                    let (x, y) = (column * width + index % width, row * height + index / width);
                    [0, 1, 2].map(|channel| image.pixels[4 * (y * image.width + x) + channel])
                };
                let pixels = (0..width * height).map(pixel).collect();
                self.sixels.insert([left + column, top + row], pixels);
            }
            let covered = COVERED.repeat(columns);
            parser.process(format!("\x1b[{};{}H{covered}", top + row + 1, left + 1).as_bytes());
        }
    }
}

fn decode_png(base64: &str) -> Image {
    let mut decoder = png::Decoder::new(Cursor::new(BASE64_STANDARD.decode(base64).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    Image {
        width,
        pixels: bytes.as_chunks().0.to_vec(),
    }
}

/// The pixels, as x and y, of each patch of one colour that is not as dark as a line.
pub fn patches(pixels: &[Vec<Rgb>]) -> Vec<Vec<[usize; 2]>> {
    const DARKEST_TILE: u8 = 60;
    let mut is_seen = vec![vec![false; pixels[0].len()]; pixels.len()];
    let mut patches = Vec::new();
    for (y, row) in pixels.iter().enumerate() {
        for (x, color) in row.iter().enumerate() {
            if is_seen[y][x] || color.iter().all(|&level| level < DARKEST_TILE) {
                continue;
            }
            let mut patch = Vec::new();
            let mut next = vec![[x, y]];
            while let Some([x, y]) = next.pop() {
                if pixels.get(y).and_then(|row| row.get(x)) == Some(color) && !is_seen[y][x] {
                    is_seen[y][x] = true;
                    patch.push([x, y]);
                    next.extend([[x + 1, y], [x, y + 1]]);
                    next.extend([[x.wrapping_sub(1), y], [x, y.wrapping_sub(1)]]);
                }
            }
            patches.push(patch);
        }
    }
    patches
}
