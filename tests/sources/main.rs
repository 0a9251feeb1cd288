//! Source files as people have them, and the limits on them.

mod forms;
mod limits;
#[path = "../support/project.rs"]
mod project;

use bas2rs::Dialect;
use bas2rs::internal::{Disk, Options, SourceFile, Translation};
use project::Project;

/// How one dialect says the few things that these tests need.
struct Sample {
    dialect: Dialect,
    /// `{}` stands for the statements of a program, and then for the name of a file.
    program: &'static str,
    include: &'static str,
    comment: &'static str,
}

const QB45: Sample = Sample { dialect: Dialect::Qb45, program: "{}END\n", include: "'$INCLUDE: '{}'\n", comment: "'" };
const SAMPLES: [Sample; 5] = [
    QB45,
    Sample { dialect: Dialect::Pds, program: "{}END 3\n", ..QB45 },
    Sample { dialect: Dialect::Vax, program: "DECLARE LONG N\n{}END\n", include: "%INCLUDE \"{}\"\n", comment: "!" },
    Sample {
        dialect: Dialect::Pb,
        program: "DEFLNG A-Z\nFUNCTION PBMAIN\n{}END FUNCTION\n",
        include: "#INCLUDE \"{}\"\n",
        ..QB45
    },
    Sample { dialect: Dialect::Br, program: "DIM T$*20\n{}END\n", include: "INCLUDE: {}\n", comment: "!" },
];

impl Sample {
    fn program(&self, statements: &str) -> String {
        self.program.replace("{}", statements)
    }

    fn include(&self, name: &str) -> String {
        self.include.replace("{}", name)
    }
}

fn translate(project: &Project, main: &str, dialect: Option<Dialect>) -> Translation {
    let (path, mut options) = (project.0.path().join(main), Options::default());
    options.dialect = dialect;
    bas2rs::internal::translate(
        &[SourceFile { bytes: std::fs::read(&path).unwrap(), path }],
        &options,
        &Disk::default(),
    )
}

fn messages(translation: &Translation) -> String {
    translation.diagnostics.iter().map(|diagnostic| diagnostic.render(false) + "\n").collect()
}
