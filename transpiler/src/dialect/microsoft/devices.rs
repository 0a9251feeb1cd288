//! The built-ins for the screen, graphics, sound, memory and ISAM. `forms` gives them the shape of calls.

use super::forms::{EVENT, SHAPE, SPOT, SWITCH};
use crate::dialect::builtin::Gives::{A, Nothing};
use crate::dialect::builtin::Parameter::{Channel, Maybe, To};
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter, row};
use crate::ir::Type::{Bool, F32, F64, I16, I32, Str};
use crate::ir::{Feature, Intrinsic, function, runtime};

const INT: Parameter = To(I16);
const LONG: Parameter = To(I32);
const REAL: Parameter = To(F32);
const TEXT: Parameter = To(Str);
const POINT: Parameter = To(SPOT);
const COLOUR: Parameter = Maybe(I16);

pub const fn screen(name: &'static str) -> Intrinsic {
    runtime(name).raising().needing(Feature::Screen)
}

pub const fn graphics(name: &'static str) -> Intrinsic {
    runtime(name).raising().needing(Feature::Window)
}

pub const fn sound(name: &'static str) -> Intrinsic {
    runtime(name).raising().needing(Feature::Sound)
}

pub const fn memory(name: &'static str) -> Intrinsic {
    runtime(name).raising().needing(Feature::Memory)
}

pub const fn isam(name: &'static str) -> Intrinsic {
    runtime(name).raising().needing(Feature::Keyed)
}

const fn checked(name: &'static str, arguments: &'static str, gives: Gives) -> Builtin {
    Builtin { name, parameters: &[], gives, does: Does::Checked(arguments) }
}

pub const SCREEN: &[Builtin] = &[
    row("SCREEN", &[Maybe(I16); 4], Nothing, graphics("screen")),
    row("SCREEN", &[INT, INT, Maybe(I16)], A(I16), screen("screen_cell")),
    row("VIEW PRINT", &[], Nothing, screen("view_print_all")),
    row("VIEW PRINT", &[INT, INT], Nothing, screen("view_print")),
    row("PCOPY", &[INT, INT], Nothing, screen("pcopy")),
    row("PALETTE", &[], Nothing, screen("reset_palette")),
    row("PALETTE", &[INT, LONG], Nothing, screen("palette")),
    checked("PALETTE USING", "array", Nothing),
    row("KEY", &[INT, TEXT], Nothing, screen("define_key")),
    row("KEY ON", &[], Nothing, screen("show_keys")),
    row("KEY OFF", &[], Nothing, screen("hide_keys")),
    row("KEY LIST", &[], Nothing, screen("list_keys")),
    row("KEY()", &[To(EVENT), INT, To(SWITCH)], Nothing, screen("switch_event")),
    row("STRIG()", &[To(EVENT), INT, To(SWITCH)], Nothing, runtime("switch_event").raising()),
    row("COM()", &[To(EVENT), INT, To(SWITCH)], Nothing, runtime("switch_event").raising()),
    row("PEN", &[INT], A(I16), screen("pen")),
    row("STICK", &[INT], A(I16), screen("stick")),
    row("STRIG", &[INT], A(I16), screen("strig")),
];

pub const GRAPHICS: &[Builtin] = &[
    row("PSET", &[POINT, COLOUR], Nothing, graphics("pset")),
    row("PRESET", &[POINT, COLOUR], Nothing, graphics("preset")),
    row("LINE ()", &[Maybe(SPOT), POINT, COLOUR, Maybe(SHAPE), Maybe(I16)], Nothing, graphics("draw_line")),
    row("CIRCLE", &[POINT, REAL, COLOUR, Maybe(F32), Maybe(F32), Maybe(F32)], Nothing, graphics("circle")),
    row("PAINT", &[POINT, COLOUR, COLOUR], Nothing, graphics("paint")),
    row("PAINT", &[POINT, TEXT, COLOUR, Maybe(Str)], Nothing, graphics("paint_tiles")),
    row("DRAW", &[TEXT], Nothing, graphics("draw")),
    checked("GET ()", "point, point, array", Nothing),
    checked("PUT ()", "point, array, [PSET, PRESET, AND, OR or XOR]", Nothing),
    row("POINT", &[INT], A(F32), graphics("last_point")),
    row("POINT", &[REAL, REAL], A(I16), graphics("point")),
    row("PMAP", &[REAL, INT], A(F32), graphics("pmap")),
    row("VIEW", &[], Nothing, graphics("view_all")),
    row("VIEW", &[POINT, POINT, COLOUR, COLOUR], Nothing, graphics("view")),
    row("VIEW SCREEN", &[POINT, POINT, COLOUR, COLOUR], Nothing, graphics("view_screen")),
    row("WINDOW", &[], Nothing, graphics("window_off")),
    row("WINDOW", &[POINT, POINT], Nothing, graphics("window")),
    row("WINDOW SCREEN", &[POINT, POINT], Nothing, graphics("window_screen")),
];

pub const SOUND: &[Builtin] = &[
    row("BEEP", &[], Nothing, sound("sound_beep")),
    row("SOUND", &[INT, REAL], Nothing, sound("sound")),
    row("PLAY", &[TEXT], Nothing, sound("play")),
    row("PLAY", &[To(F64)], A(I16), runtime("notes_waiting").needing(Feature::Sound)),
];

pub const MEMORY: &[Builtin] = &[
    row("DEF SEG", &[Maybe(I32)], Nothing, memory("def_seg")),
    row("PEEK", &[LONG], A(I16), memory("peek")),
    row("POKE", &[LONG, INT], Nothing, memory("poke")),
    row("BLOAD", &[TEXT, Maybe(I32)], Nothing, memory("bload")),
    row("BSAVE", &[TEXT, LONG, LONG], Nothing, memory("bsave")),
    row("INP", &[LONG], A(I16), memory("inp")),
    row("OUT", &[LONG, INT], Nothing, memory("out")),
    row("WAIT", &[LONG, INT, Maybe(I16)], Nothing, memory("wait_for_port")),
    checked("VARPTR", "variable", A(I16)),
    checked("VARSEG", "variable", A(I16)),
    checked("VARPTR$", "variable", A(Str)),
    checked("SADD", "STRING variable", A(I16)),
    row("SETMEM", &[LONG], A(I32), runtime("setmem")),
];

pub const DOS: &[Builtin] = &[
    row("SHELL", &[Maybe(Str)], Nothing, runtime("shell").raising().needing(Feature::Shell)),
    checked("CHAIN", "STRING", Nothing),
    checked("RUN", "[STRING or line]", Nothing),
    row("IOCTL", &[Channel, Maybe(Str)], Nothing, runtime("ioctl").raising()),
    row("IOCTL$", &[Channel, Maybe(Str)], A(Str), runtime("ioctl").raising()),
];

pub const PDS_DEVICES: &[Builtin] = &[
    checked("SSEG", "STRING variable", A(I16)),
    checked("SSEGADD", "STRING variable", A(I32)),
    checked("OPEN FOR ISAM", "STRING, type, STRING, #file", Nothing),
    row("DELETETABLE", &[TEXT, TEXT], Nothing, isam("delete_table")),
    checked("CREATEINDEX", "#file, STRING, INTEGER, STRING, ...", Nothing),
    row("DELETEINDEX", &[Channel, TEXT], Nothing, isam("delete_index")),
    row("SETINDEX", &[Channel, Maybe(Str)], Nothing, isam("set_index")),
    row("GETINDEX$", &[Channel], A(Str), isam("get_index")),
    checked("INSERT", "#file, record", Nothing),
    checked("RETRIEVE", "#file, record", Nothing),
    checked("UPDATE", "#file, record", Nothing),
    row("DELETE", &[Channel], Nothing, isam("delete_row")),
    row("MOVEFIRST", &[Channel], Nothing, isam("move_first")),
    row("MOVELAST", &[Channel], Nothing, isam("move_last")),
    row("MOVENEXT", &[Channel], Nothing, isam("move_next")),
    row("MOVEPREVIOUS", &[Channel], Nothing, isam("move_previous")),
    checked("SEEKEQ", "#file, value, ...", Nothing),
    checked("SEEKGE", "#file, value, ...", Nothing),
    checked("SEEKGT", "#file, value, ...", Nothing),
    row("BOF", &[Channel], A(Bool), isam("bof")),
    row("TEXTCOMP", &[TEXT, TEXT], A(I16), function("textcomp").needing(Feature::Keyed)),
    row("BEGINTRANS", &[], Nothing, isam("begin_transaction")),
    row("COMMITTRANS", &[], Nothing, isam("commit_transaction")),
    row("CHECKPOINT", &[], Nothing, isam("checkpoint")),
    row("SAVEPOINT", &[], A(I16), isam("savepoint")),
    row("ROLLBACK", &[Maybe(I16)], Nothing, isam("rollback")),
    row("ROLLBACK ALL", &[], Nothing, isam("rollback_all")),
];
