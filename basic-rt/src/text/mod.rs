//! Strings, which in BASIC are bytes.

pub mod code_page;
pub mod edit;
pub mod field;
pub mod functions;
pub mod items;
pub mod string;
