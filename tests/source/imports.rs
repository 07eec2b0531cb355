//! Imports point one way, and scripts use only what anyone's bot can.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use crate::{SourceFile, files};

/// A module's path from the root of its crate.
type Module = Vec<String>;

/// For each module, those beside it that it uses.
type Uses = BTreeMap<Module, BTreeSet<Module>>;

fn module_of(file: &SourceFile) -> Module {
    let path = file.path.with_extension("");
    let mut module: Module = path.iter().map(|part| part.display().to_string()).collect();
    module.pop_if(|name| name == "mod" || name == "lib");
    module
}

/// Returns the lines of `file` that are neither comments nor its unit tests.
fn code_of(file: &SourceFile) -> String {
    let lines = file.text.lines().take_while(|line| *line != "mod tests {");
    let code = lines.filter(|line| !line.trim_start().starts_with("//"));
    code.collect::<Vec<_>>().join("\n")
}

/// Returns each path in `file` that leads to its own crate, from that crate's root.
fn paths_in(file: &SourceFile) -> Vec<Module> {
    let pattern = Regex::new(r"\b(?:crate|super)(?:::\w+)+").unwrap();
    let mut paths = Vec::new();
    for found in pattern.find_iter(&code_of(file)) {
        let mut path = module_of(file);
        for part in found.as_str().split("::") {
            match part {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                name => path.push(name.to_owned()),
            }
        }
        paths.push(path);
    }
    paths
}

/// Returns how a crate's top modules use each other, and how the folders in each folder do.
fn uses_in(folder: &str) -> Uses {
    let mut files = files(folder, "rs");
    files.retain(|file| !module_of(file).contains(&"tests".to_owned()));
    let mut parts = BTreeSet::new();
    for file in &files {
        let module = module_of(file);
        if module.len() == 1 || file.path.ends_with("mod.rs") {
            parts.insert(module);
        }
    }
    let mut uses = Uses::new();
    for file in &files {
        let user = module_of(file);
        for used in paths_in(file) {
            let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
            if let (Some(user), Some(used)) = (user.get(..=shared), used.get(..=shared))
                && parts.contains(user)
                && parts.contains(used)
            {
                uses.entry(user.to_vec()).or_default().insert(used.to_vec());
            }
        }
    }
    uses
}

/// Takes away the modules that use nothing that is left, so that only circles stay.
fn circles(mut uses: Uses) -> Uses {
    loop {
        let before = uses.clone();
        for used in uses.values_mut() {
            used.retain(|module| before.contains_key(module));
        }
        uses.retain(|_, used| !used.is_empty());
        if uses == before {
            return uses;
        }
    }
}

#[test]
fn a_circle_is_found() {
    let module = |name: &str| vec![name.to_owned()];
    let uses = |pairs: &[(&str, &str)]| -> Uses {
        let pairs = pairs.iter();
        pairs
            .map(|(user, used)| (module(user), [module(used)].into()))
            .collect()
    };
    assert!(circles(uses(&[("a", "b"), ("b", "c")])).is_empty());
    assert_eq!(circles(uses(&[("a", "b"), ("b", "a")])).len(), 2);
}

#[test]
fn no_crate_has_a_circle_of_imports() {
    for name in [
        "cli", "core", "dump", "pagegen", "pycompat", "scripts", "wikitext",
    ] {
        let uses = uses_in(&format!("crates/{name}/src"));
        assert!(!uses.is_empty(), "no import was found in {name}");
        assert_eq!(circles(uses), Uses::new(), "in {name}");
    }
}

#[test]
fn scripts_use_only_the_documented_items_of_rwb_and_never_each_other() {
    let forbidden = Regex::new(r"\binternal\b|\brwb_[a-z]+::|\brwb::launch\b").unwrap();
    for file in files("crates/scripts/src", "rs") {
        let module = module_of(&file);
        let own = match module.first().map(String::as_str) {
            Some("scripts") => &module[..module.len().min(2)],
            Some("shared") => &module[..1],
            _ => continue,
        };
        let place = file.path.display();
        if let Some(found) = forbidden.find(&code_of(&file)) {
            panic!("{place} names {}", found.as_str());
        }
        for path in paths_in(&file) {
            let is_allowed = path.starts_with(own) || path[0] == "shared";
            assert!(is_allowed, "{place} uses {}", path.join("::"));
        }
    }
}

/// Were there others, a script could use them without naming `internal`.
#[test]
fn nothing_is_hidden_but_the_internal_modules_and_the_launch() {
    for file in files("crates", "rs") {
        for after in file.text.split("#[doc(hidden)]\n").skip(1) {
            let is_known =
                after.starts_with("pub mod internal") || after.starts_with("pub fn launch(");
            assert!(is_known, "{}", file.path.display());
        }
    }
}
