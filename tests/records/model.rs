//! Random statements on an indexed file, against a list that is searched from end to end.

use std::cmp::Ordering;

use crate::*;

/// The primary; one with duplicates; and a descending one of two segments.
const SEGMENTS: [&[(usize, usize)]; 3] = [&[(0, 3)], &[(3, 1)], &[(4, 1), (3, 1)]];
const DESCENDING: usize = 2;

#[derive(Clone)]
struct Row {
    bytes: Vec<u8>,
    /// When each key was last written.
    written: [u32; 3],
}

fn key(bytes: &[u8], number: usize) -> Vec<u8> {
    SEGMENTS[number].iter().flat_map(|&(offset, length)| &bytes[offset..offset + length]).copied().collect()
}

fn compare(number: usize, one: &[u8], other: &[u8]) -> Ordering {
    if number == DESCENDING { other.cmp(one) } else { one.cmp(other) }
}

fn order(number: usize, one: &Row, other: &Row) -> Ordering {
    let ties = if number == 0 { Ordering::Equal } else { one.written[number].cmp(&other.written[number]) };
    compare(number, &key(&one.bytes, number), &key(&other.bytes, number)).then(ties)
}

#[derive(Default)]
struct Model {
    rows: Vec<Row>,
    reference: usize,
    /// The record last read, as it was then.
    passed: Option<Row>,
    current: Option<usize>,
}

impl Model {
    fn get(&mut self, number: usize, missing: u16, is_wanted: impl Fn(&Row) -> bool) -> String {
        let wanted = (0..self.rows.len()).filter(|&at| is_wanted(&self.rows[at]));
        self.current = wanted.min_by(|&one, &other| order(number, &self.rows[one], &self.rows[other]));
        let Some(at) = self.current else { return format!("error {missing}") };
        (self.reference, self.passed) = (number, Some(self.rows[at].clone()));
        self.rows[at].bytes.iter().copied().map(char::from).collect()
    }

    fn put(&mut self, bytes: &[u8], now: u32) -> u16 {
        self.current = None;
        if self.rows.iter().any(|row| key(&row.bytes, 0) == key(bytes, 0)) {
            return 134;
        }
        self.rows.push(Row { bytes: bytes.to_vec(), written: [now; 3] });
        0
    }

    fn update(&mut self, bytes: &[u8], now: u32) -> u16 {
        let Some(row) = self.current.map(|at| &mut self.rows[at]) else { return 131 };
        if key(&row.bytes, 0) != key(bytes, 0) {
            return 130;
        }
        (1..3)
            .filter(|&number| key(&row.bytes, number) != key(bytes, number))
            .for_each(|number| row.written[number] = now);
        (row.bytes, self.current) = (bytes.to_vec(), None);
        0
    }
}

fn open() -> Open {
    let alternate = |number: usize| Key::text(SEGMENTS[number]).duplicates().changes();
    let open = Open::either(b"MODEL").indexed().fixed().record_size(5).primary_key(Key::text(SEGMENTS[0]));
    shared(open.alternate_key(alternate(1)).alternate_key(alternate(2).descending()))
}

#[test]
fn an_indexed_file_agrees_with_a_list() {
    let (_folder, mut rt) = start();
    let (mut random, mut model) = (fastrand::Rng::with_seed(4), Model::default());
    rt.open_file(1, open()).unwrap();
    for now in 0..20_000 {
        let mut bytes: Vec<_> = (0..5).map(|_| [0, 1, b'm', 254, 255][random.usize(..5)]).collect();
        let number = random.usize(..3);
        match random.u8(..100) {
            0..15 => assert_eq!(code(rt.write(1, &bytes)), model.put(&bytes, now)),
            15..30 => {
                if let Some(at) = model.current.filter(|_| number > 0) {
                    bytes[..3].copy_from_slice(&model.rows[at].bytes[..3]);
                }
                assert_eq!(code(rt.rewrite(1, &bytes)), model.update(&bytes, now));
            }
            30..40 => {
                let deleted = model.current.take().map(|at| model.rows.remove(at));
                assert_eq!(code(rt.delete(1)), if deleted.is_some() { 0 } else { 131 });
            }
            40..65 => {
                let value = key(&bytes, number);
                let value = &value[..random.usize(..=value.len())];
                let (relation, accepts): (_, fn(Ordering) -> bool) = match random.u8(..3) {
                    0 => (Relation::Equal, Ordering::is_eq),
                    1 => (Relation::AtLeast, Ordering::is_ge),
                    _ => (Relation::Greater, Ordering::is_gt),
                };
                let is_wanted = |row: &Row| accepts(compare(number, &key(&row.bytes, number)[..value.len()], value));
                assert_eq!(
                    rt.got(1, Seek::text_key(number as i32, relation, value)),
                    model.get(number, 155, is_wanted)
                );
            }
            65..98 => {
                let (number, passed) = (model.reference, model.passed.clone());
                let is_wanted = |row: &Row| passed.as_ref().is_none_or(|passed| order(number, row, passed).is_gt());
                assert_eq!(rt.got(1, Seek::next()), model.get(number, 11, is_wanted), "step {now}");
            }
            _ => {
                if now % 10 == 0 {
                    rt.open_file(1, open()).unwrap();
                }
                rt.reset(1, Some(number as i32)).unwrap();
                (model.reference, model.passed, model.current) = (number, None, None);
            }
        }
    }
    assert!(model.rows.len() > 20);
}
