//! Runs that nobody watches: signals, locks, repeats, several wikis and bare hosts.

use std::process::Command;

use rwb_harness::{APP_PASSWORD, BOT, Operator, Wiki};

use crate::{
    RWB, board, edit_of, in_repository, old_thread, operator, places, wiki_with_one_thread,
};

fn from_variables(wiki: &Wiki) -> Operator {
    Operator::new(RWB)
        .with("RWB_SITE", &wiki.url())
        .with("RWB_USERNAME", "TidyBot@app")
        .with("RWB_PASSWORD", APP_PASSWORD)
        .with("RWB_PUTTHROTTLE", "0")
}

/// The throttle is far longer than a run may take, so a run that waited it out would fail the test.
#[cfg(unix)]
#[test]
fn a_signal_finishes_the_group_and_no_more_even_in_a_throttle_wait() {
    for signal in ["TERM", "INT"] {
        let wiki = wiki_with_one_thread();
        wiki.save("U", &board("U", "", &old_thread("LATER")));
        let operator = operator(&wiki);
        let victim = operator.clone();
        wiki.intercept_nth(0, edit_of("T/1"), move |request, admin| {
            victim.signal(signal);
            Some(admin.forward(request))
        });
        operator
            .run(&["archivebot", "-pt:3600"])
            .expect(1, &["stopped by a signal", "2 saved"]);
        assert_eq!(
            [places(&wiki, "OLD"), places(&wiki, "LATER")],
            [["T/1"], ["U"]]
        );
    }
}

#[cfg(unix)]
#[test]
fn a_second_signal_exits_at_once() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    let victim = operator.clone();
    let (release, held) = std::sync::mpsc::channel::<()>();
    let held = std::sync::Mutex::new(held);
    wiki.intercept_nth(0, edit_of("T/1"), move |_, _| {
        victim.signal("TERM");
        victim.signal("INT");
        held.lock().unwrap().recv().ok().and(None)
    });
    let output = operator.run(&["archivebot"]);
    drop(release);
    assert!(
        output.status == Some(1) && !output.says("Pages:"),
        "{output:?}"
    );
}

#[test]
fn lock_turns_away_the_same_job_and_no_other() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    let other = operator.clone();
    let (sender, results) = std::sync::mpsc::channel();
    wiki.intercept_nth(0, edit_of("T"), move |request, admin| {
        for arguments in [
            &["archivebot", "-lock"][..],
            &["archivebot", "-lock", "-simulate"],
        ] {
            sender
                .send(other.command(arguments).output().unwrap())
                .unwrap();
        }
        Some(admin.forward(request))
    });
    operator
        .run(&["archivebot", "-lock"])
        .expect(0, &["2 saved"]);
    let said: Vec<bool> = results
        .try_iter()
        .map(|output| String::from_utf8_lossy(&output.stderr).contains("still running"))
        .collect();
    assert_eq!(said, [true, false]);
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
    operator.run(&["basic", "-page:Pear", "-text:y", "-always", "-every:1s"]);
    assert_eq!(
        (
            wiki.text("Pear").unwrap().as_str(),
            operator.run(&["runs"]).stdout.lines().count()
        ),
        ("xyyy", 3)
    );
}

#[test]
fn each_of_several_wikis_fails_alone() {
    let wikis = [wiki_with_one_thread(), wiki_with_one_thread()];
    let sites = [
        wikis[0].url(),
        "http://127.0.0.1:9/api.php".to_owned(),
        wikis[1].url(),
    ]
    .map(|url| format!("-site:{url}"));
    let operator = from_variables(&wikis[0]);
    operator.write("rwb.toml", "retry_wait = 0");
    operator
        .run(&["archivebot", &sites[0], &sites[1], &sites[2]])
        .expect(1, &["cannot connect to 127.0.0.1:9"]);
    assert_eq!(
        wikis.each_ref().map(|wiki| places(wiki, "OLD")),
        [["T/1"], ["T/1"]]
    );
    operator
        .run(&["undo", "last", "-always"])
        .expect(0, &["2 saved"]);
    assert_eq!(
        wikis.each_ref().map(|wiki| places(wiki, "OLD")),
        [["T"], ["T/1"]]
    );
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
    let state = output
        .stderr
        .split("RWB_STATE_DIR=")
        .nth(1)
        .unwrap()
        .lines()
        .next()
        .unwrap();
    homeless
        .with("RWB_STATE_DIR", state)
        .run(&["undo", "last", "-always"])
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
    let plain = operator.command(&[]);
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 2; exec \"$0\" basic -prefixindex:P -always",
        RWB,
    ]);
    let output = limited
        .current_dir(operator.path(""))
        .env_clear()
        .envs(
            plain
                .get_envs()
                .filter_map(|(name, value)| Some((name, value?))),
        )
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("cannot write the journal"),
        "{output:?}"
    );
    assert!((1..12).contains(&wiki.edits_by(BOT).len()));
    operator.run(&["undo", "last", "-always"]).expect(0, &[]);
    assert!(wiki.pages().values().all(|text| text != "xTest"));
}

#[cfg(target_os = "linux")]
#[test]
fn systemd_accepts_the_sample_units() {
    let operator = Operator::new("systemd-analyze");
    for name in ["rwb-archivebot.service", "rwb-archivebot.timer"] {
        let unit =
            std::fs::read_to_string(in_repository(&format!("examples/deploy/{name}"))).unwrap();
        operator.write(name, unit.replace("/usr/local/bin/rwb", RWB));
    }
    let output = operator.run(&[
        "verify",
        "./rwb-archivebot.service",
        "./rwb-archivebot.timer",
    ]);
    assert!(
        output.status == Some(0) && !output.says("rwb-archivebot"),
        "{output:?}"
    );
}
