//! Decides from a terminal's answers whether it gets pictures. In any doubt it gets none.

use ratatui::layout::Size;

use super::questions::{Answer, Program};
use crate::{
    cli::GraphicsChoice,
    graphics::{Graphics, Protocol},
};

const FEWEST_REGISTERS: u16 = 256;
/// In pixels. Any other size of a cell is taken for a wrong answer.
const CELL_SIDES: std::ops::RangeInclusive<u16> = 4..=128;
/// A picture of the kitty protocol is stretched to its cells, so a guess does no harm.
const USUAL_CELL: Size = Size::new(10, 20);
/// The most pixels that a side of the screen may have.
const MOST_PIXELS_A_SIDE: u32 = 8192;
/// No terminal is known to refuse an image of this size without telling its limit.
const USUAL_LARGEST: Size = Size::new(4096, 4096);

#[derive(Default)]
pub struct Abilities {
    program: Option<Program>,
    has_sixel: bool,
    registers: Option<u16>,
    largest_sixel: Option<Size>,
    cell: Option<Size>,
    pub has_mouse_in_pixels: bool,
}

impl Abilities {
    pub fn note(&mut self, answer: Answer) {
        match answer {
            Answer::Program(program) => _ = self.program.get_or_insert(program),
            Answer::Registers(registers) => self.registers = Some(registers),
            Answer::LargestSixel(size) => self.largest_sixel = Some(size),
            Answer::Cell(size) => self.cell = Some(size),
            Answer::MouseInPixels => self.has_mouse_in_pixels = true,
            Answer::Last { has_sixel } => self.has_sixel = has_sixel,
            Answer::Colors(_) | Answer::LightBackground | Answer::AmbiguousIsWide => {}
        }
    }

    /// Whether the size of a cell is known only from an answer.
    pub fn needs_asking(&self, window: Window) -> bool {
        self.cell.is_some() && window.cell().is_none()
    }

    /// `None` if it would be a guess.
    pub fn cell(&self, window: Window) -> Option<Size> {
        window.cell().or(self.cell.filter(is_plausible))
    }

    /// How to draw pictures in this window. `None` if they are off, or would not work there.
    pub fn graphics(&self, choice: GraphicsChoice, window: Window) -> Option<Graphics> {
        let protocol = match choice {
            GraphicsChoice::Auto => self.protocol()?,
            GraphicsChoice::Kitty => Protocol::Kitty,
            GraphicsChoice::Sixel => Protocol::Sixel,
            GraphicsChoice::Off => return None,
        };
        let (cell, largest) = match protocol {
            Protocol::Kitty => (self.cell(window).unwrap_or(USUAL_CELL), USUAL_LARGEST),
            Protocol::Sixel => (
                self.cell(window)?,
                self.largest_sixel.unwrap_or(USUAL_LARGEST),
            ),
        };
        let fits = |cell_count: u16, cell_side: u16, largest_image_side: u16| {
            let screen_side = u32::from(cell_count) * u32::from(cell_side);
            screen_side <= MOST_PIXELS_A_SIDE && cell_side <= largest_image_side
        };
        let is_usable = fits(window.cells.width, cell.width, largest.width)
            && fits(window.cells.height, cell.height, largest.height)
            // A lower screen has no lines below the map, and sixel in the last row would scroll.
            && window.cells.height >= 5;
        is_usable.then_some(Graphics {
            protocol,
            cell,
            largest,
        })
    }

    /// Other terminals have the kitty protocol too, but they are given sixel if they report that.
    fn protocol(&self) -> Option<Protocol> {
        let has_colors = self
            .registers
            .is_none_or(|registers| registers >= FEWEST_REGISTERS);
        match self.program {
            Some(Program::Kitty | Program::Ghostty) => Some(Protocol::Kitty),
            // Konsole got both protocols in one release, so its sixel stands for the other too.
            Some(Program::Konsole) => self.has_sixel.then_some(Protocol::Kitty),
            Some(Program::Multiplexer) => None,
            None => (self.has_sixel && has_colors).then_some(Protocol::Sixel),
        }
    }
}

/// What the kernel says of the screen.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Window {
    pub cells: Size,
    /// 0 if unknown. It may include a margin.
    pub pixels: Size,
}

impl Window {
    fn cell(self) -> Option<Size> {
        let width = self.pixels.width.checked_div(self.cells.width)?;
        let height = self.pixels.height.checked_div(self.cells.height)?;
        Some(Size::new(width, height)).filter(is_plausible)
    }
}

fn is_plausible(cell: &Size) -> bool {
    CELL_SIDES.contains(&cell.width) && CELL_SIDES.contains(&cell.height)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_pictures_only_without_doubt() {
        let window = |pixels| Window {
            cells: Size::new(80, 24),
            pixels,
        };
        let known = window(Size::new(804, 484));
        let protocol = |answers: &str, window: Window| {
            let mut abilities = Abilities::default();
            for answer in answers.split(',') {
                abilities.note(Answer::parse(format!("\x1b{answer}").as_bytes()).unwrap());
            }
            let graphics = abilities.graphics(GraphicsChoice::Auto, window)?;
            assert_eq!(graphics.cell, Size::new(10, 20));
            Some(graphics.protocol)
        };
        for (answers, window, expected) in [
            ("P>|kitty(0.26.5),[?62;c", known, Some(Protocol::Kitty)),
            (
                "P>|ghostty 1.1,[?62;22c",
                window(Size::ZERO),
                Some(Protocol::Kitty),
            ),
            ("[>1;115;0c,[?62;1;4c", known, Some(Protocol::Kitty)),
            ("[>0;115;0c,[?1;2c", known, None),
            ("[?1;0;256S,[?63;4c", known, Some(Protocol::Sixel)),
            ("[?1;0;16S,[?63;4c", known, None),
            ("P>|tmux 3.5,[?1;2;4c", known, None),
            ("[?61;4c", window(Size::ZERO), None),
            (
                "[6;20;10t,[?61;4c",
                window(Size::ZERO),
                Some(Protocol::Sixel),
            ),
            ("[?2;0;5;5S,[?63;4c", known, None),
            ("[?62;22c", known, None),
        ] {
            assert_eq!(protocol(answers, window), expected, "{answers}");
        }
    }
}
