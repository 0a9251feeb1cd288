//! `cargo run -p invoicing` prices an order with the rules in `pricing.bas`.

mod pricing {
    include!(concat!(env!("OUT_DIR"), "/pricing.rs"));
}

use pricing::{Error, Foreign, OrderLine, Program};

struct Catalogue;

impl Foreign for Catalogue {
    fn unit_price(&mut self, code: &mut String) -> Result<f64, Error> {
        match code.as_str() {
            "BOLT" => Ok(0.25),
            "HINGE" => Ok(2.5),
            _ => Err(Error::from_code(pricing::NO_SUCH_ITEM.unsigned_abs())),
        }
    }
}

fn order() -> [OrderLine; 3] {
    [("BOLT", 120), ("WIDGET", 1), ("HINGE", 20)].map(|(code, quantity)| OrderLine { code: code.into(), quantity })
}

fn main() -> Result<(), Error> {
    let mut pricing = Program::new().with_foreign(Catalogue);
    pricing.set_discount(0.25)?;
    let total = pricing.order_total(&order())?;
    pricing.print_invoice("Adams", total, 3)?;
    println!("Lines left out: {}", pricing.skipped());
    Ok(())
}

#[cfg(test)]
mod tests {
    use basic_rt::{Capture, Host};

    use super::*;

    #[test]
    fn an_unknown_item_is_left_out() {
        let mut pricing = Program::new().with_foreign(Catalogue);
        pricing.set_discount(0.25).unwrap();
        assert_eq!((pricing.order_total(&order()), pricing.skipped()), (Ok(60.0), 1));
    }

    #[test]
    fn an_invoice_needs_an_instalment() {
        let screen = Capture::new();
        let mut pricing = Program::with_host(Host::new().output(screen.clone()));
        let error = pricing.print_invoice("Adams", 60.0, 0).unwrap_err();
        assert_eq!(error.to_string(), "Division by zero at pricing.bas:24 (error 11)");
        pricing.print_invoice("Adams", 60.0, 3).unwrap();
        assert_eq!(screen.take(), "Adams: 3 x   $20.00\n");
    }
}
