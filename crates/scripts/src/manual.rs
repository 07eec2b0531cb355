//! Tests that hold the manual's tables of options against the options' definitions.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::Row;
use crate::scripts::cosmetic_changes::fix_rows;
use crate::scripts::launcher;

const START: &str = "<!-- options: ";
const END: &str = "<!-- end -->";

fn table(name: &str) -> String {
    let is_of_fixes = name.ends_with(" fixes");
    let rows: Vec<Row> = if is_of_fixes {
        fix_rows(name == "default fixes")
    } else {
        launcher().rows(name)
    };
    assert!(!rows.is_empty(), "nothing is called {name}");
    let mut table = "| Option | Meaning |\n|---|---|\n".to_owned();
    for row in rows {
        let spellings = row.name().replace('|', "\\|").replace(", -", "`, `-");
        let mut meaning = row.meaning().replace('|', "\\|");
        // The fixes' descriptions are Markdown already.
        if !is_of_fixes {
            meaning = meaning
                .replace('<', "&lt;")
                .replace('*', "\\*")
                .replace('\n', "<br>");
        }
        writeln!(table, "| `{spellings}` | {meaning} |").unwrap();
    }
    table
}

/// `text` with each of its tables made anew, whose names are added to `documented`.
fn with_current_tables(text: &str, documented: &mut Vec<String>) -> String {
    let mut parts = text.split(START);
    let mut current = parts.next().unwrap().to_owned();
    for part in parts {
        let (name, rest) = part.split_once(" -->").unwrap();
        let (_, after) = rest.split_once(END).unwrap();
        write!(current, "{START}{name} -->\n{}{END}{after}", table(name)).unwrap();
        documented.push(name.to_owned());
    }
    current
}

/// With `UPDATE_DOCS=1` this rewrites the tables.
#[test]
fn the_tables_of_options_match_the_definitions() {
    let mut documented = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs")).unwrap() {
        let path = entry.unwrap().path();
        let Ok(text) = fs::read_to_string(&path) else {
            continue;
        };
        let current = with_current_tables(&text, &mut documented);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, current).unwrap();
        } else {
            assert!(
                text == current,
                "{} is out of date; run the tests with UPDATE_DOCS=1",
                path.display()
            );
        }
    }
    let launcher = launcher();
    for script in launcher
        .names()
        .filter(|script| !launcher.rows(script).is_empty())
    {
        assert!(
            documented.iter().any(|name| name == script),
            "no page has the options of {script}"
        );
    }
}
