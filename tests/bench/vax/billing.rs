//! Baseline for billing.bas. Amounts are cents, and a rate is ten-thousandths, packed in the file.
//! As with PUT, each record goes straight to the file, so that it survives the process.
#![forbid(unsafe_code)]

#[path = "../money.rs"]
mod money;

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};

use money::{checksum, next, Grouped};

const READINGS: i32 = 400_000;
const NAMES: &str = "AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones";

struct Meter {
    account: i32,
    holder: [u8; 20],
    reading: [u8; 6],
    days: i16,
    rate: i64,
}

impl Meter {
    fn read(from: &mut impl Read) -> io::Result<Self> {
        let mut bytes = [0; 36];
        from.read_exact(&mut bytes)?;
        let packed = u32::from_be_bytes(bytes[32..].try_into().unwrap());
        Ok(Self {
            account: i32::from_le_bytes(bytes[..4].try_into().unwrap()),
            holder: bytes[4..24].try_into().unwrap(),
            reading: bytes[24..30].try_into().unwrap(),
            days: i16::from_le_bytes([bytes[30], bytes[31]]),
            rate: (1..8).rev().fold(0, |rate, nibble| rate * 10 + i64::from(packed >> (4 * nibble) & 0xF)),
        })
    }

    fn write(&self, to: &mut impl Write) -> io::Result<()> {
        let add_digit = |(packed, rest): (u32, i64), nibble| (packed | ((rest % 10) as u32) << (4 * nibble), rest / 10);
        let (packed, _) = (1..8).fold((0xC, self.rate), add_digit);
        let mut bytes = [0; 36];
        bytes[..4].copy_from_slice(&self.account.to_le_bytes());
        bytes[4..24].copy_from_slice(&self.holder);
        bytes[24..30].copy_from_slice(&self.reading);
        bytes[30..32].copy_from_slice(&self.days.to_le_bytes());
        bytes[32..].copy_from_slice(&packed.to_be_bytes());
        to.write_all(&bytes)
    }

    /// The units, the charge, the tax and the charge for a day; or the reason for a refusal.
    fn bill(&self) -> Result<[i64; 4], u8> {
        let reading = std::str::from_utf8(&self.reading).map_err(|_| 52)?;
        let units: i64 = reading.trim().parse().map_err(|_| 52)?;
        let charge = units.strict_mul(self.rate) / 100;
        let daily = charge.checked_div(self.days.into()).ok_or(61)?;
        Ok([units, charge, charge.strict_mul(75).strict_add(500) / 1000, daily])
    }
}

fn main() -> io::Result<()> {
    let (mut out, mut seed) = (File::create("METERS.DAT")?, 1);
    for i in 1..=READINGS {
        let (n, mut holder, mut reading) = (next(&mut seed), [b' '; 20], [b' '; 6]);
        (&mut holder[..]).write_all(&NAMES.as_bytes()[i as usize % 37..][..i as usize % 9 + 5])?;
        if n % 101 == 0 {
            write!(&mut reading[..], "LOST")?;
        } else {
            write!(&mut reading[..], "{}", n % 90_000)?;
        }
        Meter { account: 100_000 + i, holder, reading, days: (n % 97) as i16, rate: (n % 3000 + 500).into() }
            .write(&mut out)?;
    }

    let (mut meters, mut bills) = (BufReader::new(File::open("METERS.DAT")?), BufWriter::new(File::create("BILLS.TXT")?));
    let (mut refused, mut total) = (0, 0_i64);
    for _ in 0..READINGS {
        let meter = Meter::read(&mut meters)?;
        match meter.bill() {
            Ok([units, charge, tax, daily]) => {
                total = total.strict_add(charge).strict_add(tax);
                write!(bills, "{:6} {} {units:5} ", meter.account, String::from_utf8_lossy(&meter.holder))?;
                writeln!(bills, "{:>10} {:>8} {:>9}", Grouped(charge), Grouped(tax), Grouped(daily))?;
            }
            Err(reason) => {
                writeln!(bills, "{:6} refused: error {reason:3}", meter.account)?;
                refused += 1;
            }
        }
    }
    bills.into_inner()?;

    println!("{refused:6} refused, total {:>17}, check {:7}", Grouped(total), checksum("BILLS.TXT")?);
    fs::remove_file("METERS.DAT")?;
    fs::remove_file("BILLS.TXT")
}
