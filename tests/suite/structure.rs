//! The sources are laid out as `docs/architecture.md` says.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file below a folder, by its path from there, with its text.
fn sources(folder: &Path, ending: &str) -> Vec<(PathBuf, String)> {
    let (mut found, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(next) = folders.pop() {
        for path in fs::read_dir(next).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|own| own == ending) {
                let text = fs::read_to_string(&path).unwrap();
                found.push((path.strip_prefix(folder).unwrap().to_owned(), text));
            }
        }
    }
    found
}

/// The name that follows each `marker` in some code, which ends where its tests begin.
fn names_after<'a>(marker: &str, code: &'a str) -> Vec<&'a str> {
    let lines = code.lines().take_while(|&line| line != "mod tests {");
    let lines = lines.filter(|line| !line.trim_start().starts_with("//"));
    let name = |rest: &'a str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next();
    lines.flat_map(|line| line.split(marker).skip(1)).filter_map(name).collect()
}

#[test]
fn imports_follow_the_documented_order() {
    let page = include_str!("../../docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Module |"));
    let rows: Vec<_> = table.map_while(|line| line.split('|').nth(1)).collect();
    let row = |module: &str| rows.iter().position(|row| row.contains(&format!("`{module}`")));
    let mut faults = Vec::new();
    for (path, code) in sources(&root().join("src"), "rs") {
        let path = path.with_extension("");
        let module = path.iter().next().unwrap().to_str().unwrap();
        let is_test = path.iter().any(|part| part == "tests" || part == "testing");
        if is_test || ["lib", "main"].contains(&module) {
            continue;
        }
        let own = row(module).unwrap_or_else(|| panic!("the table lacks `{module}`"));
        for used in names_after("crate::", &code) {
            if used != module && row(used).is_none_or(|row| row >= own) {
                faults.push(format!("{} uses `crate::{used}`", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Calling a method takes no import, so one that is added from outside could hide a cycle.
#[test]
fn methods_are_in_the_module_of_their_type() {
    let mut modules: BTreeMap<PathBuf, String> = BTreeMap::new();
    for (path, code) in sources(&root().join("src"), "rs") {
        let code = code.split("\nmod tests {").next().unwrap();
        *modules.entry(path.iter().take(1).collect()).or_default() += code;
    }
    for (module, code) in modules {
        let types = [names_after("struct ", &code), names_after("enum ", &code)].concat();
        for line in code.lines().filter(|line| line.starts_with("impl ") && !line.contains(" for "))
        {
            assert!(types.contains(&names_after("impl ", line)[0]), "{module:?} has `{line}`");
        }
    }
}

#[test]
fn each_shader_follows_the_twin_that_it_names() {
    let mut faults = Vec::new();
    for (path, shader) in sources(&root().join("shaders"), "wgsl") {
        if !path.starts_with("physics") && !path.starts_with("scheme") {
            continue;
        }
        let mut fault = |what: String| faults.push(format!("{} {what}", path.display()));
        let heading = shader.lines().take_while(|line| line.starts_with("//"));
        let named = heading.flat_map(|line| line.split('`')).find(|word| word.ends_with(".rs"));
        let read = |twin: &Path| fs::read_to_string(root().join("src").join(twin)).ok();
        let Some(twin) = named.and_then(|named| read(named.as_ref())) else {
            fault("names no twin that exists".into());
            continue;
        };
        if read(&path.with_extension("rs")).is_some_and(|namesake| namesake != twin) {
            fault("names a twin other than its namesake".into());
        }
        // Several types of one Rust file may have a method of the same name.
        let functions = names_after("fn ", &twin);
        let mut rest = functions.iter();
        let mut shared = names_after("fn ", &shader);
        shared.retain(|name| functions.contains(name));
        if let Some(name) = shared.iter().find(|&name| !rest.any(|other| other == name)) {
            fault(format!("has `{name}` later than its twin has"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
