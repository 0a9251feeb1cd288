//! A crate outside the workspace, built again after each edit.

use crate::built::Outside;

const BUILD: &str = r#"
fn main() -> Result<(), bas2rs::Error> {
    bas2rs::Builder::new().dialect(bas2rs::Dialect::Vax).compile("src/rates.bas")?;
    bas2rs::Builder::new().dialect(bas2rs::Dialect::Pb).compile("src/sums.bas")?;
    bas2rs::compile("src/codes.brs")?;
    bas2rs::compile("src/SCRIPTED.BAS")
}"#;

const MAIN: &str = r#"
mod scripted { include!(concat!(env!("OUT_DIR"), "/scripted.rs")); }
mod codes { include!(concat!(env!("OUT_DIR"), "/codes.rs")); }
mod rates { include!(concat!(env!("OUT_DIR"), "/rates.rs")); }
mod sums { include!(concat!(env!("OUT_DIR"), "/sums.rs")); }
basic_macro::basic! { #[file = "src/embedded.bas"] mod embedded; }
fn main() {
    assert_eq!(rates::Program::new().share(7, 0), Ok(rates::NONE));
    assert_eq!(sums::Program::new().first_byte("A"), Ok(65_u8));
    assert_eq!(codes::Program::new().fn_code(42.0).unwrap(), "00042");
    scripted::Program::new().run().unwrap();
    embedded::Program::new().run().unwrap();
}"#;

#[test]
fn editing_an_include_rebuilds_and_build_rs_shows_diagnostics() {
    let outside = Outside::new();
    let write = |name: &str, text: &str| outside.write(name, text);
    let cargo = |arguments: &str| {
        let (_, stdout, stderr) = outside.cargo(arguments);
        (stdout, stderr)
    };
    write("build.rs", BUILD);
    write("bas2rs.toml", "[logicals]\nSOURCE = 'src'");
    write("src/none.hb", "DECLARE LONG CONSTANT NONE = -1");
    write(
        "src/rates.bas",
        "FUNCTION LONG SHARE (A%, B%)\n%INCLUDE 'SOURCE:NONE.HB'\nWHEN ERROR IN\nSHARE = A% / B%\nUSE\nSHARE = NONE\nEND WHEN\nEND FUNCTION",
    );
    write(
        "src/sums.bas",
        "#COMPILE DLL\nFUNCTION FirstByte (BYVAL s AS STRING) EXPORT AS BYTE\nFUNCTION = PEEK(STRPTR(s))\nEND FUNCTION",
    );
    write("src/codes.brs", "def library fnCode$(n)=cnvrt$('pic(#####)',n)");
    write("src/main.rs", MAIN);
    write("src/SCRIPTED.BAS", "'$INCLUDE: 'one.bi'");
    write("src/embedded.bas", "'$INCLUDE: 'two.bi'");
    write("src/one.bi", "PRINT 1;");
    write("src/two.bi", "PRINT 2;");

    let (stdout, stderr) = cargo("run");
    assert!(stdout == " 1  2 " && !stderr.contains("warning"), "{stderr}");
    assert!(!cargo("run").1.contains("Compiling outside"));
    write("src/two.bi", "PRINT 4;");
    assert_eq!(cargo("run").0, " 1  4 ");
    write("src/one.bi", "10 FORI=3TO3:PRINTI;:NEXT");
    let (stdout, stderr) = cargo("run");
    assert!(stdout == " 3  4 " && stderr.contains("runs its keywords together"), "{stderr}");
    write("src/one.bi", "GOTO 5");
    let (_, stderr) = cargo("run");
    assert!(stderr.contains("src/one.bi:1:6") && stderr.contains("1 | GOTO 5"), "{stderr}");
}
