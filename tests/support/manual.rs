//! The code blocks of the README and of `docs/`.

use std::fs;
use std::path::Path;

pub struct Block {
    pub page: String,
    /// The words after the opening fence.
    pub kind: String,
    pub text: String,
}

pub fn blocks(repository: &Path) -> Vec<Block> {
    let mut pages: Vec<_> = repository.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    pages.insert(0, repository.join("README.md"));
    let mut blocks = Vec::new();
    for path in pages {
        let page = path.file_name().unwrap().to_string_lossy().into_owned();
        for block in fs::read_to_string(&path).unwrap().split("```").skip(1).step_by(2) {
            let (kind, text) = block.split_once('\n').unwrap();
            blocks.push(Block { page: page.clone(), kind: kind.into(), text: text.into() });
        }
    }
    blocks
}
