//! CHAIN and RUN.
//!
//! Where there are any, a module of ours comes first. Its code calls that of the program whose turn it is, and clears
//! all variables but those in COMMON before the next.

use super::{Checked, Checker};
use crate::ast::{self, Argument, StatementKind as Kind};
use crate::diagnostic::Problem;
use crate::dialect::microsoft::chain::{line_number, named_program, stem, transfers};
use crate::hashed::HashMap;
use crate::ir::{
    Access, Action, Arm, Comparison, Expr, ExprKind, Feature, Group, Jump, LabelId, ModuleId, RoutineId, Site, Skip,
    StmtKind, Type, UnaryOp, runtime,
};
use crate::lower;

/// A module whose code can be started.
pub struct Head {
    module: ModuleId,
    name: String,
    /// The lines that RUN starts it at.
    lines: Vec<LabelId>,
    procedures: HashMap<String, RoutineId>,
}

fn defines(module: &ast::Module) -> impl Iterator<Item = String> {
    module.statements.iter().filter_map(|statement| match &statement.kind {
        Kind::Procedure(signature) => Some(signature.name.key()),
        _ => None,
    })
}

fn needs(module: &ast::Module, key: &str) -> bool {
    let names = |statement: &ast::Statement| match &statement.kind {
        Kind::Declare(ast::Signature { name, .. }) | Kind::Call(name, _) => name.key() == key,
        _ => false,
    };
    module.statements.iter().any(names) && !defines(module).any(|own| own == key)
}

/// The first module, those that are named, and where a name is computed, those that no other module calls into.
/// Without CHAIN and RUN there are none. Their ids leave room for our own module.
pub fn heads(modules: &[ast::Module]) -> Vec<Head> {
    let transfers: Vec<_> = modules.iter().flat_map(transfers).collect();
    let is_computed = |arguments: &&[Argument]| {
        let value = arguments.first().and_then(|argument| argument.value.as_ref());
        value.is_some_and(|value| !matches!(value.kind, ast::ExprKind::Text(_) | ast::ExprKind::Number(_)))
    };
    let is_head = |&(index, module): &(usize, &ast::Module)| {
        let is_named = |arguments: &&[Argument]| {
            named_program(arguments).is_some_and(|(name, _)| stem(name).eq_ignore_ascii_case(&module.name))
        };
        let is_library = || defines(module).any(|key| modules.iter().any(|other| needs(other, &key)));
        !transfers.is_empty()
            && (index == 0 || transfers.iter().any(is_named) || (transfers.iter().any(is_computed) && !is_library()))
    };
    let head = |(index, module): (usize, &ast::Module)| Head {
        module: ModuleId(index + 1),
        name: module.name.clone(),
        lines: Vec::new(),
        procedures: HashMap::default(),
    };
    modules.iter().enumerate().filter(is_head).map(head).collect()
}

impl Checker<'_> {
    /// After its outline: a program's procedures are its own, so that the next may have the same names.
    pub(super) fn set_procedures_aside(&mut self, module: ModuleId) {
        if let Some(head) = self.heads.iter_mut().find(|head| head.module == module) {
            head.procedures =
                self.procedures.extract_if(|_, routine| self.program[*routine].module == module).collect();
        }
    }

    /// What `module` can call: the procedures of the `libraries`, and of the program that it is or follows.
    pub(super) fn procedures_for(
        &self,
        module: ModuleId,
        libraries: &HashMap<String, RoutineId>,
    ) -> HashMap<String, RoutineId> {
        let own = self.heads.iter().rfind(|head| head.module <= module);
        libraries
            .iter()
            .chain(own.into_iter().flat_map(|head| &head.procedures))
            .map(|(key, &routine)| (key.clone(), routine))
            .collect()
    }

    fn run_from(&mut self, label: &ast::Label) -> Action {
        let Some(head) = self.heads.iter().position(|head| head.module == self.module.id) else {
            return Action::Evaluate(self.unsupported(
                label.span,
                "RUN of a line outside the main module",
                Type::Other,
            ));
        };
        let line = self.use_label(label, true);
        self.heads[head].lines.push(line);
        Action::intrinsic(runtime("run_again").raising(), [Expr::integer(self.heads[head].lines.len() as i16)])
    }

    pub(super) fn transfer_control(&mut self, is_chain: bool, target: Option<&Argument>) -> Checked<Action> {
        let Some(target) = target else {
            return Ok(Action::intrinsic(runtime("run_again").raising(), [Expr::integer(0)]));
        };
        let value = self.plain_argument(target)?;
        if let (false, ast::ExprKind::Number(digits)) = (is_chain, &value.kind) {
            return Ok(self.run_from(&line_number(digits, value.span)));
        }
        if let (true, ast::ExprKind::Text(name)) = (is_chain, &value.kind)
            && !self.heads.iter().any(|head| head.name.eq_ignore_ascii_case(stem(name)))
        {
            let warning = Problem::warning(value.span, format!("the program `{name}` is not there"));
            self.report(
                warning
                    .label("this CHAIN raises error 53, File not found")
                    .hint("put its source beside this file, or name its folder with `-I`"),
            );
        }
        let programs = Expr::group(Group::Slice, self.heads.iter().map(|head| Expr::remark(&head.name)).collect());
        let method = if is_chain { "chain_to" } else { "run_program" };
        Ok(Action::intrinsic(runtime(method).raising(), [self.value_as(value, Type::Str)?, programs]))
    }

    /// Writes the code of our own module.
    pub(super) fn connect_programs(&mut self) {
        let Some(first) = self.heads.first() else { return };
        let site = Site { line: self.program[self.program[first.module].code].line, ..Site::default() }.implicit();
        let block = |actions| vec![site.with(StmtKind::Do(actions, Skip::Onward))];
        let mut arms = Vec::new();
        for (index, Head { module, lines, .. }) in (0..).zip(std::mem::take(&mut self.heads)) {
            if !lines.is_empty() {
                let choice = Expr::intrinsic(Type::I16, runtime("starting_line"), []);
                self.start_module_with(
                    module,
                    StmtKind::Jump(Jump::Choose { choice: choice.into(), targets: lines, back: None }),
                );
            }
            let call = Expr::new(Type::Other, ExprKind::Call(self.program[module].code, Vec::new()));
            let outcome = Expr::new(Type::Other, ExprKind::Unary(UnaryOp::Attempt, Box::new(call)));
            let current = Expr::intrinsic(Type::I16, runtime("current_program"), []);
            let condition = lower::binary(ast::BinaryOp::Compare(Comparison::Equal), current, Expr::integer(index));
            let body =
                block(vec![Action::intrinsic(runtime("follow_on").stopping().needing(Feature::Shell), [outcome])]);
            arms.push(Arm { site, condition, enters_on_skip: false, body });
        }
        let last = arms.pop().map(|arm| arm.body).unwrap_or_default();
        let mut body = if arms.is_empty() { last } else { vec![site.with(StmtKind::If { arms, otherwise: last })] };
        let common = self.common_blocks.get("").into_iter().flatten();
        let each = |method| common.clone().map(move |&variable| (method, variable));
        let pass = |(method, variable)| {
            Action::intrinsic(runtime(method), [self.program.whole(variable).access(Access::Modify)])
        };
        let clearing =
            each("keep_common").map(pass).chain([Action::ResetVariables]).chain(each("restore_common").map(pass));
        body.extend(block(clearing.collect()));
        let (start, end) = (self.program.new_label("programs"), self.program.new_label("after programs"));
        let code = self.program[ModuleId(0)].code;
        self.program[code].body = vec![site.with(StmtKind::Loop { start, end, body }), site.jump(Jump::End(None))];
    }
}
