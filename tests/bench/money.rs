//! What the baselines of the dialects share: amounts as text, and the checksum of a report.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader};

/// Shows cents as `1,234.50`, with no sign, at the right of the width that is asked for.
pub struct Grouped(pub i64);

impl fmt::Display for Grouped {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (mut text, mut at, mut rest) = ([0; 28], 28, self.0.unsigned_abs());
        for place in 0.. {
            if place >= 2 && place % 3 == 2 {
                at -= 1;
                text[at] = if place == 2 { b'.' } else { b',' };
            }
            at -= 1;
            text[at] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 && place >= 2 {
                break;
            }
        }
        out.pad(std::str::from_utf8(&text[at..]).unwrap())
    }
}

pub fn next(seed: &mut i32) -> i32 {
    *seed = seed.strict_mul(2011).strict_add(12345) % 1_000_003;
    *seed
}

/// Takes one byte of each line, which the sum so far picks.
pub fn checksum(report: &str) -> io::Result<usize> {
    let (mut report, mut line, mut check) = (BufReader::new(File::open(report)?), String::new(), 0);
    while report.read_line(&mut line)? > 0 {
        let text = line.trim_end_matches(['\r', '\n']).as_bytes();
        check = (check * 31 + usize::from(text[check % text.len()])) % 1_000_003;
        line.clear();
    }
    Ok(check)
}
