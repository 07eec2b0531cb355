//! Stop means stop, and a run that cannot keep its output says so.
#![cfg(unix)]

use rwb_harness::{Reply, Request, Wiki};

use crate::support::{count_requests, edit_of, operator, places, wiki_with_one_thread};

/// Returns an answer after which a client waits for longer than a test may take.
fn busy_for_long() -> Reply {
    Reply::new(503, &["Retry-After: 3000"], "Busy")
}

#[test]
fn a_signal_ends_the_wait_for_a_retry_takes_the_group_back_and_leaves_the_report() {
    for signal in ["INT", "TERM", "HUP"] {
        let wiki = wiki_with_one_thread();
        let operator = operator(&wiki);
        let victim = operator.clone();
        wiki.intercept_each(edit_of("T"), move |_, _| {
            victim.signal(signal);
            Some(Reply::api_error("maxlag"))
        });
        operator.write(
            "user-config.py",
            operator.read("user-config.py") + "retry_wait = 3000\nretry_max = 3000\n",
        );
        operator
            .run_line("archivebot -report:run.html")
            .expect(1, &["stopping", "Took back the change to T/1", "0 saved"]);
        assert_eq!(count_requests(&wiki, edit_of("T")), 1);
        assert_eq!(places(&wiki, "OLD"), ["T"]);
        assert!(operator.read("run.html").contains("stopped by a signal"));
    }
}

#[test]
fn a_signal_ends_the_wait_for_a_read() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    let operator = operator(&wiki);
    let victim = operator.clone();
    wiki.intercept_each(
        |request| request.get("titles") == "Pear",
        move |_, _| {
            victim.signal("TERM");
            Some(busy_for_long())
        },
    );
    operator
        .run_line("add_text -page:Pear -text:x -always")
        .expect(1, &["stopped by a signal", "0 saved"]);
}

#[test]
fn the_stop_page_keeps_a_write_from_being_sent_again() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    wiki.intercept_nth(0, edit_of("Pear"), |_, admin| {
        admin.save("Stop", "Stop, please.");
        Some(Reply::new(503, &["Retry-After: 1"], "Busy"))
    });
    operator(&wiki)
        .run_line("add_text -page:Pear -text:x -always -stoppage:Stop")
        .expect(1, &["Stop, please.", "0 saved"]);
    assert_eq!(wiki.text("Pear").unwrap(), "A fruit.");
}

#[test]
fn an_endless_script_serves_every_wiki() {
    let wikis = [(); 2].map(|()| Wiki::with_pages(&[("Sandbox", "Scribbles.")]));
    let operator = crate::support::with_bot_password(&operator(&wikis[0]), "app");
    let victim = operator.clone();
    wikis[1].intercept_each(Request::is_write, move |request, admin| {
        let reply = admin.forward(request);
        victim.signal("TERM");
        Some(reply)
    });
    let sites = wikis.each_ref().map(|wiki| format!("-site:{}", wiki.url()));
    let line = "clean_sandbox -page:Sandbox -text:Clean. -hours:1 -delay:0";
    operator.run_line(&format!("{line} {}", sites.join(" ")));
    assert_eq!(wikis[1].text("Sandbox").unwrap(), "Clean.");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_the_log_the_report_or_the_json_is_a_failure() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    let operator = operator(&wiki);
    let line = ["add_text", "-page:Pear", "-text:x", "-simulate"];
    for option in ["-log:/dev/full", "-report:/dev/full", "-plan:/dev/full"] {
        operator
            .run(&[&line[..], &[option]].concat())
            .expect(1, &["/dev/full", "No space left"]);
    }
    let mut command = operator.command(&[&line[..], &["-json"]].concat());
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = command.stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"));
}
