//! Imports run one way: down the layers of docs/design.md, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: [&str; 6] = [
    "model",
    "reference fast",
    "answer itinerary solver verify",
    "contest generator",
    "plan",
    "exports",
];

/// The paths that each module names outside its comments, by the module's own path.
type Modules = BTreeMap<String, Vec<String>>;

fn read(folder: &Path, module: &str, modules: &mut Modules) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" => continue,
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
                let at_root = (at == "crate").then_some("crate::exports");
                let exporters = [at.as_str()].into_iter().chain(at_root);
                let mut exports = exporters.flat_map(|it| modules[it].iter().map(move |p| (it, p)));
                let export = exports
                    .find(|(it, other)| *it != from && other.ends_with(&format!("::{name}")));
                return export.map_or(Some(at.clone()), |(it, path)| {
                    resolve(modules, it, path).or(at_root.map(String::from))
                });
            }
        };
    }
    Some(at)
}

#[test]
fn imports_run_one_way() {
    let mut modules = Modules::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut modules);
    let layer = |name: &str| LAYERS.iter().position(|all| all.split(' ').any(|it| it == name));
    // An import counts between the two neighbours, files or folders, that hold its ends.
    let mut imports: BTreeSet<[String; 2]> = BTreeSet::new();
    for (from, path) in modules.iter().flat_map(|(it, paths)| paths.iter().map(move |p| (it, p))) {
        let top = from.split("::").nth(1).unwrap_or("exports");
        let is_planning = path.starts_with("jiff") || path.starts_with("calamine");
        assert!(!is_planning || ["plan", "bin"].contains(&top), "{from} imports {path}");
        let Some(to) = resolve(&modules, from, path) else { continue };
        let ends = [from, &to].map(|end| end.split("::").collect::<Vec<_>>());
        let Some(at) = ends[0].iter().zip(&ends[1]).position(|(a, b)| a != b) else { continue };
        let [one, other] = [ends[0][at], ends[1][at]].map(layer);
        let is_allowed = other.is_some() && (one > other || (one == other && one != Some(1)));
        assert!(at > 1 || is_allowed, "{from} imports {path}, which is in {to}");
        imports.insert(ends.map(|end| end[..=at].join("::")));
    }
    assert!(imports.contains(&["crate::plan".into(), "crate::answer".into()]));
    // What is left when no more can be taken off either end lies on a circle.
    while let Some(end) = imports.iter().cloned().find(|[from, to]| {
        !imports.iter().any(|it| it[0] == *to) || !imports.iter().any(|it| it[1] == *from)
    }) {
        imports.remove(&end);
    }
    assert_eq!(imports, BTreeSet::new());
}
