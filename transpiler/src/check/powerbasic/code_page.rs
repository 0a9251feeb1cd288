//! What the bytes of the program's narrow strings stand for.

use basic_rt::CodePage;

use super::Checker;
use crate::ir::{self, Expr, ExprKind, Intrinsic, Type, function, method};

/// Methods of the code page, which is put before their operand once the program is whole.
pub const WIDEN: Intrinsic = method("widen");
pub const NARROW: Intrinsic = method("narrow");

impl Checker<'_> {
    pub(super) fn code_page(&self) -> CodePage {
        if self.settings.has_windows_text { CodePage::Windows1252 } else { CodePage::Cp437 }
    }

    /// It is wide if the code page cannot hold it.
    pub(super) fn text_literal(&self, text: &str) -> Expr {
        let wide = || Expr::intrinsic(Type::WideStr, function("WStr::of"), [Expr::remark(text)]);
        self.code_page().encode_exactly(text).map_or_else(wide, Expr::text)
    }

    pub(super) fn code_page_symbol(&self) -> Expr {
        Expr::symbol(format!("CodePage::{}", self.rules.target.code_page))
    }

    pub(super) fn name_code_page(&mut self) {
        let page = self.code_page_symbol();
        let mut name = |expr: &mut Expr| {
            if let ExprKind::Intrinsic(WIDEN | NARROW, operands) = &mut expr.kind {
                operands.insert(0, page.clone());
            }
        };
        for routine in &mut self.program.routines {
            ir::walk_mut(&mut routine.body, &mut |stmt| {
                stmt.exprs_mut().into_iter().for_each(|expr| expr.walk_mut(&mut name))
            });
        }
    }
}
