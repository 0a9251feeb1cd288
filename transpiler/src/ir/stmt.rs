//! Statements. Blocks are still nested here; `flow` flattens those that it must.

use smallvec::{SmallVec, smallvec};

use super::{Access, Expr, ExprKind, Intrinsic, LabelId, ModuleId, Place, RoutineId, Type, VariableId};
use crate::source::Line;

/// The few parts of one statement, which every pass asks for.
pub type Few<T> = SmallVec<[T; 4]>;

/// Where a statement or a test comes from, and how a handler gets back to it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    pub line: Line,
    /// What ERL gives there.
    pub line_number: i32,
    /// The source has no statement for it.
    pub is_implicit: bool,
    /// Set by `flow` where the machine resumes by seeking a step.
    pub step: Option<u32>,
    /// Set by `flow` where the machine resumes at a state.
    pub successor: Option<LabelId>,
}

impl Site {
    pub fn implicit(self) -> Self {
        Self { is_implicit: true, ..self }
    }

    pub fn with(self, kind: StmtKind) -> Stmt {
        Stmt { site: self, kind }
    }

    pub fn jump(self, jump: Jump) -> Stmt {
        self.with(StmtKind::Jump(jump))
    }

    /// A jump taken if `condition` holds, and also, if `jumps_on_skip`, when a handler skips the test.
    pub fn goto_if(self, condition: Expr, target: LabelId, jumps_on_skip: bool) -> Stmt {
        let body = vec![self.implicit().jump(Jump::Goto(target))];
        self.with(StmtKind::If {
            arms: vec![Arm { site: self, condition, enters_on_skip: jumps_on_skip, body }],
            otherwise: Vec::new(),
        })
    }
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub site: Site,
    pub kind: StmtKind,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Comment(String),
    BlankLine,
    Label(LabelId),
    /// The unit that a handler repeats or skips as a whole.
    Do(Vec<Action>, Skip),
    If {
        arms: Vec<Arm>,
        otherwise: Vec<Stmt>,
    },
    /// Endless: its tests are in the body, and jump to `end`. A jump to `start` begins the next pass.
    Loop {
        start: LabelId,
        end: LabelId,
        body: Vec<Stmt>,
    },
    /// What `flow` puts around statements that jump forward to `end`.
    Block {
        end: LabelId,
        body: Vec<Stmt>,
    },
    Jump(Jump),
}

/// Where control goes when a handler skips a failed statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skip {
    Onward,
    To(LabelId),
    /// To this label, which follows the first test of the loop that comes next.
    IntoLoop(LabelId),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub site: Site,
    pub condition: Expr,
    /// What the condition counts as when it fails and a handler skips it.
    pub enters_on_skip: bool,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// The target is a place with [`Access::Store`].
    Assign(Expr, Expr),
    /// Declares a variable by assigning it.
    Let(VariableId, Expr),
    /// Stands first in a loop, which makes a pass for each value of `counter`. The bounds are evaluated once.
    Count {
        counter: VariableId,
        from: Expr,
        to: Expr,
        step: i32,
    },
    /// Both are places with [`Access::Modify`].
    Swap(Expr, Expr),
    Evaluate(Expr),
    /// Each item is a method of what `start` gives, which may be evaluated more than once.
    Print {
        start: Expr,
        items: Vec<Expr>,
    },
    SetTrap(TrapScope, Trap),
    /// Stands first in a region, and does nothing itself.
    Protect(Region),
    /// Names the labels that the run-time may send control to. It does nothing itself.
    Publish(Vec<(String, LabelId)>),
    SetEventRoutine {
        event: &'static str,
        module: ModuleId,
        routine: LabelId,
    },
    PollEvents,
    /// Fails if this routine's handler is active.
    RequireResumed,
    /// Zeroes every variable that outlives a call, and forgets pending GOSUBs.
    ResetVariables,
}

/// The statements between two labels, and the handler that is asked first about their errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub start: LabelId,
    pub end: LabelId,
    pub handler: LabelId,
    /// Where [`Resume::Onward`] leads.
    pub after: LabelId,
    /// Whether the handler may repeat or skip the failed statement.
    pub comes_back: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrapScope {
    Activation,
    Module(ModuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    Off,
    /// Skip the failed statement, and run no handler.
    Inline,
    Goto(LabelId),
    /// Leave errors to the caller, a pending one too.
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resume {
    Retry,
    Next,
    At(LabelId),
    /// Past the region that failed.
    Onward,
    /// Leaves the error to whoever is asked next.
    Decline,
}

#[derive(Clone, Debug)]
pub enum Jump {
    Goto(LabelId),
    Gosub {
        target: LabelId,
        back: LabelId,
    },
    /// A GOSUB if it has somewhere to come `back` to. It may fall through.
    Choose {
        choice: Box<Expr>,
        targets: Vec<LabelId>,
        back: Option<LabelId>,
    },
    Return(Option<LabelId>),
    Resume(Resume),
    /// Resumes at the last of these labels that lies at or before the failed statement.
    Restart(Vec<LabelId>),
    /// Returns from the routine.
    Leave,
    /// Ends the program.
    End(Option<Box<Expr>>),
}

impl Action {
    pub fn assign(target: Place, value: Expr) -> Self {
        Self::Assign(target.access(Access::Store), value)
    }

    pub fn intrinsic(intrinsic: Intrinsic, operands: impl Into<Vec<Expr>>) -> Self {
        Self::Evaluate(Expr::intrinsic(Type::Other, intrinsic, operands))
    }

    /// In the order of evaluation.
    pub fn exprs(&self) -> Few<&Expr> {
        match self {
            Self::Assign(second, first) | Self::Swap(first, second) | Self::Count { from: first, to: second, .. } => {
                smallvec![first, second]
            }
            Self::Let(_, value) | Self::Evaluate(value) => smallvec![value],
            Self::Print { start, items } => [start].into_iter().chain(items).collect(),
            _ => SmallVec::new(),
        }
    }

    pub fn raises(&self) -> bool {
        self.raises_where(|_| true)
    }

    fn raises_where(&self, can_fail: impl Fn(RoutineId) -> bool) -> bool {
        matches!(self, Self::RequireResumed | Self::SetTrap(_, Trap::Off | Trap::Back))
            || self.exprs().into_iter().any(|expr| expr.raises_where(&can_fail))
    }
}

impl Stmt {
    pub fn is_layout(&self) -> bool {
        matches!(self.kind, StmtKind::Comment(_) | StmtKind::BlankLine)
    }

    pub fn label(&self) -> Option<LabelId> {
        if let StmtKind::Label(label) = self.kind { Some(label) } else { None }
    }

    /// Where it leads, if it is a GOTO.
    pub fn goto(&self) -> Option<LabelId> {
        if let StmtKind::Jump(Jump::Goto(label)) = self.kind { Some(label) } else { None }
    }

    /// Its one arm, if it is a test that does nothing but jump to `end`.
    pub fn leaving_test(&self, end: LabelId) -> Option<&Arm> {
        let StmtKind::If { arms, otherwise } = &self.kind else { return None };
        let leaves = |arm: &&Arm| matches!(&arm.body[..], [only] if only.goto() == Some(end));
        arms.first().filter(leaves).filter(|_| arms.len() == 1 && otherwise.is_empty())
    }

    /// Its counter, bounds and step, if it is the head of a counted loop.
    pub fn count(&self) -> Option<(VariableId, [&Expr; 2], i32)> {
        if let [Action::Count { counter, from, to, step }] = self.actions() {
            Some((*counter, [from, to], *step))
        } else {
            None
        }
    }

    pub fn actions(&self) -> &[Action] {
        match &self.kind {
            StmtKind::Do(actions, _) => actions,
            _ => &[],
        }
    }

    /// Its own expressions, not those of the statements inside it.
    pub fn exprs(&self) -> Few<&Expr> {
        match &self.kind {
            StmtKind::If { arms, .. } => arms.iter().map(|arm| &arm.condition).collect(),
            StmtKind::Jump(Jump::Choose { choice: value, .. } | Jump::End(Some(value))) => smallvec![&**value],
            StmtKind::Do(actions, _) if let [only] = &actions[..] => only.exprs(),
            _ => self.actions().iter().flat_map(Action::exprs).collect(),
        }
    }

    /// Each place in its own expressions.
    pub fn accesses(&self) -> SmallVec<[(&Place, Access); 8]> {
        let mut accesses = SmallVec::new();
        for expr in self.exprs() {
            expr.walk(&mut |expr| {
                if let ExprKind::Place(place, access) = &expr.kind {
                    accesses.push((place, *access));
                }
            });
        }
        accesses
    }

    /// Whether it can fail itself, the statements inside it aside.
    pub fn raises(&self) -> bool {
        self.raises_where(|_| true)
    }

    /// [`Self::raises`], counting only the calls of routines that `can_fail`.
    pub fn raises_where(&self, can_fail: impl Fn(RoutineId) -> bool) -> bool {
        match &self.kind {
            StmtKind::Do(actions, _) => actions.iter().any(|action| action.raises_where(&can_fail)),
            StmtKind::Jump(Jump::Choose { .. } | Jump::Return(_) | Jump::Resume(_) | Jump::Restart(_)) => true,
            _ => self.exprs().into_iter().any(|expr| expr.raises_where(&can_fail)),
        }
    }

    /// The labels that it jumps to in the normal course of things.
    pub fn targets(&self) -> Few<LabelId> {
        match &self.kind {
            StmtKind::Jump(Jump::Goto(label) | Jump::Return(Some(label)) | Jump::Resume(Resume::At(label))) => {
                smallvec![*label]
            }
            StmtKind::Jump(Jump::Restart(labels)) => labels.iter().copied().collect(),
            StmtKind::Jump(Jump::Gosub { target, back }) => smallvec![*target, *back],
            StmtKind::Jump(Jump::Choose { targets, back, .. }) => targets.iter().chain(back).copied().collect(),
            _ => SmallVec::new(),
        }
    }

    /// The handlers and event routines that it names, and the labels that mark out its region.
    pub fn trap_targets(&self) -> impl Iterator<Item = LabelId> {
        self.actions().iter().flat_map(|action| -> Few<LabelId> {
            match *action {
                Action::SetTrap(_, Trap::Goto(label)) | Action::SetEventRoutine { routine: label, .. } => {
                    smallvec![label]
                }
                Action::Publish(ref labels) => labels.iter().map(|&(_, label)| label).collect(),
                Action::Protect(Region { start, end, handler, after, .. }) => smallvec![start, end, handler, after],
                _ => SmallVec::new(),
            }
        })
    }

    /// Whether it acts on its routine's own handler.
    pub fn uses_frame(&self) -> bool {
        let acts =
            |action: &Action| matches!(action, Action::SetTrap(TrapScope::Activation, _) | Action::RequireResumed);
        matches!(self.kind, StmtKind::Jump(Jump::Resume(_) | Jump::Restart(_))) || self.actions().iter().any(acts)
    }

    pub fn region(&self) -> Option<Region> {
        if let [Action::Protect(region)] = self.actions() { Some(*region) } else { None }
    }

    /// [`Self::exprs`], to change them.
    pub fn exprs_mut(&mut self) -> Few<&mut Expr> {
        fn of_action(action: &mut Action) -> Few<&mut Expr> {
            match action {
                Action::Assign(first, second)
                | Action::Swap(first, second)
                | Action::Count { from: first, to: second, .. } => smallvec![first, second],
                Action::Let(_, value) | Action::Evaluate(value) => smallvec![value],
                Action::Print { start, items } => [start].into_iter().chain(items).collect(),
                _ => SmallVec::new(),
            }
        }
        match &mut self.kind {
            StmtKind::If { arms, .. } => arms.iter_mut().map(|arm| &mut arm.condition).collect(),
            StmtKind::Jump(Jump::Choose { choice: value, .. } | Jump::End(Some(value))) => smallvec![&mut **value],
            StmtKind::Do(actions, _) => actions.iter_mut().flat_map(of_action).collect(),
            _ => SmallVec::new(),
        }
    }
}
