fn main() -> Result<(), bas2rs::Error> {
    bas2rs::compile("src/pricing.bas")
}
