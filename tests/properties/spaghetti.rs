//! Random line-numbered programs, whose jumps are short enough for loops, IFs and functions to be recovered.

use std::ops::Range;

use fastrand::Rng;

const SUBROUTINES: usize = 5;
const SUBROUTINE_LINES: usize = 8;
const FUEL: &str = "fuel% = fuel% + 1: IF fuel% > 200 THEN END";

const STATEMENTS: &[&str] = &[
    "PRINT #; a%; b%",
    "PRINT #; s$; t$",
    "PRINT #",
    "REM line #",
    "a% = (a% * 7 + #) MOD 50",
    "b% = b% + a% MOD 3 + 1",
    "c& = (c& AND 255) * 3 + LEN(s$) - 1",
    "v#% = a% + 1: PRINT v#%",
    "w#% = w#% + 1: PRINT w#%",
    "s$ = LEFT$(s$ + STR$(a%), 9)",
    "t$ = MID$(s$, 2)",
    "u#$ = MID$(s$, 2): PRINT u#$; LEN(u#$)",
    "u#$ = RTRIM$(t$): t$ = \"x\": PRINT u#$",
    "PRINT Twice%(a% AND 7); Joined$(s$)",
    "Bump b%",
    "IF RND < .1 THEN PRINT list%(a% \\ 4)",
    "IF RND < .05 THEN ERROR 99",
];
const CONDITIONS: &[&str] =
    &["RND < .4", "RND < .6", "a% > b% AND RND < .5", "a% < 9 OR b% > 20", "list%(a% \\ 4) = 0", "(a% AND 1) = 0"];
const RANGES: &[&str] = &[
    "1 TO 3",
    "1 TO a% MOD 4",
    "b% AND 3 TO 0 STEP -1",
    "1 TO 6 STEP 2",
    "7 TO LEN(t$) STEP -3",
    "32766 TO 32767",
    "a% TO b%",
    "3 TO 1",
];
const PROCEDURES: &str = "\
FUNCTION Twice% (n%): Twice% = (n% AND 63) * 2: END FUNCTION
FUNCTION Joined$ (text$): first$ = LEFT$(text$, 1): Joined$ = first$ + text$: END FUNCTION
SUB Bump (n%): n% = (n% AND 31) + 1: END SUB";

struct Generator {
    rng: Rng,
    text: String,
    /// The lines of the main program, or of the subroutine being written.
    own: Range<usize>,
    first_subroutine: usize,
}

/// Every other one has a handler.
pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let lines = rng.usize(10..50);
    sized(seed, lines)
}

/// With so many lines in its main program.
pub fn sized(seed: u64, lines: usize) -> String {
    let text = if seed % 2 == 1 { "ON ERROR GOTO Handler\n" } else { "" }.into();
    let mut generator = Generator { rng: Rng::with_seed(seed), text, own: 1..lines + 1, first_subroutine: lines + 1 };
    generator.routine("PRINT a%; b%; c&; s$: END");
    for index in 0..SUBROUTINES {
        let start = generator.subroutine(index);
        generator.own = start..start + SUBROUTINE_LINES;
        let falls_through = index + 1 < SUBROUTINES && generator.rng.u8(..6) == 0;
        generator.routine(if falls_through { "REM goes on" } else { "RETURN" });
    }
    let handler = format!("Handler: PRINT \"handler\"; ERR; ERL: {FUEL}\nIF RND < .3 THEN RESUME ELSE RESUME NEXT\n");
    generator.text + if seed % 2 == 1 { &handler } else { "" } + PROCEDURES
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn subroutine(&self, index: usize) -> usize {
        self.first_subroutine + index * SUBROUTINE_LINES
    }

    fn routine(&mut self, last: &str) {
        let mut open_loops = Vec::new();
        for line in self.own.clone() {
            let mut text = match self.rng.u8(..12) {
                _ if line + 1 == self.own.end => "NEXT: ".repeat(open_loops.len()) + last,
                0 if open_loops.len() < 2 => {
                    let counter = if self.rng.bool() { format!("i{}%", open_loops.len()) } else { format!("j{line}%") };
                    let text = format!("FOR {counter} = {}: {FUEL}: PRINT {counter}", self.pick(RANGES));
                    open_loops.push(counter);
                    text
                }
                1..4 if let Some(counter) = open_loops.pop() => format!("PRINT {counter} \\ 2 + 1: NEXT"),
                1..7 => self.jump(line),
                7 if self.text.starts_with("ON ERROR") => "IF RND < .6 THEN PRINT list%(a% - 2)".into(),
                _ => self.pick(STATEMENTS).into(),
            };
            text = text.replace('#', &line.to_string());
            self.text += &format!("{line} {text}\n");
        }
    }

    /// One that comes later, so that few are recursive.
    fn callee(&mut self, line: usize) -> usize {
        let later = (0..SUBROUTINES).find(|&index| self.subroutine(index) > line).unwrap_or(SUBROUTINES - 1);
        let index = self.rng.usize(later..SUBROUTINES);
        self.subroutine(index) + if self.rng.u8(..8) == 0 { SUBROUTINE_LINES - 2 } else { 0 }
    }

    fn jump(&mut self, line: usize) -> String {
        let [ahead, other] = [(); 2].map(|()| (line + self.rng.usize(1..6)).min(self.own.end - 1));
        let behind = line.saturating_sub(self.rng.usize(..5)).max(self.own.start);
        let (condition, callee, second) = (self.pick(CONDITIONS), self.callee(line), self.callee(line));
        let may_call = callee >= self.own.end && second >= self.own.end;
        match self.rng.u8(..40) {
            0..4 => format!("GOTO {ahead}"),
            4..9 => format!("{FUEL}\nIF {condition} THEN {behind}"),
            9..11 => format!("{FUEL}\nIF {condition} THEN {ahead}\nGOTO {behind}"),
            11..14 => format!("IF {condition} THEN PRINT #: GOTO {ahead}"),
            14 | 15 => format!("IF {condition} THEN {ahead} ELSE {other}"),
            16 => format!("ON a% MOD 3 GOTO {ahead}, {other}"),
            17..23 if may_call => format!("GOSUB {callee}"),
            23..26 if may_call => format!("IF {condition} THEN GOSUB {callee}"),
            26 | 27 if may_call => format!("ON b% MOD 3 GOSUB {callee}, {second}"),
            28 if line >= self.first_subroutine => format!("{FUEL}\nIF {condition} THEN {callee}"),
            29 | 30 if line >= self.first_subroutine => format!("IF {condition} THEN RETURN"),
            _ => format!("IF {condition} THEN {ahead}"),
        }
    }
}
