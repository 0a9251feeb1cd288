//! Random integer arithmetic close to overflow, where a check that is wrongly dropped changes the output.

use fastrand::Rng;

const VARIABLES: [&str; 6] = ["a%", "b%", "c%", "d%", "e&", "f&"];
const NUMBERS: [&str; 14] =
    ["1", "1", "2", "3", "-1", "181", "182", "16384", "32765", "32766", "32767", "-32767", "65536", "2147483646"];
const FUEL: &str = "fuel! = fuel! + 1: IF fuel! > 150 THEN END";

struct Writer(Rng);

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn atom(&mut self) -> &'static str {
        if self.0.bool() { self.pick(&VARIABLES) } else { self.pick(&NUMBERS[..12]) }
    }

    fn value(&mut self) -> String {
        let (variable, other, number) = (self.pick(&VARIABLES), self.atom(), self.pick(&NUMBERS));
        match self.0.u8(..8) {
            0 | 1 => other.into(),
            2 => format!("({variable} {} {other}) MOD {number}", self.pick(&["+", "-", "*"])),
            3 => format!("{variable} AND {number}"),
            4 => format!("{variable} \\ {number} + {other}"),
            _ => format!("{variable} {} {other}", self.pick(&["+", "-", "*"])),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let (variable, step) = (self.pick(&VARIABLES), self.pick(&["1", "1", "2", "-1", "-3"]));
        let (from, to, test) = (self.atom(), self.atom(), self.pick(&["<", "<=", ">", ">="]));
        let mut block = || (0..self.0.usize(..3)).map(|_| self.statement(depth + 1) + "\n").collect::<String>();
        let (before, after) = if depth < 2 { (block(), block()) } else { Default::default() };
        let exit = "IF fuel! MOD 4 = 0 THEN EXIT";
        match self.0.u8(if depth < 2 { 0..12 } else { 4..12 }) {
            0 | 1 => format!("FOR {variable} = {from} TO {to} STEP {step}\n{FUEL}: {exit} FOR\n{before}NEXT"),
            2 | 3 => format!(
                "DO WHILE {variable} {test} {to}\n{FUEL}: {exit} DO\n{before}{variable} = {variable} + {step}\n{after}LOOP"
            ),
            4..7 => format!("{variable} = {}", self.value()),
            7 if self.0.u8(..3) == 0 => format!("Raise {}", self.pick(&VARIABLES[..4])),
            _ => format!("PRINT {}", self.value()),
        }
    }
}

pub fn program(seed: u64) -> String {
    let mut writer = Writer(Rng::with_seed(seed));
    let code: String = (0..writer.0.usize(3..9)).map(|_| writer.statement(0) + "\n").collect();
    let mending = if seed.is_multiple_of(3) { writer.statement(2) } else { String::new() };
    let arming = if seed.is_multiple_of(5) { "" } else { "ON ERROR GOTO Trouble" };
    format!(
        "{arming}\n{code}END\nTrouble: PRINT \"handler\"; ERR: {FUEL}\n{mending}\nRESUME NEXT\n\
         SUB Raise (n%)\nn% = n% + 16383\nn% = n% OR 1\nEND SUB\n"
    )
}
