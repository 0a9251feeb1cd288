//! Baseline for posting.bas. Amounts are ten-thousandths; each posting is one positioned read and one write.
#![forbid(unsafe_code)]

#[path = "../money.rs"]
mod money;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::FileExt;

use money::{checksum, next, Grouped};

const ACCOUNTS: i32 = 5000;
const ENTRIES: i32 = 300_000;
const NAMES: &str = "AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones";

struct Account {
    number: i32,
    holder: [u8; 20],
    balance: i64,
}

impl Account {
    fn from_bytes(bytes: [u8; 32]) -> Self {
        Self {
            number: i32::from_le_bytes(bytes[..4].try_into().unwrap()),
            holder: bytes[4..24].try_into().unwrap(),
            balance: i64::from_le_bytes(bytes[24..].try_into().unwrap()),
        }
    }

    fn to_bytes(&self) -> [u8; 32] {
        let mut bytes = [0; 32];
        bytes[..4].copy_from_slice(&self.number.to_le_bytes());
        bytes[4..24].copy_from_slice(&self.holder);
        bytes[24..].copy_from_slice(&self.balance.to_le_bytes());
        bytes
    }
}

fn cents(units: i64) -> Grouped {
    Grouped((units.abs() + 50) / 100)
}

fn sign(units: i64) -> char {
    if units < 0 { '-' } else { ' ' }
}

/// Halves go to even.
fn tax_on(amount: i64) -> i64 {
    let product = amount.strict_mul(750);
    let (floor, rest) = (product.div_euclid(10_000), product.rem_euclid(10_000));
    floor + i64::from(rest > 5000 || (rest == 5000 && floor % 2 != 0))
}

/// The inner error is the reason for a refusal.
fn post(file: &File, journal: &mut impl Write, slot: i32, amount: i64, parts: i32) -> io::Result<Result<(), u8>> {
    let Some(days) = 360_i32.checked_div(parts) else { return Ok(Err(11)) };
    let (tax, offset, mut bytes) = (tax_on(amount), (slot as u64 - 1) * 32, [0; 32]);
    file.read_exact_at(&mut bytes, offset)?;
    let mut account = Account::from_bytes(bytes);
    account.balance = account.balance.strict_add(amount).strict_add(tax);
    if account.balance < -90_000_000 {
        return Ok(Err(200));
    }
    file.write_all_at(&account.to_bytes(), offset)?;
    let Account { number, holder, balance } = account;
    write!(journal, "{number:6} {} {days:3} ", String::from_utf8_lossy(&holder))?;
    write!(journal, "{:>8}{} {:>6}{} ", cents(amount), sign(amount), cents(tax), sign(tax))?;
    write!(journal, "{:>12}{}\r\n", cents(balance), sign(balance)).map(Ok)
}

fn main() -> io::Result<()> {
    let mut out = BufWriter::new(File::options().read(true).write(true).create_new(true).open("ACCOUNTS.DAT")?);
    for i in 1..=ACCOUNTS {
        let (name, mut holder) = (&NAMES.as_bytes()[i as usize % 37..][..i as usize % 9 + 5], [b' '; 20]);
        holder[..name.len()].copy_from_slice(name);
        out.write_all(&Account { number: 100_000 + i, holder, balance: 0 }.to_bytes())?;
    }
    let (file, mut journal) = (out.into_inner()?, BufWriter::new(File::create("JOURNAL.TXT")?));

    let (mut seed, mut refused, mut total) = (1, 0, 0_i64);
    for _ in 0..ENTRIES {
        let n = next(&mut seed);
        let (slot, amount) = (n % ACCOUNTS + 1, i64::from(n % 400_000 - 190_000) * 100);
        match post(&file, &mut journal, slot, amount, n % 97)? {
            Ok(()) => total = total.strict_add(amount),
            Err(reason) => {
                write!(journal, "Slot {slot:5} refused: error {reason:3}\r\n")?;
                refused += 1;
            }
        }
    }
    journal.into_inner()?;

    println!("{refused:6} refused, total {:>14}{} check {:7}", cents(total), sign(total), checksum("JOURNAL.TXT")?);
    fs::remove_file("ACCOUNTS.DAT")?;
    fs::remove_file("JOURNAL.TXT")
}
