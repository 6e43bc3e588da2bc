//! Checks that imports run one way: down the layers of docs/design.md, and never in a circle.
//!
//! The check reads the source as text. It finds every path such as `crate::fast::Graph`, and follows
//! re-exports to the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The top-level modules of each layer. A module may import from its own layer and from earlier ones.
const LAYERS: [&[&str]; 5] = [
    &["limits", "model"],
    &["reference", "dijkstra", "fast"],
    &["answer", "itinerary", "solver", "verify"],
    &["format", "generate"],
    &["plan", "testing"],
];

/// The index of the solvers' layer. The solvers may not even import from each other.
const SOLVER_LAYER: usize = 1;

/// Maps each module, such as `crate::fast::job`, to the paths that its code names.
type Modules = BTreeMap<String, Vec<String>>;

/// An import between two siblings, each of which is a file or a folder. The names lack `crate::`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Import {
    from: String,
    to: String,
}

/// Adds every file under `folder`, which holds `module`, to `modules`.
fn read_modules(folder: &Path, module: &str, modules: &mut Modules) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" | "bin" => continue,
            "lib" | "main" | "mod" => module.to_string(),
            name => format!("{module}::{name}"),
        };
        if path.is_dir() {
            read_modules(&path, &name, modules);
        } else {
            let source = fs::read_to_string(path).unwrap();
            modules.insert(name, paths_in(&code_of(&source)));
        }
    }
}

/// Returns `source` without its comments, and without the hidden re-exports that keep the paths of
/// earlier releases compiling. No code in the crate uses those paths.
fn code_of(source: &str) -> String {
    let mut code = String::new();
    let mut is_hidden = false;
    for line in source.lines().map(str::trim) {
        let is_hidden_reexport = is_hidden && line.starts_with("pub use");
        if !line.starts_with("//") && !is_hidden_reexport {
            code.push_str(line);
            code.push(' ');
        }
        is_hidden = line == "#[doc(hidden)]";
    }
    code
}

/// Returns every path in `code`. A group such as `a::{b, c}` gives `a::b` and `a::c`.
fn paths_in(code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    // This has the prefix of each group that is open, such as `a::`.
    let mut open_groups: Vec<String> = Vec::new();
    let mut word = String::new();
    for character in code.chars() {
        if character.is_ascii_alphanumeric() || character == '_' || character == ':' {
            word.push(character);
            continue;
        }
        let prefix = open_groups.last().map_or("", String::as_str);
        let path = format!("{prefix}{word}");
        if character == '{' && word.ends_with("::") {
            open_groups.push(path);
        } else if !word.is_empty() && path.contains("::") {
            paths.push(path);
        }
        if character == '}' {
            open_groups.pop();
        }
        word.clear();
    }
    paths
}

/// Returns the module that defines the item that `user` calls `path`. Returns `None` if the path does
/// not start in this crate.
fn defining_module(modules: &Modules, user: &str, path: &str) -> Option<String> {
    let mut module = user.to_string();
    for (index, name) in path.split("::").enumerate() {
        let child = format!("{module}::{name}");
        if name == "crate" {
            module = name.to_string();
        } else if name == "super" {
            let (parent, _) = module.rsplit_once("::")?;
            module = parent.to_string();
        } else if modules.contains_key(&child) {
            module = child;
        } else if index == 0 {
            return None;
        } else {
            return Some(follow_reexport(modules, &module, name).unwrap_or(module));
        }
    }
    Some(module)
}

/// Returns the module that defines `name`, if `module` takes that name from one of its own children.
fn follow_reexport(modules: &Modules, module: &str, name: &str) -> Option<String> {
    let suffix = format!("::{name}");
    for path in modules.get(module)? {
        let leads_upwards = path.starts_with("crate::") || path.starts_with("super::");
        if path.ends_with(&suffix)
            && !leads_upwards
            && let Some(definer) = defining_module(modules, module, path)
        {
            return Some(definer);
        }
    }
    None
}

/// Returns the import between the two siblings that contain `from` and `to`. Returns `None` if one of
/// the modules contains the other.
fn between_siblings(from: &str, to: &str) -> Option<Import> {
    let from: Vec<&str> = from.split("::").collect();
    let to: Vec<&str> = to.split("::").collect();
    let first_difference = from.iter().zip(&to).position(|(one, other)| one != other)?;
    Some(Import {
        from: from[1..=first_difference].join("::"),
        to: to[1..=first_difference].join("::"),
    })
}

fn modules_of_crate(folder: &str) -> Modules {
    let mut modules = Modules::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), "crate", &mut modules);
    modules
}

fn imports_of_crate(folder: &str) -> BTreeSet<Import> {
    let modules = modules_of_crate(folder);
    let mut imports = BTreeSet::new();
    for (user, paths) in &modules {
        for path in paths {
            if let Some(definer) = defining_module(&modules, user, path)
                && modules.contains_key(&definer)
                && let Some(import) = between_siblings(user, &definer)
            {
                imports.insert(import);
            }
        }
    }
    imports
}

fn layer_of(module: &str) -> usize {
    let layer = LAYERS.iter().position(|modules| modules.contains(&module));
    layer.unwrap_or_else(|| panic!("{module} is in no layer"))
}

#[test]
fn a_layer_imports_only_from_those_before_it() {
    let imports = imports_of_crate("src");
    // `plan` imports `Answer` from the crate's root, so this shows that re-exports are followed.
    assert!(imports.contains(&Import { from: "plan".into(), to: "answer".into() }));

    for Import { from, to } in &imports {
        let is_top_level = !from.contains("::");
        if is_top_level {
            assert!(layer_of(from) >= layer_of(to), "{from} imports {to}");
            let are_both_solvers = layer_of(from) == SOLVER_LAYER && layer_of(to) == SOLVER_LAYER;
            assert!(!are_both_solvers, "{from} imports {to}");
        }
    }
}

#[test]
fn only_planning_uses_the_crates_for_dates_and_workbooks() {
    for (module, paths) in modules_of_crate("src") {
        for path in paths {
            if path.starts_with("jiff") || path.starts_with("calamine") {
                assert!(module.starts_with("crate::plan"), "{module} imports {path}");
            }
        }
    }
}

#[test]
fn no_imports_run_in_a_circle() {
    for folder in ["src", "src/bin/kticket"] {
        let mut imports = imports_of_crate(folder);
        // An import can be on a circle only if another import leads into it, and another leads on from
        // it. The others are removed until none is left to remove.
        loop {
            let remaining = imports.clone();
            imports.retain(|import| {
                remaining.iter().any(|earlier| earlier.to == import.from)
                    && remaining.iter().any(|later| later.from == import.to)
            });
            if imports.len() == remaining.len() {
                break;
            }
        }
        assert_eq!(imports, BTreeSet::new(), "these imports in {folder} run in a circle");
    }
}
