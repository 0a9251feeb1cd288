//! Random PowerBASIC programs with traps, TRY blocks, jumps, aliases and pointers. Each one ends.

use crate::grammar::{Grammar, Rule};

const RULES: &[Rule] = &[
    ("fuel", &["INCR fuel : IF fuel > 150 THEN END"], &[]),
    ("variable", &["a", "b", "g", "p", "q", "r.n", "@pointer", "cells({subscript})", "list({subscript})"], &[]),
    ("subscript", &["0", "1", "a", "b AND 1", "g"], &[]),
    ("string", &["s", "u", "h", "texts({subscript})"], &[]),
    ("operator", &["+", "+", "-", "*", "<", "=", "AND", "OR", "XOR"], &[]),
    (
        "number",
        &["0", "1", "2", "70000", "x", "m", "{variable}", "{variable}", "{variable}"],
        &[
            "({number} {operator} {number})",
            "({number} {operator} {number})",
            "({number} MOD 3)",
            "ERR",
            "LEN({text})",
            "LOF(1)",
            "({text} < {text})",
            "IIF({number}, {number}, {number})",
            "F{earlier}({variable}, {number}, {string}, cells())",
            "F{earlier}({variable}, {variable}, {string}, list())",
        ],
    ),
    (
        "text",
        &["\"a\"", "\"\"", "r.f", "{string}"],
        &["LEFT$({text} + {text}, 9)", "STR$({number})", "MID$({text}, {number}, 2)"],
    ),
    ("trap", &["ON ERROR GOTO H{own}", "ON ERROR GOTO H{own}", "ON ERROR GOTO H{own}", "ON ERROR GOTO 0"], &[]),
    (
        "jump",
        &["GOTO {label}", "GOSUB Show", "ON a GOTO {label}, {label}", "ON b GOSUB Show, Count", "GOSUB Count"],
        &[],
    ),
    (
        "simple",
        &[
            "{variable} = {number 2}",
            "{variable} += {number 1}",
            "x = {number 1} / 4 : m = {number 1}",
            "{string} = {text 2}",
            "r.f = {text 1}",
            "SWAP {variable}, {variable}",
            "PRINT {number 2}; {text 1}",
            "PRINT {number 1}; ERRCLEAR",
            "ERROR 151",
            "{variable} = cells({number 0} + 3)",
            "PRINT #1, {text 1}",
            "IF {number 1} THEN {jump}",
            "{trap}",
        ],
        &[],
    ),
    (
        "statement",
        &["{simple}", "{simple}", "{simple}", "{place}"],
        &[
            "IF {number 2} THEN\n{block}\nEND IF",
            "IF {number 1} THEN\n{block}\nELSEIF {number 1} THEN\n{block}\nELSE\n{block}\nEND IF",
            "FOR a = 1 TO ({number 1}) AND 3\n{fuel}\n{block}\nIF {number 1} THEN ITERATE FOR\n{simple}\nNEXT",
            "DO WHILE {number 1}\n{fuel}\n{block}\nIF {number 1} THEN EXIT DO\nLOOP",
            "DO\n{fuel}\n{block}\nLOOP UNTIL {number 1}",
            "SELECT CASE {number 1}\nCASE 0, 2 TO 3\n{block}\nCASE > {number 0}\n{block}\nCASE ELSE\n{block}\nEND SELECT",
            "TRY\n{guarded}\n{guarded}\nCATCH\nPRINT \"handler\"; ERR\n{guarded}\nFINALLY\n{guarded}\nEND TRY",
        ],
    ),
    (
        "guarded",
        &["{variable} = {number 2}", "PRINT {number 2}", "ERROR 152", "IF {number 1} THEN EXIT TRY", "GOSUB Show"],
        &["FOR b = 1 TO 2\n{fuel}\n{guarded}\nNEXT", "TRY\n{guarded}\nCATCH\n{guarded}\nEND TRY"],
    ),
    ("block", &["{statement}"], &["{statement}\n{statement}", "{statement}\n{statement}\n{statement}"]),
    ("way_back", &["RESUME", "RESUME NEXT", "RESUME {label}", "EXIT FUNCTION"], &[]),
    ("pointed_at", &["a", "g", "cells(1)"], &[]),
    (
        "body",
        &["LOCAL a, b AS LONG, x AS DOUBLE, m AS CUR, u AS STRING, r AS Row, pointer AS LONG PTR
pointer = VARPTR({pointed_at})
{trap}\n{simple}\n{block 2}\n{statement 1}\n{rest}
GOSUB Show
FUNCTION = {variable} AND 3
EXIT FUNCTION
Show:\nPRINT a; b; g; p; h + s\nRETURN
Count:\nINCR {variable}\nRETURN
H{own}:\nPRINT \"handler\"; ERR; ERL$\n{fuel}
a = 1 : IF fuel MOD 4 = 0 THEN {way_back}
RESUME NEXT
END FUNCTION"],
        &[],
    ),
];

const HEAD: &str = "#COMPILE EXE\n#DIM ALL\n#DEBUG ERROR ON
TYPE Row\nn AS LONG\nf AS STRING * 3\nEND TYPE
GLOBAL fuel, g, cells() AS LONG
GLOBAL h, texts() AS STRING";

const FUNCTION: &str = "FUNCTION F{own}(p AS LONG, BYVAL q AS LONG, s AS STRING, list() AS LONG) AS LONG\n{body}";

const MAIN: &str = "FUNCTION PBMAIN() AS LONG
LOCAL p, q AS LONG, s AS STRING
DIM cells(2) AS GLOBAL LONG, texts(2) AS GLOBAL STRING, list(1) AS LONG
PRINT F0(g, 1, h, cells())
PRINT F1(cells(1), 0, s, list())
{body}";

pub fn program(seed: u64) -> String {
    let mut grammar = Grammar::new(seed, RULES);
    let parts = [(0, HEAD), (0, FUNCTION), (1, FUNCTION), (2, MAIN)];
    parts.map(|(at, text)| grammar.routine(at, text)).concat()
}
