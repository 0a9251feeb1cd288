//! Random Business Rules! programs with clauses, conditions, and jumps that leave a DEF. Each one ends.

use crate::grammar::{Grammar, Rule};

const RULES: &[Rule] = &[
    ("fuel", &["fuel+=1 : if fuel>150 then stop"], &[]),
    ("variable", &["a", "b", "g", "p", "q", "cells(1)", "cells({subscript})", "list({subscript})"], &[]),
    ("subscript", &["1", "2", "a", "b+1", "g"], &[]),
    ("string", &["s$", "u$", "h$", "texts$({subscript})"], &[]),
    ("operator", &["+", "+", "-", "*", "/", "/", "<", "==", " and ", " or "], &[]),
    (
        "number",
        &["0", "1", "2", ".5", "{variable}", "{variable}"],
        &[
            "({number}{operator}{number})",
            "({number}{operator}{number})",
            "mod({number},{number})",
            "sqr({number})",
            "val({text})",
            "len({text})",
            "({text}<{text})",
            "({variable}:={number})",
            "fnF{earlier}({variable},{number},{string},mat cells)",
            "fnF{earlier}({variable},{number},{string},mat list,{number})",
            "fnShare({number})",
        ],
    ),
    ("text", &["'a'", "''", "'12'", "{string}"], &["{text}&{text}", "str$({number})", "{string}({number}:2)"]),
    ("condition", &["conv", "soflow", "zdiv", "error", "error"], &[]),
    ("handler", &["H{own}", "H{own}", "H2"], &[]),
    ("clause", &["", "", "", " {condition} {handler}", " {condition} {label}", " error ignore", " exit Exits"], &[]),
    ("response", &["goto H2", "goto H2", "gosub G2", "gosub G2", "ignore", "system"], &[]),
    (
        "jump",
        &[
            "goto {label}",
            "gosub {label}",
            "gosub Show",
            "return",
            "goto L2x1",
            "on {number 1} goto {label},{label}{clause}",
            "on {variable} gosub {label},Show none {label}",
        ],
        &[],
    ),
    (
        "simple",
        &[
            "{variable}={number 2}{clause}",
            "{variable}+={number 1}{clause}",
            "{variable}={variable}={number 1}",
            "{string}={text 2}{clause}",
            "{string}({number 0}:{number 0})={text 1}{clause}",
            "print {number 2};{text 1}{clause}",
            "print using 'form n 4.1,c 3': {number 1},{text 1}{clause}",
            "read {variable},{string}{clause}",
            "mat cells({number 0}+2){clause}",
            "on {condition} {response}",
        ],
        &[],
    ),
    (
        "statement",
        &["{simple}", "{simple}", "{simple} : {simple}", "{place}", "if {number 1} then {jump}"],
        &[
            "if {number 2} then\n{block}\nend if",
            "if {number 1} then\n{block}\nelse if {number 1} then\n{block}\nelse\n{block}\nend if",
            "for i{own}={number 1} to {number 1}{clause}\n{fuel}\n{block}\nnext i{own}",
            "for a=2 to 1 step {number 1}\n{fuel}\n{block}\nnext a",
            "do while {number 1}\n{fuel}\n{block}\nif {number 1} then exit do\nloop",
            "do\n{fuel}\n{block}\nloop until {number 1}",
        ],
    ),
    ("block", &["{statement}"], &["{statement}\n{statement}", "{statement}\n{statement}\n{statement}"]),
    ("way_back", &["retry", "continue", "goto {label}"], &[]),
    ("handling", &["print 'handler';err;line\n{fuel}\nb+=1 : if mod(fuel,4)=0 then {way_back}"], &[]),
];

const MAIN: &str = "dim cells(3),list(2),texts$(2)*3,s$*4,u$*6
data 1,a,x,12,2,toolong
on error goto H2
on {condition} {response}
{variable}=fnShare({variable}){clause}\n{block 3}\n{statement 2}\n{rest}
gosub Show : stop
Show: print a;b;g;p;s$;h$;sum(cells) : return
H2: {handling}
continue
G2: print 'handler';err\n{fuel}
a+=1 : b+=1 : s$='' : if mod(fuel,3) then return else continue
Exits: exit conv H2, zdiv {label}
def fnShare(n)=6/n";

const FUNCTION: &str = "def fnF{own}(&p,q,&s$,mat list;b,___,i{own},u$*2)
{block 2}\n{rest}
fnF{own}={number 1} : goto End{own}
H{own}: {handling}
continue
End{own}: fnend";

pub fn program(seed: u64) -> String {
    let mut grammar = Grammar::new(seed, RULES);
    [(2, MAIN), (0, FUNCTION), (1, FUNCTION)].map(|(at, text)| grammar.routine(at, text)).concat()
}
