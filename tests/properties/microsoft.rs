//! Random QuickBASIC and PDS programs that always end, full of errors, handlers, jumps and aliases.

use fastrand::Rng;

const NUMBERS: [&str; 14] =
    ["a%", "b%", "c&", "x!", "y#", "m@", "g%", "p%", "q%", "r.n", "r.t(1)", "ints%(1)", "rows(2).n", "K"];
const PROCEDURES: usize = 2;
const LABELS: usize = 3;

const DECLARATIONS: &str = "\
TYPE Row
n AS INTEGER
f AS STRING * 3
t(1) AS INTEGER
END TYPE
CONST K = 3, T$ = \"tt\"
DIM SHARED fuel%, g%, h$, ints%(2), texts$(2), rows(2) AS Row";

struct Generator {
    rng: Rng,
    lines: Vec<String>,
    /// Each may call only those before it. The module's code comes last.
    routine: usize,
    /// Of this routine's labels.
    placed: usize,
    has_local_handlers: bool,
}

pub fn pds(seed: u64) -> String {
    program(seed, true)
}

/// QuickBASIC has no CURRENCY, and no arrays in a TYPE.
pub fn qb45(seed: u64) -> String {
    let program = program(seed, false).replace("t(1) AS INTEGER\n", "");
    program.replace("m@", "m#").replace("r.t(", "ints%(").replace("rows(1).t(", "ints%(")
}

fn program(seed: u64, has_local_handlers: bool) -> String {
    let (rng, lines) = (Rng::with_seed(seed), vec![DECLARATIONS.into()]);
    let mut generator = Generator { rng, lines, routine: 0, placed: 0, has_local_handlers };
    for routine in [PROCEDURES].into_iter().chain(0..PROCEDURES) {
        (generator.routine, generator.placed) = (routine, 0);
        generator.routine();
    }
    generator.lines.join("\n")
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].into()
    }

    fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Goes before whatever could repeat for ever.
    fn burn_fuel(&mut self) {
        self.say("fuel% = fuel% + 1: IF fuel% > 150 THEN END");
    }

    fn label(&mut self) -> String {
        format!("{}", 100 * (self.routine + 1) + self.rng.usize(..LABELS))
    }

    fn place_label(&mut self) {
        self.say(format!("{}", 100 * (self.routine + 1) + self.placed));
        self.placed += 1;
        self.burn_fuel();
    }

    fn routine(&mut self) {
        let is_module = self.routine == PROCEDURES;
        if !is_module {
            let storage = self.pick(&["", "", "STATIC"]);
            self.say(format!("FUNCTION F{}% (p%, q%, s$, list%()) {storage}", self.routine));
        }
        self.say("DIM r AS Row");
        let (scope, leave) = if is_module { ("", "END") } else { ("LOCAL", "EXIT FUNCTION") };
        let (handler, has_handler) = (format!("H{}", self.routine), is_module || self.has_local_handlers);
        match self.rng.u8(if is_module { 0..7 } else { 0..12 }) {
            0 if self.has_local_handlers => self.say(format!("ON {scope} ERROR RESUME NEXT")),
            0..6 if has_handler => self.say(format!("ON {scope} ERROR GOTO {handler}")),
            _ => {}
        }
        self.block(if is_module { 8 } else { 3 }, 1 + usize::from(is_module));
        while self.placed < LABELS {
            self.place_label();
        }
        self.say(format!("PRINT a%; b%; g%; p%; h$; s$; ints%(1); r.n: {leave}"));
        if has_handler {
            self.handler(&handler, leave);
        }
        if !is_module {
            self.say("END FUNCTION");
        }
    }

    fn handler(&mut self, name: &str, leave: &str) {
        self.say(format!("{name}: PRINT \"handler\"; ERR; ERL"));
        self.burn_fuel();
        self.say("b% = b% + 1");
        let (label, ending) =
            (self.label(), self.pick(&["RESUME NEXT", "RESUME NEXT", "RESUME NEXT", "ERROR ERR", leave]));
        let sometimes = self.pick(&["RESUME", "RESUME NEXT", &format!("RESUME {label}")]);
        self.say(format!("IF fuel% MOD 4 = 0 THEN {sometimes}\n{ending}"));
    }

    fn block(&mut self, length: usize, depth: usize) {
        for _ in 0..self.rng.usize(1..=length) {
            match self.rng.u8(..20) {
                0..6 if depth > 0 => self.compound(depth - 1),
                6 if self.placed < LABELS => self.place_label(),
                7 => {
                    let (condition, label, other) = (self.number(1), self.label(), self.label());
                    let jump = self.pick(&["GOTO $1", "GOSUB $1", "RETURN", "ON a% GOTO $1, $2", "ON b% GOSUB $1, $2"]);
                    self.say(format!("IF {condition} THEN {}", jump.replace("$1", &label).replace("$2", &other)));
                }
                _ => {
                    let statement = self.simple();
                    self.say(statement);
                }
            }
        }
    }

    fn compound(&mut self, depth: usize) {
        let (first, second, text) = (self.number(2), self.number(1), self.text(1));
        let counter = self.pick(&["a%", "c&", "x!", "m@", "p%"]);
        let lines = match self.rng.u8(..8) {
            0 => format!("IF {first} THEN|END IF"),
            1 => format!("IF {first} THEN|ELSEIF {second} THEN|ELSE|END IF"),
            2 => format!("FOR {counter} = {second} TO {first}|NEXT"),
            3 => format!("FOR {counter} = 2 TO 1 STEP {second}|IF {first} THEN EXIT FOR|NEXT"),
            4 => format!("DO WHILE {first}|IF {second} THEN EXIT DO|LOOP"),
            5 => format!("DO|LOOP UNTIL {first}"),
            6 => format!("SELECT CASE {}\nCASE 0, 2 TO 3|CASE 1|CASE ELSE|END SELECT", self.integer()),
            _ => format!("SELECT CASE {text}\nCASE \"\"|CASE IS > {}, \"a\"|END SELECT", self.text(1)),
        };
        let repeats = lines.contains("NEXT") || lines.contains("LOOP");
        for (index, line) in lines.split('|').enumerate() {
            if index > 0 {
                if repeats && index == 1 {
                    self.burn_fuel();
                }
                self.block(2, depth);
            }
            self.say(line);
        }
    }

    fn simple(&mut self) -> String {
        match self.rng.u8(..14) {
            0..3 => format!("{} = {}", self.integer(), self.number(2)),
            3 => format!("{} = {}", self.pick(&["c&", "x!", "y#", "m@"]), self.number(3)),
            4 | 5 => format!("{} = {}", self.string(), self.text(2)),
            6 => format!("SWAP {}, {}", self.integer(), self.integer()),
            7 => format!("SWAP {}, {}", self.string(), self.string()),
            8 => format!("MID$({}, {}) = {}", self.string(), self.number(1), self.text(1)),
            9 => self.pick(&["ERROR 99", "r = rows(a%)", "rows(b% AND 1) = r", "ERASE ints%", "LSET r = rows(1)"]),
            10 => format!("PRINT USING \"##.# &\"; {}; {}", self.number(2), self.text(1)),
            _ => format!("PRINT {}; {}", self.number(2), self.text(2)),
        }
    }

    fn subscript(&mut self) -> String {
        if self.rng.u8(..4) == 0 { self.number(1) } else { self.pick(&["0", "1", "a%", "b% AND 1", "g%"]) }
    }

    fn integer(&mut self) -> String {
        let place =
            self.pick(&["a%", "b%", "g%", "p%", "q%", "r.n", "ints%(_)", "rows(_).n", "r.t(_)", "rows(1).t(_)"]);
        if place.contains('_') { place.replace('_', &self.subscript()) } else { place }
    }

    fn string(&mut self) -> String {
        let place = self.pick(&["s$", "u$", "h$", "r.f", "texts$(_)", "rows(_).f"]);
        if place.contains('_') { place.replace('_', &self.subscript()) } else { place }
    }

    fn call(&mut self, depth: usize) -> String {
        let first = self.integer();
        let second = if self.rng.bool() { self.integer() } else { format!("({})", self.number(depth)) };
        let text = if self.rng.bool() { self.string() } else { self.text(depth) };
        let list = if self.routine < PROCEDURES && self.rng.bool() { "list%" } else { "ints%" };
        format!("F{}%({first}, {second}, {text}, {list}())", self.rng.usize(..self.routine))
    }

    fn number(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.rng.bool() {
                self.pick(&NUMBERS)
            } else {
                self.pick(&["0", "1", "2", "32767", ".5", "70000", "1E38"])
            };
        };
        match self.rng.u8(..12) {
            0 | 1 if self.routine > 0 => self.call(depth),
            2 => self.integer(),
            3 => format!("{}({})", self.pick(&["ABS", "INT", "SGN", "SQR", "CINT", "-", "RND"]), self.number(depth)),
            4 => format!("{}({})", self.pick(&["LEN", "ASC", "VAL"]), self.text(depth)),
            5 => format!("({} {} {})", self.text(depth), self.pick(&["=", "<", "<>"]), self.text(depth)),
            _ => {
                let operator =
                    self.pick(&["+", "+", "-", "*", "/", "\\", "MOD", "^", "<", "=", "AND", "OR", "XOR", "AND NOT"]);
                format!("({} {operator} {})", self.number(depth), self.number(depth))
            }
        }
    }

    fn text(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.pick(&["s$", "u$", "h$", "r.f", "T$", "\"a\"", "\"\""]);
        };
        match self.rng.u8(..6) {
            0 => self.string(),
            1 => format!("LEFT$({}, {})", self.text(depth), self.number(depth)),
            2 => format!("STR$({})", self.number(depth)),
            3 => format!("{}({})", self.pick(&["UCASE$", "RTRIM$", ""]), self.text(depth)),
            _ => format!("{} + {}", self.text(depth), self.text(depth)),
        }
    }
}
