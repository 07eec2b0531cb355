use std::fs;

use clap::Parser;

use super::*;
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
    let script = Registration::of::<Sample>("sample");
    let definitions = Definitions::of(&script);
    if let Some(help) = definitions.requested_help(&arguments) {
        return Err(Error::usage(help));
    }
    Ok(Sample::from_arg_matches(&definitions.read(&arguments, &environment)?.own).unwrap())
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
