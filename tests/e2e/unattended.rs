//! Runs that nobody watches: signals, locks, repeats, several wikis and bare hosts.

use std::sync::{Mutex, mpsc};

use rwb_harness::{BOT, Operator, Wiki, program};

use crate::support::{
    edit_of, new_operator, old_thread, operator, places, read_in_repository, talk_page,
    wiki_with_one_thread, with_bot_password,
};

/// Makes an operator who has no file, and all settings in the environment.
fn from_variables(wiki: &Wiki) -> Operator {
    with_bot_password(&new_operator(), "app")
        .with("RWB_SITE", &wiki.url())
        .with("RWB_PUTTHROTTLE", "0")
}

/// The throttle is far longer than a run may take, so a run that waited it out would fail the test.
#[cfg(unix)]
#[test]
fn a_signal_finishes_the_group_and_no_more_even_in_a_throttle_wait() {
    for signal in ["TERM", "INT"] {
        let wiki = wiki_with_one_thread();
        wiki.save("U", &talk_page("U", "", &old_thread("LATER")));
        let operator = operator(&wiki);
        let victim = operator.clone();
        wiki.intercept_nth(0, edit_of("T/1"), move |request, admin| {
            victim.signal(signal);
            Some(admin.forward(request))
        });
        operator
            .run(&["archivebot", "-pt:3600"])
            .expect(1, &["stopped by a signal", "2 saved"]);
        assert_eq!(places(&wiki, "OLD"), ["T/1"]);
        assert_eq!(places(&wiki, "LATER"), ["U"]);
    }
}

#[cfg(unix)]
#[test]
fn a_second_signal_exits_at_once() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    let victim = operator.clone();
    // The request gets no reply until the run has ended.
    let (release, held) = mpsc::channel::<()>();
    let held = Mutex::new(held);
    wiki.intercept_nth(0, edit_of("T/1"), move |_, _| {
        victim.signal("TERM");
        victim.signal("INT");
        held.lock().unwrap().recv().unwrap_err();
        None
    });
    let output = operator.run(&["archivebot"]);
    drop(release);
    output.expect(1, &[]);
    assert!(!output.says("Pages:"), "{output:?}");
}

/// Runs the program beside the run that is under way, and returns whether it was turned away.
fn is_turned_away(operator: &Operator, arguments: &[&str]) -> bool {
    let output = operator.command(arguments).output().unwrap();
    String::from_utf8_lossy(&output.stderr).contains("still running")
}

#[test]
fn lock_turns_away_the_same_job_and_no_other() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    let other = operator.clone();
    let (sender, results) = mpsc::channel();
    wiki.intercept_nth(0, edit_of("T"), move |request, admin| {
        let same_job = is_turned_away(&other, &["archivebot", "-lock"]);
        let other_job = is_turned_away(&other, &["archivebot", "-lock", "-simulate"]);
        sender.send([same_job, other_job]).unwrap();
        Some(admin.forward(request))
    });
    operator
        .run(&["archivebot", "-lock"])
        .expect(0, &["2 saved"]);
    assert_eq!(results.try_recv().unwrap(), [true, false]);
    operator.run(&["archivebot", "-lock"]).expect(0, &[]);
}

#[cfg(unix)]
#[test]
fn every_repeats_a_script_until_a_signal() {
    let wiki = Wiki::with_pages(&[("Pear", "x")]);
    let operator = operator(&wiki);
    let victim = operator.clone();
    wiki.intercept_nth(2, edit_of("Pear"), move |request, admin| {
        victim.signal("TERM");
        Some(admin.forward(request))
    });
    operator.run_line("basic -page:Pear -text:y -always -every:1s");
    assert_eq!(wiki.text("Pear").unwrap(), "xyyy");
    assert_eq!(operator.run(&["runs"]).stdout.lines().count(), 3);
}

#[test]
fn each_of_several_wikis_fails_alone() {
    let first = wiki_with_one_thread();
    let last = wiki_with_one_thread();
    let operator = from_variables(&first);
    operator.write("rwb.toml", "retry_wait = 0");
    let arguments = [
        "archivebot",
        &format!("-site:{}", first.url()),
        "-site:http://127.0.0.1:9/api.php",
        &format!("-site:{}", last.url()),
    ];
    operator
        .run(&arguments)
        .expect(1, &["cannot connect to 127.0.0.1:9"]);
    assert_eq!(places(&first, "OLD"), ["T/1"]);
    assert_eq!(places(&last, "OLD"), ["T/1"]);
    operator
        .run_line("undo last -always")
        .expect(0, &["2 saved"]);
    assert_eq!(places(&first, "OLD"), ["T"]);
    assert_eq!(places(&last, "OLD"), ["T/1"]);
}

#[test]
fn variables_are_enough_with_no_home_folder() {
    let wiki = wiki_with_one_thread();
    let operator = from_variables(&wiki);
    operator.write("not-a-folder", "");
    let homeless = operator
        .with("HOME", operator.path("not-a-folder").to_str().unwrap())
        .with("TMPDIR", operator.path("").to_str().unwrap());
    let output = homeless.run(&["archivebot", "-lock"]);
    output.expect(0, &["2 saved", "no home folder"]);
    let (_, rest) = output.stderr.split_once("RWB_STATE_DIR=").unwrap();
    homeless
        .with("RWB_STATE_DIR", rest.lines().next().unwrap())
        .run_line("undo last -always")
        .expect(0, &["2 saved"]);
}

/// A limit on the size of files fails a write just as a full disk does.
#[cfg(unix)]
#[test]
fn a_journal_that_cannot_grow_stops_the_run_before_the_next_write() {
    let wiki = Wiki::with_pages(&[]);
    for number in 0..12 {
        wiki.save(&format!("P{number}"), "x");
    }
    let operator = from_variables(&wiki);
    let limited = r#"trap '' XFSZ; ulimit -f 2; exec "$0" basic -prefixindex:P -always"#;
    // The messages go to a pipe, since the limit would hit the file that `run` sends them to.
    let shell = operator.running("sh");
    let mut command = shell.command(&["-c", limited, &program("rwb")]);
    let output = command.output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{messages}");
    assert!(messages.contains("cannot write the journal"), "{messages}");
    assert!((1..12).contains(&wiki.edits_by(BOT).len()));
    operator.run_line("undo last -always").expect(0, &[]);
    assert!(wiki.pages().values().all(|text| text != "xTest"));
}

#[cfg(target_os = "linux")]
#[test]
fn systemd_accepts_the_sample_units() {
    let operator = Operator::new("systemd-analyze");
    for name in ["rwb-archivebot.service", "rwb-archivebot.timer"] {
        let unit = read_in_repository(&format!("examples/deploy/{name}"));
        operator.write(name, unit.replace("/usr/local/bin/rwb", &program("rwb")));
    }
    let output = operator.run_line("verify ./rwb-archivebot.service ./rwb-archivebot.timer");
    output.expect(0, &[]);
    assert!(!output.says("rwb-archivebot"), "{output:?}");
}
