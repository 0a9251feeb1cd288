//! The device statements that no table row can describe, and what a program with a screen needs besides.

use super::paths::WholeArray;
use super::{Checked, Checker};
use crate::ast::{self, Argument, Name, Path};
use crate::diagnostic::Problem;
use crate::dialect::microsoft::devices::{graphics, screen};
use crate::dialect::microsoft::forms::{Piece, SPOT, VERB};
use crate::ir::{
    Access, Action, Expr, ExprKind, Feature, Group, Intrinsic, ModuleId, Place, Selector, Site, Skip, Stmt, StmtKind,
    Type, function, runtime, walk, walk_mut,
};
use crate::lower;

const IDLE_PASS: Intrinsic = runtime("idle_pass").stopping();

/// SCREEN 0 needs no graphics.
pub fn lightest(intrinsic: Intrinsic, operands: &[Expr]) -> Intrinsic {
    let is_text = |mode: &Expr| match &mode.kind {
        ExprKind::Group(_, number) => number[0].known_integer() == Some(0),
        _ => true,
    };
    if intrinsic == graphics("screen") && is_text(&operands[0]) { screen("screen") } else { intrinsic }
}

/// Subscripts as the devices take them.
pub fn subscript_list(subscripts: Vec<Expr>) -> Expr {
    Expr::group(Group::Slice, subscripts.into_iter().map(|subscript| lower::convert(subscript, Type::I16)).collect())
}

fn is_idle_pass(stmt: &Stmt) -> bool {
    matches!(stmt.actions(), [Action::Evaluate(Expr { kind: ExprKind::Intrinsic(IDLE_PASS, _), .. })])
}

impl Checker<'_> {
    /// An argument of a built-in: a number, a string, a point or a fixed word.
    pub(super) fn operand(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let Some(Path { head, .. }) = expr.path() else { return self.scalar(expr) };
        match (Piece::of(&head.name), head.arguments.as_deref()) {
            (None, _) => self.scalar(expr),
            (Some(Piece::Word(ty, variant)), _) => Ok(Expr { ty, ..Expr::symbol(variant) }),
            (Some(Piece::Point(maker)), Some([x, y])) => {
                let (x, y) = (self.argument_as(x, Type::F32), self.argument_as(y, Type::F32));
                Ok(Expr::intrinsic(SPOT, function(maker), [x?, y?]))
            }
            (Some(Piece::Point(_)), _) => self.fail(Problem::syntax(expr.span, "a point has two coordinates")),
        }
    }

    fn operand_as(&mut self, argument: &Argument, ty: Type) -> Checked<Expr> {
        let expr = self.plain_argument(argument)?;
        let value = self.operand(expr)?;
        self.require_like(ty, value.ty, expr.span).map(|()| value)
    }

    /// `array` or `array(subscripts)`: the array, and where in it to start.
    fn array_from(&mut self, argument: &Argument, accepts: fn(Type) -> bool, wanted: &str) -> Checked<(Place, Expr)> {
        let found = match &self.plain_argument(argument)?.kind {
            ast::ExprKind::Path(path) if path.head.arguments.as_ref().is_some_and(|list| !list.is_empty()) => {
                let Place { variable, path, .. } = self.target_argument(argument)?;
                if let [Selector::Element(subscripts)] = &path[..] {
                    Some((variable, subscripts.clone()))
                } else {
                    None
                }
            }
            _ => match self.whole_array(argument)? {
                WholeArray::Variable(array) => Some((array, Vec::new())),
                WholeArray::Field(_) => None,
            },
        };
        match found.filter(|(array, _)| accepts(self.program[*array].ty)) {
            Some((array, subscripts)) => Ok((self.program.whole(array), subscript_list(subscripts))),
            None => self
                .fail(Problem::error(argument.span, "Type mismatch").label(format!("expected an array of {wanted}"))),
        }
    }

    pub(super) fn checked_statement(&mut self, word: &str, name: &Name, arguments: &[Argument]) -> Checked<Action> {
        let holds_image = |ty| ty != Type::Str;
        match (word, arguments) {
            ("GET ()", [from, to, image]) => {
                let (from, to) = (self.operand_as(from, SPOT)?, self.operand_as(to, SPOT)?);
                let (image, start) = self.array_from(image, holds_image, "numbers")?;
                Ok(Action::intrinsic(graphics("get_image"), [from, to, image.access(Access::Modify), start]))
            }
            ("PUT ()", [at, image, verb @ ..]) if verb.len() <= 1 => {
                let (at, (image, start)) =
                    (self.operand_as(at, SPOT)?, self.array_from(image, holds_image, "numbers")?);
                let verb = verb.first().map_or(Ok(Expr::symbol("PutVerb::Xor")), |verb| self.operand_as(verb, VERB))?;
                Ok(Action::intrinsic(graphics("put_image"), [at, image.access(Access::Borrow), start, verb]))
            }
            ("PALETTE USING", [shades]) => {
                let (shades, start) = self.array_from(shades, Type::is_integer, "INTEGER or LONG")?;
                Ok(Action::intrinsic(screen("palette_using"), [shades.access(Access::Borrow), start]))
            }
            ("CHAIN", [_]) | ("RUN", [] | [_]) => self.transfer_control(word == "CHAIN", arguments.first()),
            _ => self.isam_statement(word, name, arguments),
        }
    }

    /// At a NEXT: a FOR loop with nothing in it is there to pass time.
    pub(super) fn pace_empty_loop(&mut self) {
        if self.blocks.current.iter().all(|stmt| {
            stmt.is_layout()
                || matches!(stmt.kind, StmtKind::Label(_))
                || matches!(stmt.actions(), [Action::PollEvents])
        }) {
            self.has_empty_loop = true;
            let pass = StmtKind::Do(vec![Action::intrinsic(IDLE_PASS, [])], Skip::Onward);
            self.blocks.current.push(self.site.implicit().with(pass));
        }
    }

    /// Puts a statement of our own before the code of a module.
    pub(super) fn start_module_with(&mut self, module: ModuleId, kind: StmtKind) {
        let code = self.program[module].code;
        let body = &mut self.program[code].body;
        let site = body.first().map_or(Site::default(), |first| first.site).implicit();
        body.insert(0, site.with(kind));
    }

    /// Starts the screen of a program that has one. Any other runs its empty loops at full speed.
    pub(super) fn connect_screen(&mut self) {
        let needs_screen = |kind: &ExprKind| {
            matches!(
                kind,
                ExprKind::Intrinsic(
                    Intrinsic { feature: Some(Feature::Screen | Feature::Window | Feature::Memory), .. },
                    _
                )
            )
        };
        let statements = self.program.routines.iter().flat_map(|routine| walk(&routine.body));
        if statements.flat_map(Stmt::exprs).any(|expr| expr.contains(needs_screen)) {
            self.connect_memory();
            let start = Action::intrinsic(runtime("start_screen").needing(Feature::Screen), []);
            return self.start_module_with(ModuleId(0), StmtKind::Do(vec![start], Skip::Onward));
        }
        for routine in self.program.routines.iter_mut().filter(|_| self.has_empty_loop) {
            routine.body.retain(|stmt| !is_idle_pass(stmt));
            walk_mut(&mut routine.body, &mut |stmt| {
                stmt.blocks_mut().into_iter().for_each(|block| block.retain(|stmt| !is_idle_pass(stmt)));
            });
        }
    }
}
