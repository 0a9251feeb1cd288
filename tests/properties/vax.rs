//! Random VAX BASIC programs that mix regions, traps, jumps, loops and storage with several names. Each one ends.

use fastrand::Rng;

const SHARED: &str = "MAP (M) LONG WHOLE, LONG CELL(3), STRING TAG = 3\nMAP (M) WORD LO, HI\nCOMMON (C) LONG FUEL\n";
const VARIABLES: [&str; 7] = ["A%", "B%", "WHOLE", "LO", "HI", "CELL(A%)", "CELL(1%)"];

struct Writer {
    rng: Rng,
    text: String,
    labels: usize,
    is_in_sub: bool,
}

impl Writer {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn value(&mut self) -> String {
        let (first, second) = (self.pick(&VARIABLES), self.pick(&VARIABLES));
        match self.rng.u8(..6) {
            0 => format!("{}%", self.rng.u8(..5)),
            1 => format!("7% / {first}"),
            2 => format!("MOD({first} + {second} + 1%, 6%)"),
            3 => format!("FNSTEP%({first})"),
            _ => first.into(),
        }
    }

    fn simple(&mut self) {
        let (variable, other, value, test) = (self.pick(&VARIABLES), self.pick(&VARIABLES), self.value(), self.value());
        let statement = match self.rng.u8(..7) {
            0 | 1 => format!("{variable} = {value}"),
            2 if !self.is_in_sub => format!("CALL WORK({variable}, {other}, TAG)"),
            3 => "GOSUB Show".into(),
            4 => format!("TAG = NUM1$({value}) + TAG"),
            _ => format!("PRINT {value}; {variable}"),
        };
        let modifier = if self.rng.u8(..4) == 0 { format!(" IF {test}") } else { String::new() };
        self.line(&(statement + &modifier));
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.rng.usize(1..if depth == 0 { 3 } else { 2 }) {
            let (value, other) = (self.value(), self.value());
            match self.rng.u8(..if depth < 2 { 9 } else { 1 }) {
                1 => self.parts(depth, &[&format!("IF {value} > 1%\nTHEN"), "ELSE", "END IF"]),
                2 => self.parts(
                    depth,
                    &[&format!("SELECT {value}\nCASE 0%, 1%"), &format!("CASE {other}"), "CASE ELSE", "END SELECT"],
                ),
                3 => self.parts(
                    depth,
                    &[
                        &format!("FOR I{depth}% = 1% TO MIN({value}, 2%)"),
                        &format!("ITERATE IF {other}"),
                        &format!("NEXT I{depth}%"),
                    ],
                ),
                4 | 5 => self.region(depth),
                6 => self.parts(depth, &[&format!("WHILE FUEL < 9% AND {value} < 2%\nFUEL = FUEL + 1%"), "NEXT"]),
                _ => self.simple(),
            }
        }
    }

    /// A block between each two of `lines`.
    fn parts(&mut self, depth: usize, lines: &[&str]) {
        self.line(lines[0]);
        for line in &lines[1..] {
            self.block(depth + 1);
            self.line(line);
        }
    }

    fn region(&mut self, depth: usize) {
        self.labels += 1;
        let label = format!("Past{}", self.labels);
        self.parts(
            depth,
            &["WHEN ERROR IN", "USE\nPRINT 'handler'; ERR; ERN$ \\ FUEL = FUEL + 1% \\ A% = MOD(FUEL, 4%)"],
        );
        let way = self.pick(&["RETRY IF FUEL < 20%", "CONTINUE", "EXIT HANDLER IF ERR = 55%", "B% = 1%"]);
        self.line(&format!("CONTINUE {label} IF FUEL = 3%\n{way}\nEND WHEN\n{label}:"));
    }

    fn unit(&mut self, exit: &str) {
        self.line(SHARED);
        self.line("DEF FNSTEP%(N%)\nB% = MOD(B% + 1%, 3%)\nFNSTEP% = 6% / N%\nEND DEF\nON ERROR GOTO Trap");
        for place in 0..2 {
            self.line(&format!("Place{place}: FUEL = FUEL + 1%"));
            if place == 0 {
                self.region(0)
            } else {
                self.block(0)
            }
            let (value, target) = (self.value(), self.rng.u8(..2));
            let jump = self.pick(&["GOTO Place_", "ON MOD(ABS(A%), 3%) + 1% GOTO Place_, Place1, Done", "GOSUB Show"]);
            self.line(&format!("{} IF FUEL < 25% AND {value} > 0%", jump.replace('_', &target.to_string())));
        }
        let way = self.pick(&["RESUME IF FUEL < 12%", "ON ERROR GO BACK IF FUEL > 4%", "B% = 2%"]);
        self.line(&format!("Done: {exit}\nShow: PRINT A%; B%; WHOLE; TAG \\ RETURN"));
        self.line(&format!("Trap: PRINT 'trap'; ERR \\ FUEL = FUEL + 1% \\ A% = 1% \\ B% = 1%\n{way}\nRESUME Done"));
    }
}

pub fn program(seed: u64) -> String {
    let mut writer = Writer { rng: Rng::with_seed(seed), text: String::new(), labels: 0, is_in_sub: false };
    writer.unit("EXIT PROGRAM");
    writer.line("END PROGRAM\nSUB WORK (A%, B%, T$)");
    writer.is_in_sub = true;
    writer.line("T$ = 'in' + T$");
    writer.unit("EXIT SUB");
    writer.text + "END SUB\n"
}
