//! cbs, filters and private scripts, where a case cannot say it.

use rwb_harness::{Operator, Request, Wiki};

use crate::{RWB, edit_of, in_repository, operator};

/// Each fenced block of a page of the manual, with its language.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(in_repository(page)).unwrap();
    let fenced = text
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'));
    fenced
        .map(|(language, code)| (language.to_owned(), code.to_owned()))
        .collect()
}

#[test]
fn the_manuals_scripts_do_what_it_shows() {
    let (rwb, blocks) = (Operator::new(RWB), blocks("docs/cbs.md"));
    let examples: Vec<_> = blocks
        .windows(2)
        .filter(|pair| pair[0].0 == "php")
        .collect();
    assert!(examples.len() >= 3);
    for pair in examples {
        rwb.write("job.cbs", &pair[0].1);
        let output = rwb.run(&[
            "cbs",
            "job.cbs",
            &format!("-offline:{}", in_repository("examples/demo-wiki.xml")),
        ]);
        output.expect(0, &pair[1].1.lines().collect::<Vec<_>>());
    }
}

#[test]
fn the_manuals_rules_do_what_it_shows() {
    let (wiki, blocks) = (Wiki::with_pages(&[]), blocks("docs/filters.md"));
    let operator = operator(&wiki);
    operator.write(
        "texts.json",
        &blocks
            .iter()
            .find(|(language, _)| language == "json")
            .unwrap()
            .1,
    );
    let examples: Vec<_> = blocks
        .windows(2)
        .filter(|pair| pair[0].0 == "python")
        .collect();
    assert!(examples.len() >= 2);
    for pair in examples {
        let side = |mark| {
            pair[1]
                .1
                .lines()
                .filter_map(|line| line.strip_prefix(mark))
                .collect::<Vec<_>>()
                .join("\n")
        };
        wiki.save("Rules", &pair[0].1);
        wiki.save("Pear/de", &side("- "));
        let output = operator.run(&[
            "filters",
            "-rules:Rules",
            "-unprotected",
            "-locales:texts.json",
            "-page:Pear/de",
            "-always",
        ]);
        assert!(
            wiki.text("Pear/de").unwrap() == side("+ ") && !output.says("warning"),
            "{output:?} {:?}",
            wiki.text("Pear/de")
        );
    }
}

#[test]
fn a_script_never_overwrites_an_edit_that_it_has_not_seen() {
    let wiki = Wiki::with_pages(&[("Pear", "a"), ("Plum", "b")]);
    let shout = |title: &'static str, first: &str| {
        wiki.intercept_nth(0, edit_of(title), move |request, admin| {
            admin.edit(title, &[("appendtext", " theirs")]);
            Some(admin.forward(request))
        });
        operator(&wiki).run(&[
            "cbs",
            &format!("-e:{first} pageget '{title}' %t; pageset '{title}' %t . '!';"),
            "-always",
        ])
    };
    shout("Pear", "").expect(0, &["Running the script again"]);
    shout("Plum", "pageappend 'Log' 'x';")
        .expect(1, &["someone has edited it since the script read it"]);
    assert_eq!(
        ["Pear", "Plum", "Log"].map(|title| wiki.text(title).unwrap()),
        ["a theirs!", "b theirs", "x"]
    );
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
    let line = [
        "filters",
        "-rules:Rules",
        "-unprotected",
        "-prefixindex:P",
        "-reload:0.001s",
        "-always",
    ];
    operator(&wiki)
        .run(&line)
        .expect(0, &["The rules in Rules have changed"]);
    assert_eq!(
        ["P1", "P2"].map(|title| wiki.text(title).unwrap()),
        ["b", "c"]
    );
}

#[cfg(unix)]
#[test]
fn a_program_on_the_path_is_a_script() {
    let rwb = Operator::new(RWB);
    std::fs::create_dir(rwb.path("bin")).unwrap();
    for name in ["bin/rwb-greet", "bin/rwb-listpages"] {
        std::os::unix::fs::symlink("/bin/sh", rwb.path(name)).unwrap();
    }
    rwb.write("bin/rwb-notes", "Not a program.");
    let rwb = rwb.with("PATH", rwb.path("bin").to_str().unwrap());
    rwb.run(&["greet", "-c", "echo hello; exit 7"])
        .expect(7, &["hello"]);
    rwb.run(&["gret"]).expect(2, &["did you mean greet?"]);
    let help = rwb.run(&[]);
    assert!(
        help.says("bin/rwb-greet") && !help.says("rwb-notes") && !help.says("rwb-listpages"),
        "{help:?}"
    );
}
