//! Baseline for receipts.bas. Amounts are cents, and the index is a `BTreeMap`. As in BR, each write goes straight to
//! the file, so that it survives the process.
#![forbid(unsafe_code)]

#[path = "../money.rs"]
mod money;

use std::collections::BTreeMap;
use std::fmt::{Arguments, Write as _};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::FileExt;

use money::{checksum, next, Grouped};

const NAMES: &str = "AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones";
const RECORD: usize = 37;

struct Register {
    out: BufWriter<File>,
    lines: u32,
    page: u32,
}

impl Register {
    fn print(&mut self, line: Arguments) -> io::Result<()> {
        writeln!(self.out, "{line}")?;
        self.lines += 1;
        if self.lines == 60 {
            (self.lines, self.page) = (1, self.page + 1);
            writeln!(self.out, "\x0CPage {:5}", self.page)?;
        }
        Ok(())
    }
}

fn unpack(bytes: &[u8]) -> i64 {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]).take(2 * bytes.len() - 1);
    digits.fold(0, |value, digit| value * 10 + i64::from(digit))
}

/// Puts the balance and the number of receipts in their fields.
fn update(record: &mut [u8; RECORD], mut balance: i64, receipts: u32) -> io::Result<()> {
    record[31] = ((balance % 10) as u8) << 4 | 0xF;
    balance /= 10;
    for byte in record[26..31].iter_mut().rev() {
        *byte = ((balance / 10 % 10) as u8) << 4 | (balance % 10) as u8;
        balance /= 100;
    }
    assert_eq!(balance, 0, "the balance is too wide");
    write!(&mut record[32..], "{receipts:5}")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut file = File::options().read(true).write(true).create_new(true).open("customer")?;
    let mut index = BTreeMap::<[u8; 6], u64>::new();
    for i in 1..=5000 {
        let mut record = [b' '; RECORD];
        write!(&mut record[..26], "{}{}", 100_000 + i, &NAMES[i % 37..][..i % 9 + 5])?;
        update(&mut record, 0, 0)?;
        file.write_all(&record)?;
        index.insert(record[..6].try_into()?, ((i - 1) * RECORD) as u64);
    }

    let mut register = Register { out: BufWriter::new(File::create("register")?), lines: 0, page: 0 };
    let (mut seed, mut refused, mut total, mut account, mut text) = (1, 0, 0, String::new(), String::new());
    for _ in 0..250_000 {
        let n = next(&mut seed);
        account.clear();
        text.clear();
        write!(account, "{}", 100_001 + n % 5050)?;
        if n % 101 == 0 {
            text += "lost";
        } else {
            write!(text, "{}.{:02}", n % 400_000 / 100, n % 100)?;
        }
        let key: [u8; 6] = account.as_bytes().try_into()?;
        let found = text.parse::<f64>().map_err(|_| 2).and_then(|amount| Ok((amount, *index.get(&key).ok_or(4272)?)));
        let (amount, offset) = match found {
            Ok((amount, offset)) => ((amount * 100.0).round() as i64, offset),
            Err(reason) => {
                refused += 1;
                register.print(format_args!("{account} refused: error {reason:4}"))?;
                continue;
            }
        };
        let mut record = [0; RECORD];
        file.read_exact_at(&mut record, offset)?;
        let discount = (amount * 25 + 500) / 1000;
        let balance = unpack(&record[26..32]) + amount - discount;
        let receipts = std::str::from_utf8(&record[32..])?.trim().parse::<u32>()? + 1;
        total += amount;
        update(&mut record, balance, receipts)?;
        file.write_all_at(&record, offset)?;
        let holder = String::from_utf8_lossy(&record[6..26]);
        let [amount, discount, balance] = [amount, discount, balance].map(Grouped);
        register.print(format_args!("{account} {holder}{amount:>9}{discount:>8}{balance:>13}{receipts:6}"))?;
    }
    register.out.into_inner()?;

    println!("{refused:6} refused, total {:>14}, check {:7}", Grouped(total), checksum("register")?);
    fs::remove_file("customer")?;
    Ok(fs::remove_file("register")?)
}
