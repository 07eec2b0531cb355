//! The programs, with no wiki.

use rwb_harness::{Operator, program};

use crate::support::{new_operator, offline_demo, read_in_repository};

#[test]
fn the_launcher_explains_itself() {
    let rwb = new_operator();
    rwb.run(&[]).expect(0, &["archivebot", "login"]);
    rwb.run(&["-help"]).expect(0, &["Scripts:"]);
    rwb.run(&["-help:global"])
        .expect(0, &["-putthrottle:SECONDS, -pt"]);
    rwb.run(&["archivebot.py", "-help"])
        .expect(0, &["-salt:SECRET", "Generators:"]);
    rwb.run(&["archivbot"])
        .expect(2, &["did you mean archivebot?"]);
    rwb.run(&["-simulate"]).expect(2, &["name a script"]);
    rwb.run(&["archivebot"]).expect(2, &["no wiki is set up"]);
}

#[test]
fn the_readmes_first_command_runs_under_both_names() {
    let launched = new_operator().run(&[&offline_demo(), "archivebot"]);
    let messages = [
        "Create Talk:Pear/Archive 2",
        "Edit User talk:Orchardist",
        "0 saved",
    ];
    launched.expect(0, &messages);
    let by_own_name = Operator::new(program("archivebot")).run(&[&offline_demo()]);
    assert_eq!(by_own_name.stderr, launched.stderr);
}

#[test]
fn an_export_gives_members_and_transclusions_from_its_text() {
    let rwb = new_operator();
    rwb.run(&["archivebot", &offline_demo(), "-cat:Noticeboards"])
        .expect(0, &["Orchard:Help desk", "1 read"]);
    rwb.run(&["archivebot", &offline_demo(), "-prefixindex:Talk:Pear/"])
        .expect(0, &["Skipped Talk:Pear/Archive 1", "1 read"]);
}

#[test]
fn a_file_that_is_no_whole_export_is_refused() {
    let rwb = new_operator();
    let whole = read_in_repository("examples/demo-wiki.xml");
    for (content, cause) in [
        (&whole[..whole.rfind("</text>").unwrap()], "cut off"),
        ("<html></html>", "not a MediaWiki export"),
    ] {
        rwb.write("wiki.xml", content);
        rwb.run(&["archivebot", "-offline:wiki.xml"])
            .expect(2, &["wiki.xml", cause]);
    }
}

#[test]
fn the_log_gets_the_messages_unless_nolog_is_given() {
    let rwb = new_operator();
    rwb.write("scripts.ini", "[archivebot]\nlog =\n");
    rwb.run(&["archivebot", &offline_demo(), "-dir:.", "-nolog"])
        .expect(0, &[]);
    assert_eq!(rwb.read("logs/archivebot.log"), "");
    rwb.run(&["archivebot", &offline_demo(), "-dir:."])
        .expect(0, &[]);
    assert!(rwb.read("logs/archivebot.log").contains("Z Pages: "));
}

#[test]
fn the_sample_scripts_ini_is_valid_with_its_comments_removed() {
    let rwb = new_operator();
    let sample = read_in_repository("scripts.ini");
    rwb.write("sample.ini", sample.replace("\n; ", "\n"));
    rwb.run(&["archivebot", &offline_demo(), "-config:sample.ini"])
        .expect(0, &[]);
}

#[test]
fn completions_and_manual_pages_come_from_the_options() {
    let rwb = new_operator();
    rwb.write("rwb.bash", rwb.run(&["completions", "bash"]).stdout);
    let complete = "source rwb.bash; COMP_WORDS=(rwb archivebot --sal); COMP_CWORD=2; \
                    _rwb rwb --sal archivebot; echo $COMPREPLY";
    let completed = rwb.running("bash").run(&["-c", complete]);
    assert_eq!(completed.stdout, "--salt\n");
    for shell in ["elvish", "fish", "powershell", "zsh"] {
        rwb.run(&["completions", shell]).expect(0, &["catfilter"]);
        rwb.run(&["completions", shell, "category"])
            .expect(0, &["nodelete"]);
    }
    rwb.run(&["manpages", "man"]).expect(0, &[]);
    assert!(rwb.read("man/rwb-archivebot.1").contains("\\-salt:SECRET"));
    assert!(rwb.read("man/rwb.1").contains("\\-simulate"));
}

#[test]
fn an_option_that_would_do_something_else_than_it_seems_to_is_refused() {
    let rwb = new_operator();
    let demo = offline_demo();
    for (line, cause) in [
        ("basic -page:Pear -until:Z", "-until ends -start"),
        (
            "category listify -from:Fruit -to:List -until:Pf",
            "-until ends -start",
        ),
        (
            "category remove -from:Fruit -match:",
            "would match every member",
        ),
        (
            "category remove -from:Fruit -to:Food",
            "did you mean `category move`",
        ),
        (
            "category remove -from:Fruit -redirect:false",
            "is no filter",
        ),
        ("category tree -from:Fruit -ns:14", "takes no generator"),
    ] {
        let mut arguments: Vec<&str> = line.split(' ').collect();
        arguments.push(&demo);
        rwb.run(&arguments).expect(2, &[cause]);
    }
}

#[test]
fn a_list_on_standard_input_narrows_the_link_graphs_answer() {
    let arguments = ["references", "unreferenced", &offline_demo(), "-file:-"];
    let output = new_operator().answer(&arguments, "Orchard:Help desk\n");
    assert_eq!(output.stdout, "Orchard:Help desk\n", "{}", output.stderr);
}

#[test]
fn what_scripts_ini_sets_for_other_category_actions_is_ignored() {
    let rwb = new_operator();
    let remove = ["category", "remove", "-from:Fruit", &offline_demo()];
    let plain = rwb.run(&remove);
    plain.expect(0, &["would change"]);
    for setting in ["redirect = no", "to = Food"] {
        rwb.write("scripts.ini", format!("[category]\n{setting}\n"));
        assert_eq!(rwb.run(&remove).stderr, plain.stderr);
    }
    rwb.write("scripts.ini", "[category]\npairsfile = moves.txt\n");
    rwb.write("moves.txt", "Fruit|Food\n");
    rwb.run(&["category", "remove", &offline_demo()])
        .expect(2, &["give -from"]);
}
