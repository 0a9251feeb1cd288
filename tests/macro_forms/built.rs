//! The crates that this test run has built already, for other code to be compiled against.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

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
