#![deny(warnings)]

fn main() {
    let _ = basic_macro::basic!(#[allow_unsupported] TRON);
}
