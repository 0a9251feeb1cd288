//! The modes of SCREEN on a VGA.

#[cfg_attr(not(feature = "graphics"), allow(dead_code, reason = "only text is left"))]
pub(crate) struct Mode {
    pub number: i16,
    /// In pixels; 0 for text.
    pub width: usize,
    pub height: usize,
    /// The numbers of text rows that it can have, the usual one first.
    pub rows: &'static [usize],
    /// How many bits a pixel has in each plane.
    pub depth: usize,
    pub planes: usize,
    pub pages: usize,
    /// From the start of a page to the next, in pixels.
    pub page_size: usize,
    /// The highest colour that PALETTE takes, unless it takes red, green and blue.
    pub highest_shade: Option<usize>,
}

const fn mode(
    number: i16,
    (width, height): (usize, usize),
    rows: &'static [usize],
    (depth, planes): (usize, usize),
    pages: usize,
    highest_shade: Option<usize>,
) -> Mode {
    let page_size = (width * height).next_power_of_two();
    Mode { number, width, height, rows, depth, planes, pages, page_size, highest_shade }
}

pub(crate) static MODES: &[Mode] = &[
    mode(0, (0, 0), &[25, 43, 50], (1, 4), 8, Some(63)),
    mode(1, (320, 200), &[25], (2, 1), 1, Some(15)),
    mode(2, (640, 200), &[25], (1, 1), 1, Some(15)),
    mode(7, (320, 200), &[25], (1, 4), 8, Some(15)),
    mode(8, (640, 200), &[25], (1, 4), 4, Some(15)),
    mode(9, (640, 350), &[25, 43], (1, 4), 2, Some(63)),
    mode(10, (640, 350), &[25, 43], (1, 2), 2, Some(8)),
    mode(11, (640, 480), &[30, 60], (1, 1), 1, None),
    mode(12, (640, 480), &[30, 60], (1, 4), 1, None),
    mode(13, (320, 200), &[25], (8, 1), 1, None),
];

impl Mode {
    pub fn numbered(number: i16) -> Option<&'static Self> {
        MODES.iter().find(|mode| mode.number == number && (cfg!(feature = "graphics") || mode.is_text()))
    }

    pub fn is_text(&self) -> bool {
        self.number == 0
    }

    pub fn highest_colour(&self) -> u8 {
        u8::MAX >> (8 - self.depth * self.planes)
    }

    pub fn usual_ink(&self) -> u8 {
        if self.is_text() { 7 } else { self.highest_colour().min(15) }
    }
}
