//! The sources are laid out as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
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

/// Every path that some code names outside its tests and comments, with `a::{b, c}` written out.
fn paths_in(code: &str) -> Vec<Vec<String>> {
    let lines = code.lines().take_while(|&line| line != "mod tests {");
    let code: String = lines.flat_map(|line| [line.split("//").next().unwrap(), " "]).collect();
    let (mut paths, mut prefixes) = (Vec::new(), vec![String::new()]);
    for token in code.split_inclusive(|c: char| !c.is_alphanumeric() && !"_:".contains(c)) {
        let word = token.trim_end_matches(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let path = format!("{}{word}", prefixes.last().unwrap());
        if token.ends_with('{') {
            prefixes.push(if word.ends_with("::") { path } else { String::new() });
            continue;
        }
        if !word.is_empty() && path.contains("::") {
            paths.push(path.split("::").map(str::to_owned).collect());
        }
        if token.ends_with('}') && prefixes.len() > 1 {
            prefixes.pop();
        }
    }
    paths
}

/// A folder counts as one sibling, and a name that `mod.rs` re-exports as the file that defines it.
#[test]
fn sibling_files_form_no_import_cycle() {
    let mut files = BTreeMap::new();
    for (path, code) in sources(&root().join("src"), "rs") {
        let parts = path.with_extension("");
        let parts = parts.iter().map(|part| part.to_str().unwrap().to_owned());
        let module: Vec<String> = parts.filter(|part| part != "mod").collect();
        if ["bodies", "case", "geometry"].contains(&&*module[0])
            && !module.iter().any(|part| part == "tests")
        {
            files.insert(module, paths_in(&code));
        }
    }
    let child = |folder: &[String], name: &String| {
        let module = [folder, std::slice::from_ref(name)].concat();
        files.contains_key(&module).then_some(module)
    };
    let reexported = |folder: &[String], name: &String| {
        let mut paths = files.get(folder)?.iter().filter(|path| path.last() == Some(name));
        paths.find_map(|path| child(folder, &path[usize::from(path[0] == "self")]))
    };

    let mut imports = BTreeSet::new();
    for (file, paths) in &files {
        for path in paths.iter().filter(|path| ["crate", "super"].contains(&&*path[0])) {
            let mut target = file.clone();
            for name in path {
                match &**name {
                    "crate" => target.clear(),
                    "super" => drop(target.pop()),
                    _ => match child(&target, name).or_else(|| reexported(&target, name)) {
                        Some(inner) => target = inner,
                        None => break,
                    },
                }
            }
            if let Some(level) = file.iter().zip(&target).position(|(a, b)| a != b) {
                imports.insert([file, &target].map(|module| module[..=level].join("/")));
            }
        }
    }
    // One import of each kind: direct, through a re-export, and from within a folder.
    for known in [
        ["geometry/merge", "geometry/cells"],
        ["geometry/cells", "geometry/mesh"],
        ["case/shapes", "case/reader"],
    ] {
        assert!(imports.contains(&known.map(String::from)), "{known:?} was not found");
    }
    // An import is part of a cycle only if another leads to it and a third leads on from it.
    loop {
        let all = imports.clone();
        imports.retain(|[from, to]| {
            all.iter().any(|other| other[1] == *from) && all.iter().any(|other| other[0] == *to)
        });
        if imports.len() == all.len() {
            break;
        }
    }
    assert!(imports.is_empty(), "these imports form a cycle: {imports:#?}");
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
        let types = ["struct ", "enum ", "trait "].map(|kind| names_after(kind, &code)).concat();
        for line in code.lines().filter(|line| line.starts_with("impl ") && !line.contains(" for "))
        {
            let name = names_after(if line.contains("dyn ") { "dyn " } else { "impl " }, line)[0];
            let by_macro = code.contains(&format!("\n    {name} {{ "));
            assert!(types.contains(&name) || by_macro, "{module:?} has `{line}`");
        }
    }
}

/// Each function of a shader, with the comment above it.
fn shader_functions(shader: &str) -> Vec<(&str, String)> {
    let (mut functions, mut comment) = (Vec::new(), String::new());
    for line in shader.lines() {
        if let Some(text) = line.strip_prefix("//") {
            comment += text;
        } else if line.starts_with("fn ") {
            functions.push((names_after("fn ", line)[0], std::mem::take(&mut comment)));
        } else if !line.starts_with('@') {
            comment.clear();
        }
    }
    functions
}

/// Whether `name` is a method of the Rust `code` with its type before or after it, as `new_wave`.
fn is_method(name: &str, code: &str) -> bool {
    let impls = code.lines().filter(|line| line.starts_with("impl"));
    let mut types = impls.filter_map(|line| line.trim_end_matches(" {").rsplit(' ').next());
    let methods = names_after("fn ", code);
    types.any(|owner| {
        let is_owner = |part: &str| owner.to_lowercase().contains(&part.replace('_', ""));
        methods.iter().any(|method| {
            let before = name.strip_suffix(method).and_then(|rest| rest.strip_suffix('_'));
            let after = name.strip_prefix(method).and_then(|rest| rest.strip_prefix('_'));
            before.or(after).is_some_and(is_owner)
        })
    })
}

/// Every function has a namesake in the twin, or its comment says "Part of `function`", "Part of
/// `file.rs`: `function`", or "Device only:" and the reason.
#[test]
fn each_shader_function_is_accounted_for_by_the_twin() {
    let read = |twin: &Path| fs::read_to_string(root().join("src").join(twin)).ok();
    let mut faults = Vec::new();
    for (path, shader) in sources(&root().join("shaders"), "wgsl") {
        if !path.starts_with("physics") && !path.starts_with("scheme") {
            continue;
        }
        let mut fault = |what: String| faults.push(format!("{} {what}", path.display()));
        let heading = shader.lines().take_while(|line| line.starts_with("//"));
        let named = heading.flat_map(|line| line.split('`')).find(|word| word.ends_with(".rs"));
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
        for (name, comment) in shader_functions(&shader) {
            if let Some((_, claim)) = comment.split_once("Part of `") {
                let found = match claim.split('`').collect::<Vec<_>>()[..] {
                    [file, ": ", whole, ..] => read(file.as_ref())
                        .is_some_and(|code| names_after("fn ", &code).contains(&whole)),
                    [whole, ..] => functions.contains(&whole),
                    [] => false,
                };
                if !found {
                    fault(format!("says that `{name}` is part of a function that does not exist"));
                }
            } else if is_method(name, &twin) {
                // Its type may have it anywhere.
            } else if functions.contains(&name) {
                if !rest.clone().any(|other| *other == name) {
                    fault(format!("has `{name}` later than its twin has"));
                }
                rest.find(|other| **other == name);
            } else if !comment.contains("Device only: ") {
                fault(format!("has `{name}`, which its twin lacks"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
