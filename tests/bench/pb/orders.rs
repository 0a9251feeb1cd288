//! Baseline for orders.bas. Amounts are cents; each order is one positioned read and one write.
#![forbid(unsafe_code)]

#[path = "../money.rs"]
mod money;

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::os::unix::fs::FileExt;

use money::{checksum, next, Grouped};

const PARTS: i32 = 5000;
const ORDERS: i32 = 250_000;
const NAMES: &str = "AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones";

struct Part {
    title: [u8; 20],
    on_hand: i32,
    price: i64,
}

impl Part {
    fn from_bytes(bytes: [u8; 32]) -> Self {
        Self {
            title: bytes[..20].try_into().unwrap(),
            on_hand: i32::from_le_bytes(bytes[20..24].try_into().unwrap()),
            price: i64::from_le_bytes(bytes[24..].try_into().unwrap()),
        }
    }

    fn to_bytes(&self) -> [u8; 32] {
        let mut bytes = [0; 32];
        bytes[..20].copy_from_slice(&self.title);
        bytes[20..24].copy_from_slice(&self.on_hand.to_le_bytes());
        bytes[24..].copy_from_slice(&self.price.to_le_bytes());
        bytes
    }
}

/// The part and what the order comes to, or else the reason for a refusal.
fn fill(stock: &File, slot: u64, quantity: i32, freight: Option<i64>) -> io::Result<Result<(Part, i64), u8>> {
    let Some(freight) = freight else { return Ok(Err(9)) };
    let mut bytes = [0; 32];
    stock.read_exact_at(&mut bytes, (slot - 1) * 32)?;
    let mut part = Part::from_bytes(bytes);
    if quantity > part.on_hand {
        return Ok(Err(151));
    }
    part.on_hand -= quantity;
    stock.write_all_at(&part.to_bytes(), (slot - 1) * 32)?;
    let amount = freight + part.price * i64::from(quantity);
    Ok(Ok((part, amount)))
}

fn main() -> Result<(), Box<dyn Error>> {
    let freight: Vec<i64> = (1..=96).map(|region| region * 25).collect();
    let mut out = BufWriter::new(File::options().read(true).write(true).create_new(true).open("STOCK.DAT")?);
    for i in 1..=PARTS {
        let mut title = [b' '; 20];
        (&mut title[..]).write_all(&NAMES.as_bytes()[i as usize % 37..][..i as usize % 9 + 5])?;
        out.write_all(&Part { title, on_hand: 1200, price: (i * 7 + 99).into() }.to_bytes())?;
    }
    let stock = out.into_inner()?;

    let (mut orders, mut seed) = (BufWriter::new(File::create("ORDERS.CSV")?), 1);
    for i in 1..=ORDERS {
        let n = next(&mut seed);
        write!(orders, "{i:06},{},{},{}\r\n", n % PARTS + 1, n % 43 + 1, n % 97)?;
    }
    orders.into_inner()?;

    let (mut orders, mut line) = (BufReader::new(File::open("ORDERS.CSV")?), String::new());
    let (mut invoices, mut refused, mut total) = (BufWriter::new(File::create("INVOICES.TXT")?), 0, 0);
    while orders.read_line(&mut line)? > 0 {
        let mut fields = line.trim_end().split(',');
        let mut field = || fields.next().ok_or("too few fields");
        let (number, slot, quantity) = (field()?, field()?.parse()?, field()?.parse()?);
        let region: usize = field()?.parse()?;
        match fill(&stock, slot, quantity, freight.get(region.wrapping_sub(1)).copied())? {
            Ok((part, amount)) => {
                total += amount;
                write!(invoices, "{number} {} {quantity:3} x ", String::from_utf8_lossy(&part.title))?;
                write!(invoices, "{:>6} = {:>9}\r\n", Grouped(part.price), Grouped(amount))?;
            }
            Err(reason) => {
                write!(invoices, "{number} refused: error {reason}\r\n")?;
                refused += 1;
            }
        }
        line.clear();
    }
    invoices.into_inner()?;

    println!("{refused:6} refused, total {:>16} check {:7}", Grouped(total), checksum("INVOICES.TXT")?);
    ["STOCK.DAT", "ORDERS.CSV", "INVOICES.TXT"].into_iter().try_for_each(fs::remove_file)?;
    Ok(())
}
