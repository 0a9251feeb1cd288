//! The crates that this test run has built already, for other code to be compiled against.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// rustc's flags for using them. Cargo would build all three again for any other workspace.
pub static FLAGS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let arguments = ["test", "--no-run", "--offline", "--message-format=json"];
    let output = Command::new(env!("CARGO")).current_dir(repository()).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
    let library = |name: &str| {
        let is_it = |message: &&Value| message["target"]["name"] == name && message["executable"].is_null();
        let fullest = messages.iter().filter(is_it).max_by_key(|message| message["features"].as_array().map(Vec::len));
        fullest.unwrap()["filenames"][0].as_str().unwrap().to_owned()
    };
    let folder = std::env::current_exe().unwrap().with_file_name("");
    let externs = ["bas2rs", "basic_macro", "basic_rt"].map(|name| format!("--extern={name}={}", library(name)));
    externs.into_iter().chain([format!("-Ldependency={}", folder.display())]).collect()
});

/// A crate outside the workspace, which finds those crates.
pub struct Outside(pub TempDir);

impl Outside {
    pub const MANIFEST: &str = "[package]\nname = 'outside'\nedition = '2021'\n[workspace]\n";

    pub fn new() -> Self {
        let this = Self(tempfile::tempdir().unwrap());
        this.write("Cargo.toml", Self::MANIFEST);
        this
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Gives whether Cargo succeeded, its stdout and its stderr.
    pub fn cargo(&self, arguments: &str) -> (bool, String, String) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.env("CARGO_TARGET_DIR", "target").env("CARGO_ENCODED_RUSTFLAGS", FLAGS.join("\x1f"));
        cargo.current_dir(&self.0).args(arguments.split(' ')).args(["--offline", "--color=never"]);
        let Output { status, stdout, stderr } = cargo.output().unwrap();
        (status.success(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
    }

    /// What it would build with these `dependencies`, in which the repository stands for `git = "URL"`.
    pub fn tree(&self, dependencies: &str) -> String {
        let mut manifest = Self::MANIFEST.to_owned() + dependencies;
        for (name, path) in [("basic-rt", "basic-rt"), ("bas2rs", "transpiler"), ("basic-macro", "transpiler/macros")] {
            let path = repository().join(path);
            manifest = manifest.replace(&format!("{name} = {{ git = \"URL\""), &format!("{name} = {{ path = {path:?}"));
        }
        self.write("Cargo.toml", &manifest);
        fs::copy(repository().join("Cargo.lock"), self.0.path().join("Cargo.lock")).unwrap();
        let (has_succeeded, tree, stderr) = self.cargo("tree");
        assert!(has_succeeded, "{stderr}");
        tree
    }
}
