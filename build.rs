//! Embeds `cases/` and `shaders/`, each as a table of (path, text) sorted by path.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_below(folder: &Path, extension: &str, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files_below(&path, extension, found)?;
        } else if extension.is_empty() || path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    Ok(())
}

fn embed(name: &str, extension: &str) -> io::Result<()> {
    println!("cargo::rerun-if-changed={name}");
    let folder = env::current_dir()?.join(name);
    let mut paths = Vec::new();
    files_below(&folder, extension, &mut paths)?;
    paths.sort();
    let mut table = String::from("&[\n");
    for path in &paths {
        let key = path.strip_prefix(&folder).map_err(io::Error::other)?;
        let key = key.to_string_lossy().replace('\\', "/");
        // An absolute path would outlive a checkout that moves or shares its build folder.
        let file = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/{name}/", {key:?})"#);
        table += &format!("    ({key:?}, include_str!({file})),\n");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("no OUT_DIR"))?);
    fs::write(out.join(format!("{name}.rs")), table + "]\n")
}

fn main() -> io::Result<()> {
    embed("cases", "")?;
    embed("shaders", "wgsl")
}
