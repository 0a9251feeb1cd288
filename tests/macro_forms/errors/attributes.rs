use basic_macro::basic;

basic! { #[dialect = "cobol"] mod a { PRINT 1 } }
basic! { #[dialect(pds)] mod b { PRINT 1 } }
basic! { #[host = 1] mod c { PRINT 1 } }
basic! { #[file = "a.bas"] mod d { PRINT 1 } }
basic! { mod e; }
basic! { mod { PRINT 1 } }

fn main() {
    let _ = basic!(#[dialekt = "pds"] PRINT 1);
}
