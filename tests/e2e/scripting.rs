//! cbs, filters and private scripts, where a case cannot say it.

use rwb_harness::{Output, Request, Wiki};

use crate::support::{edit_of, new_operator, offline_demo, operator, read_in_repository};

/// A fenced block of a page of the manual.
struct Block {
    language: String,
    code: String,
}

/// A block of code in the manual, and the block after it, which shows what the code does.
struct Example<'a> {
    code: &'a str,
    result: &'a str,
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    for fenced in read_in_repository(page).split("```").skip(1).step_by(2) {
        if let Some((language, code)) = fenced.split_once('\n') {
            blocks.push(Block {
                language: language.to_owned(),
                code: code.to_owned(),
            });
        }
    }
    blocks
}

fn examples<'a>(blocks: &'a [Block], language: &str) -> Vec<Example<'a>> {
    let mut examples = Vec::new();
    for pair in blocks.windows(2) {
        if pair[0].language == language {
            examples.push(Example {
                code: &pair[0].code,
                result: &pair[1].code,
            });
        }
    }
    examples
}

/// Returns the lines of a diff that begin with `mark`, without it.
fn side_of(diff: &str, mark: &str) -> String {
    let lines = diff.lines().filter_map(|line| line.strip_prefix(mark));
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn the_manuals_scripts_do_what_it_shows() {
    let blocks = blocks("docs/cbs.md");
    let examples = examples(&blocks, "php");
    assert!(examples.len() >= 3);
    let rwb = new_operator();
    for example in examples {
        rwb.write("job.cbs", example.code);
        let lines: Vec<&str> = example.result.lines().collect();
        rwb.run(&["cbs", "job.cbs", &offline_demo()])
            .expect(0, &lines);
    }
}

#[test]
fn the_manuals_rules_do_what_it_shows() {
    let blocks = blocks("docs/filters.md");
    let examples = examples(&blocks, "python");
    assert!(examples.len() >= 2);
    let texts = blocks.iter().find(|block| block.language == "json");
    let wiki = Wiki::with_pages(&[]);
    let operator = operator(&wiki);
    operator.write("texts.json", &texts.unwrap().code);
    for example in examples {
        wiki.save("Rules", example.code);
        wiki.save("Pear/de", &side_of(example.result, "- "));
        let line = "filters -rules:Rules -unprotected -locales:texts.json -page:Pear/de -always";
        let output = operator.run_line(line);
        let text = wiki.text("Pear/de").unwrap();
        assert_eq!(text, side_of(example.result, "+ "), "{output:?}");
        assert!(!output.says("warning"), "{output:?}");
    }
}

/// Runs `first` and then adds `!` to a page, which someone else edits just before that is saved.
fn shout_into_a_conflict(wiki: &Wiki, title: &'static str, first: &str) -> Output {
    wiki.intercept_nth(0, edit_of(title), move |request, admin| {
        admin.edit(title, &[("appendtext", " theirs")]);
        Some(admin.forward(request))
    });
    let script = format!("-e:{first} pageget '{title}' %t; pageset '{title}' %t . '!';");
    operator(wiki).run(&["cbs", &script, "-always"])
}

#[test]
fn a_script_never_overwrites_an_edit_that_it_has_not_seen() {
    let wiki = Wiki::with_pages(&[("Pear", "a"), ("Plum", "b")]);
    shout_into_a_conflict(&wiki, "Pear", "").expect(0, &["Running the script again"]);
    shout_into_a_conflict(&wiki, "Plum", "pageappend 'Log' 'x';")
        .expect(1, &["someone has edited it since the script read it"]);
    assert_eq!(wiki.text("Pear").unwrap(), "a theirs!");
    assert_eq!(wiki.text("Plum").unwrap(), "b theirs");
    assert_eq!(wiki.text("Log").unwrap(), "x");
}

#[test]
fn a_long_run_follows_its_rules() {
    let wiki = Wiki::with_pages(&[
        ("Rules", " addFilter(dumbReplace('a', 'b'))"),
        ("P1", "a"),
        ("P2", "a"),
    ]);
    wiki.intercept_nth(0, Request::is_write, |request, admin| {
        admin.save("Rules", " addFilter(dumbReplace('a', 'c'))");
        Some(admin.forward(request))
    });
    operator(&wiki)
        .run_line("filters -rules:Rules -unprotected -prefixindex:P -reload:0.001s -always")
        .expect(0, &["The rules in Rules have changed"]);
    assert_eq!(wiki.text("P1").unwrap(), "b");
    assert_eq!(wiki.text("P2").unwrap(), "c");
}

#[cfg(unix)]
#[test]
fn a_program_on_the_path_is_a_script() {
    let rwb = new_operator();
    rwb.write("bin/rwb-notes", "Not a program.");
    for name in ["bin/rwb-greet", "bin/rwb-listpages"] {
        std::os::unix::fs::symlink("/bin/sh", rwb.path(name)).unwrap();
    }
    let rwb = rwb.with("PATH", rwb.path("bin").to_str().unwrap());
    rwb.run(&["greet", "-c", "echo hello; exit 7"])
        .expect(7, &["hello"]);
    rwb.run(&["gret"]).expect(2, &["did you mean greet?"]);
    let help = rwb.run(&[]);
    assert!(help.says("bin/rwb-greet"), "{help:?}");
    assert!(!help.says("rwb-notes"), "{help:?}");
    assert!(!help.says("rwb-listpages"), "{help:?}");
}
