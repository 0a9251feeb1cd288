//! Lines up a BASIC file with its Rust, by the signposts in the Rust.

use std::ops::Range;

use crate::emit::files::SIGNPOST;

/// Lines that stand side by side, counted from 1.
pub struct Row {
    pub basic: Range<usize>,
    pub rust: Range<usize>,
}

pub struct Alignment<'a> {
    /// Without the signposts.
    pub rust: Vec<&'a str>,
    /// They cover both files, in order.
    pub rows: Vec<Row>,
}

/// The longest run of signposts whose BASIC lines ascend. The rest is Rust that is not in the BASIC's order.
fn ascending(signposts: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let (mut ends, mut before): (Vec<usize>, Vec<Option<usize>>) = Default::default();
    for (index, &(line, _)) in signposts.iter().enumerate() {
        let length = ends.partition_point(|&end| signposts[end].0 < line);
        before.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) if signposts[*end].0 > line => *end = index,
            Some(_) => {}
            None => ends.push(index),
        }
    }
    let mut run: Vec<_> =
        std::iter::successors(ends.last().copied(), |&index| before[index]).map(|index| signposts[index]).collect();
    run.reverse();
    run
}

pub fn align<'a>(basic: &[&str], signposted: &'a str) -> Alignment<'a> {
    let basic_lines = basic.len();
    let (mut rust, mut signposts) = (Vec::<&str>::new(), Vec::new());
    for line in signposted.lines() {
        let Some(number) = line.trim_start().strip_prefix(SIGNPOST) else {
            rust.push(line);
            continue;
        };
        // The start of a state, or a guard, belongs with the statement that it leads into.
        let leads_in = |line: &&&str| line.ends_with("=> {") || line.ends_with("at.running() {");
        let floor = signposts.last().map_or(0, |&(_, start)| start);
        let start = (rust.len() - rust.iter().rev().take_while(leads_in).count()).max(floor);
        signposts.extend(
            number.parse().ok().filter(|line| (1..=basic_lines).contains(line)).map(|line: usize| (line, start)),
        );
    }
    // So does a label on a line of its own.
    let is_label =
        |line: &&&str| line.trim().strip_suffix(':').is_some_and(|name| name.chars().all(char::is_alphanumeric));
    let mut floor = 0;
    let starts = ascending(&signposts).into_iter().map(|(line, rust)| {
        let above = &basic[std::mem::replace(&mut floor, line)..line - 1];
        (line - above.iter().rev().take_while(is_label).count(), rust + 1)
    });
    let starts: Vec<_> = [(1, 1)].into_iter().chain(starts).chain([(basic_lines + 1, rust.len() + 1)]).collect();
    let rows = starts.windows(2).map(|pair| Row { basic: pair[0].0..pair[1].0, rust: pair[0].1..pair[1].1 });
    Alignment { rows: rows.filter(|row| !row.basic.is_empty() || !row.rust.is_empty()).collect(), rust }
}
