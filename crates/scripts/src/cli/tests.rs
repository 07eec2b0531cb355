use std::fmt::Write;
use std::fs;
use std::path::Path;

use clap::Parser;

use super::*;
use crate::SCRIPTS;
use crate::job::Job;
use crate::script::Script;

#[derive(Debug, Default, Parser, PartialEq)]
struct Sample {
    words: Vec<String>,
    #[arg(long, conflicts_with = "textfile")]
    text: Option<String>,
    #[arg(long)]
    textfile: Option<String>,
    #[arg(long)]
    up: bool,
    #[arg(long)]
    page: Option<u8>,
}

impl Script for Sample {
    async fn run(self, _: &mut Job) -> Result<()> {
        Ok(())
    }
}

fn read(arguments: &[&str], variables: &[(&str, &str)], ini: &str) -> Result<Sample> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("scripts.ini"), ini).unwrap();
    let environment = Environment::default().with("RWB_DIR", folder.path().to_str().unwrap());
    let environment = variables
        .iter()
        .fold(environment, |environment, (name, value)| {
            environment.with(name, value)
        });
    let arguments: Vec<String> = arguments.iter().map(|&word| word.into()).collect();
    match Definitions::of(Registration::of::<Sample>("sample")).read(&arguments, &environment)? {
        Request::Run(invocation) => Ok(Sample::from_arg_matches(&invocation.own).unwrap()),
        Request::Print(text) => Err(Error::usage(text)),
    }
}

fn problem(arguments: &[&str], ini: &str) -> String {
    read(arguments, &[], ini).unwrap_err().to_string()
}

#[test]
fn every_spelling_means_the_same() {
    let expected = Sample {
        words: vec!["w".into(), "-up".into()],
        text: Some("a:b=c".into()),
        up: true,
        ..Sample::default()
    };
    for text in [
        &["-text:a:b=c"][..],
        &["--text=a:b=c"],
        &["--text", "a:b=c"],
        &["-text:x", "-text", "a:b=c"],
    ] {
        assert_eq!(
            read(&[text, &["w", "-up:YES", "--", "-up"]].concat(), &[], "").unwrap(),
            expected
        );
    }
}

#[test]
fn the_command_line_wins_over_the_environment_over_the_file() {
    let (ini, variables) = (
        "[DEFAULT]\nother = 1\n[sample]\ntext = file\nup = on\npage = 1",
        [("RWB_SAMPLE_TEXT", "variable"), ("RWB_SAMPLE_PAGE", "2")],
    );
    let expected = Sample {
        text: Some("variable".into()),
        up: true,
        page: Some(3),
        ..Sample::default()
    };
    assert_eq!(read(&["-page:3"], &variables, ini).unwrap(), expected);
    let expected = Sample {
        textfile: Some("f".into()),
        page: Some(1),
        ..Sample::default()
    };
    assert_eq!(
        read(&["-textfile:f", "-up:no"], &[], ini).unwrap(),
        expected
    );
}

#[test]
fn errors_name_the_option_as_it_was_typed_and_where() {
    assert_eq!(
        problem(&["-simulte:secret"], ""),
        "sample has no option -simulte; did you mean -simulate?"
    );
    assert_eq!(
        problem(&["-text", "-simulate"], ""),
        "-text needs a value: write -text:TEXT"
    );
    assert_eq!(
        problem(&["-text:a", "-textfile:b"], ""),
        "-text cannot be given with -textfile"
    );
    assert_eq!(
        problem(&["-page:x"], ""),
        "-page: \"x\" is not valid: give a number"
    );
    assert_eq!(
        problem(&["-up:maybe"], ""),
        "-up: \"maybe\" is neither yes nor no"
    );
    assert!(problem(&["-petscan:1"], "").starts_with("rwb lacks Pywikibot's -petscan"));
    assert!(problem(&["–simulate"], "").contains("typographic dash"));
    assert!(
        problem(&[], "[sample]\npt = soon").contains("scripts.ini:2: pt: \"soon\" is not valid")
    );
    assert!(
        problem(&[], "[sample]\ntxet = a")
            .ends_with("scripts.ini:2: sample has no option -txet; did you mean -text?")
    );
    assert!(!problem(&[], "[sample]\nup = yes\n  text = secret").contains("secret"));
    assert!(
        problem(&[], "[sample]\ncat = A").ends_with("-cat can be given on the command line only")
    );
}

#[test]
fn help_leaves_out_a_shared_option_that_the_script_hides() {
    let help = problem(&["-help"], "");
    assert!(
        help.contains("-page:PAGE")
            && !help.contains("-page:TITLE")
            && help.contains("-cat:CATEGORY"),
        "{help}"
    );
}

#[test]
fn the_scripts_name_is_found_after_global_options() {
    let position =
        |line: &str| script_position(&line.split(' ').map(str::to_owned).collect::<Vec<_>>());
    assert_eq!(
        ["a -v", "-v -pt:0 a", "--site x a", "-log a", "-site"].map(position),
        [Some(0), Some(2), Some(2), Some(1), None]
    );
}

fn table(name: &str) -> String {
    let script = SCRIPTS.iter().find(|script| script.name == name).copied();
    let definitions = Definitions::of(script.unwrap_or(Registration::of::<Sample>("sample")));
    let shared = Definitions {
        name,
        commands: definitions.commands[1..].to_vec(),
    };
    let rows: Vec<_> = match name {
        "global" => shared.rows(Owner::Global, None).collect(),
        "Generators" | "Filters" => shared.rows(Owner::Selection, Some(name)).collect(),
        "default fixes" | "named fixes" => {
            crate::cosmetic_changes::fix_rows(name == "default fixes").collect()
        }
        "absent" => absent::ABSENT
            .map(|(names, advice)| {
                (
                    format!("-{}", names.replace(' ', ", -")),
                    format!("Instead: {advice}."),
                )
            })
            .into(),
        _ => definitions.rows(Owner::Script, None).collect(),
    };
    rows.iter().fold(
        "| Option | Meaning |\n|---|---|\n".to_owned(),
        |mut table, (spelling, meaning)| {
            let meaning = if name.ends_with("fixes") {
                meaning.clone()
            } else {
                meaning
                    .replace('<', "&lt;")
                    .replace('*', "\\*")
                    .replace('\n', "<br>")
            };
            let [spelling, meaning] = [spelling, &meaning].map(|cell| cell.replace('|', "\\|"));
            writeln!(
                table,
                "| `{}` | {meaning} |",
                spelling.replace(", -", "`, `-")
            )
            .unwrap();
            table
        },
    )
}

/// With `UPDATE_DOCS=1` this rewrites the tables first.
#[test]
fn the_docs_option_tables_match_the_definitions() {
    let mut documented = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs")).unwrap() {
        let path = entry.unwrap().path();
        let Ok(text) = fs::read_to_string(&path) else {
            continue;
        };
        let mut parts = text.split("<!-- options: ");
        let mut expected = parts.next().unwrap().to_owned();
        for part in parts {
            let (name, rest) = part.split_once(" -->").unwrap();
            write!(
                expected,
                "<!-- options: {name} -->\n{}{}",
                table(name),
                &rest[rest.find("<!-- end -->").unwrap()..]
            )
            .unwrap();
            documented.push(name.to_owned());
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, &expected).unwrap();
        }
        assert!(
            fs::read_to_string(&path).unwrap() == expected,
            "{} is out of date; run the tests with UPDATE_DOCS=1",
            path.display()
        );
    }
    for script in SCRIPTS
        .iter()
        .filter(|script| (script.command)().get_arguments().next().is_some())
    {
        assert!(
            documented.iter().any(|name| name == script.name),
            "no page has the options of {}",
            script.name
        );
    }
}

#[test]
fn only_a_scripts_own_value_may_be_empty() {
    for option in ["-site:", "-user:", "--grep=", "-ns:", "-prefixindex:"] {
        assert!(
            problem(&[option], "").ends_with(": the value is empty"),
            "{option}"
        );
    }
    assert!(problem(&[], "[sample]\nsite =").ends_with("scripts.ini:2: site: the value is empty"));
    assert_eq!(
        read(&["-text:", "-start:"], &[], "").unwrap().text.unwrap(),
        ""
    );
}
