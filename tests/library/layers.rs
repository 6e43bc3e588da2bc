//! Imports run one way: down the layers of docs/design.md, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: [&str; 5] = [
    "limits model",
    "reference dijkstra fast",
    "answer itinerary solver verify",
    "format generate",
    "plan testing",
];

/// The paths that each module names outside its comments, by the module's own path.
type Modules = BTreeMap<String, Vec<String>>;

fn read(folder: &Path, module: &str, modules: &mut Modules) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" | "bin" => continue,
            "lib" | "main" | "mod" => module.to_string(),
            name => format!("{module}::{name}"),
        };
        if path.is_dir() {
            read(&path, &name, modules);
        } else {
            modules.insert(name, paths(&fs::read_to_string(path).unwrap()));
        }
    }
}

/// Every path in `source`, with `a::{b, c}` spelled out.
fn paths(source: &str) -> Vec<String> {
    let code: Vec<_> = source.lines().filter(|line| !line.trim().starts_with("//")).collect();
    let (mut found, mut open, mut path) = (Vec::new(), vec![String::new()], String::new());
    for character in code.join(" ").chars() {
        let whole = || format!("{}{path}", open.last().map_or("", String::as_str));
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | ':' => {
                path.push(character);
                continue;
            }
            '{' if path.ends_with("::") => open.push(whole()),
            _ if !path.is_empty() && whole().contains("::") => found.push(whole()),
            _ => {}
        }
        open.truncate(open.len() - usize::from(character == '}' && open.len() > 1));
        path.clear();
    }
    found
}

/// The module that defines what `from` calls `path`, through any re-exports.
fn resolve(modules: &Modules, from: &str, path: &str) -> Option<String> {
    let mut at = from.to_string();
    for (index, name) in path.split("::").enumerate() {
        at = match name {
            "crate" => name.into(),
            "super" => at.rsplit_once("::")?.0.into(),
            _ if modules.contains_key(&format!("{at}::{name}")) => format!("{at}::{name}"),
            _ if index == 0 => return None,
            _ => {
                let holder = if at == "crate" { "crate::exports" } else { &at };
                let exports = modules.iter().filter(|(it, _)| **it == at || *it == holder);
                let exports = exports.flat_map(|(it, paths)| paths.iter().map(move |p| (it, p)));
                let mut named = exports.filter(|(it, _)| *it != from);
                let origin = named.find_map(|(it, other)| {
                    other.ends_with(&format!("::{name}")).then(|| resolve(modules, it, other))?
                });
                return origin.or(Some(holder.into()));
            }
        };
    }
    Some(at)
}

/// The imports of the crate in `folder`, each between the two neighbours, files or folders, that
/// hold its ends.
fn imports(folder: &str) -> BTreeSet<[String; 2]> {
    let (mut modules, mut imports) = (Modules::new(), BTreeSet::new());
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), "crate", &mut modules);
    for (from, path) in modules.iter().flat_map(|(it, paths)| paths.iter().map(move |p| (it, p))) {
        let is_planning = path.starts_with("jiff") || path.starts_with("calamine");
        assert!(!is_planning || from.starts_with("crate::plan"), "{from} imports {path}");
        let Some(to) = resolve(&modules, from, path).filter(|to| modules.contains_key(to)) else {
            continue;
        };
        let ends = [from, &to].map(|end| end.split("::").collect::<Vec<_>>());
        if let Some(at) = ends[0].iter().zip(&ends[1]).position(|(a, b)| a != b) {
            imports.insert(ends.map(|end| end[1..=at].join("::")));
        }
    }
    imports
}

#[test]
fn a_layer_imports_only_from_those_above_it() {
    let layer = |name: &str| LAYERS.iter().position(|all| all.split(' ').any(|it| it == name));
    let imports = imports("src");
    assert!(imports.contains(&["plan".into(), "answer".into()]));
    for [from, to] in imports.iter().filter(|[from, _]| !from.contains("::")) {
        let (one, other) = (layer(from).expect(from), layer(to).expect(to));
        assert!(one > other || (one == other && one != 1), "{from} imports {to}");
    }
}

#[test]
fn no_imports_run_in_a_circle() {
    for mut imports in ["src", "src/bin/kticket"].map(imports) {
        // What is left when no more can be taken off either end lies on a circle.
        while let Some(end) = imports.iter().find(|[from, to]| {
            !imports.iter().any(|it| it[0] == *to) || !imports.iter().any(|it| it[1] == *from)
        }) {
            let end = end.clone();
            imports.remove(&end);
        }
        assert_eq!(imports, BTreeSet::new());
    }
}
