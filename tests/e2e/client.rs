//! The API client against a wiki that misbehaves as large ones do.

use std::fmt::Write as _;
use std::io::Write as _;

use flate2::Compression;
use flate2::write::GzEncoder;
use rwb_harness::{APP_PASSWORD, BOT, Proxy, Reply, Request, Setup, Wiki};

use crate::support::{
    count_requests, edit_of, old_thread, operator, places, talk_page, wiki_with_one_thread,
    with_bot_password,
};

/// Runs archivebot on a wiki with one thread, and checks that it makes just its two edits.
fn archives_once(wiki: &Wiki) {
    operator(wiki).run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(places(wiki, "OLD"), ["T/1"]);
    assert_eq!(wiki.edits_by(BOT).len(), 2);
}

#[test]
fn requests_carry_what_a_careful_client_sends() {
    let wiki = wiki_with_one_thread();
    archives_once(&wiki);
    let requests = wiki.proxy.take_requests();
    for request in &requests {
        let agent = request.header("user-agent");
        assert!(agent.contains("/index.php?title=User:TidyBot) rwb/"));
        let path = &request.path;
        assert!(path.contains("action="), "{path}");
        assert!(!path.contains("token="), "{path}");
        assert!(!path.contains(APP_PASSWORD), "{path}");
    }
    // The first two log in.
    for request in &requests[2..] {
        assert_eq!(request.get("assertuser"), BOT);
    }
    let edit = requests.into_iter().find(edit_of("T")).unwrap();
    for name in "baserevid starttimestamp nocreate md5 maxlag bot watchlist".split(' ') {
        assert_ne!(edit.get(name), "", "{name}");
    }
    assert_eq!(edit.get("basetimestamp"), "");

    operator(&wiki)
        .with_system_certificates()
        .run_line("archivebot -contact:bot@example.invalid -maxlag:9")
        .expect(0, &[]);
    let last = wiki.proxy.take_requests().pop().unwrap();
    assert!(last.header("user-agent").contains("(bot@example.invalid)"));
    assert_eq!(last.get("maxlag"), "9");
}

// Other systems keep their certificates where no variable can hide them.
#[cfg(target_os = "linux")]
#[test]
fn without_certificates_http_works_and_https_names_the_cause() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    operator.write("no-certificates.pem", "");
    let empty_file = operator.path("no-certificates.pem");
    let operator = operator.with("SSL_CERT_FILE", empty_file.to_str().unwrap());

    operator.run(&["archivebot"]).expect(0, &["2 saved"]);

    let site = format!("-site:https://127.0.0.1:{}/api.php", wiki.proxy.port);
    operator
        .run(&["archivebot", &site])
        .expect(2, &["no CA certificates", "SSL_CERT_FILE"]);
}

#[test]
fn a_busy_wiki_is_waited_out() {
    for reply in [
        Reply::api_error("concurrency-limit"),
        Reply::api_error("maxlag"),
        Reply::api_error("readonly"),
        Reply::api_error("ratelimited"),
        Reply::api_error("internal_api_error_DBQueryError"),
        Reply::api_error("badtoken"),
        Reply::new(429, &["Retry-After: 0.1"], r#"{"httpCode": 429}"#),
        Reply::new(200, &[], r#"{"edit": {"res"#),
    ] {
        let wiki = wiki_with_one_thread();
        wiki.intercept_nth(0, edit_of("T"), move |_, _| Some(reply.clone()));
        archives_once(&wiki);
    }
}

#[test]
fn a_write_that_went_through_behind_an_error_is_not_sent_again() {
    for reply in [
        Reply::new(503, &[], "Backend fetch failed"),
        Reply::new(200, &[], "<b>Warning</b>: on line 1"),
    ] {
        let wiki = wiki_with_one_thread();
        wiki.intercept_nth(0, edit_of("T/1"), move |request, admin| {
            admin.forward(request);
            Some(reply.clone())
        });
        archives_once(&wiki);
        assert_eq!(count_requests(&wiki, Request::is_write), 2);
    }
}

#[test]
fn retries_end() {
    let wiki = wiki_with_one_thread();
    wiki.intercept_each(Request::is_write, |_, _| Some(Reply::api_error("readonly")));
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["readonly", "gave up after 5 attempts", "0 saved"]);
}

#[test]
fn a_captcha_or_a_filters_warning_is_no_success_and_is_not_sent_again() {
    let captcha = r#"{"edit": {"result": "Failure", "captcha": {}}}"#;
    for reply in [
        Reply::new(200, &[], captcha),
        Reply::api_error("abusefilter-warning"),
    ] {
        let wiki = wiki_with_one_thread();
        wiki.intercept_nth(0, edit_of("T/1"), move |_, _| Some(reply.clone()));
        operator(&wiki)
            .run(&["archivebot"])
            .expect(1, &["0 saved, 0 skipped, 1 failed"]);
    }
}

#[test]
fn a_block_ends_the_run() {
    let wiki = wiki_with_one_thread();
    wiki.save("U", &talk_page("U", "", &old_thread("OLD")));
    wiki.api(&[("action", "block"), ("user", BOT), ("reason", "Runaway")]);
    let operator = operator(&wiki);
    operator
        .run(&["archivebot", "-report:run.html"])
        .expect(1, &["the account is blocked", "1 read, 0 saved"]);
    let report = operator.read("run.html");
    assert!(report.contains("The run ended early: the account is blocked"));
}

#[test]
fn a_private_wiki_with_small_replies_loses_no_page() {
    let php = "
        $wgGroupPermissions['*']['read'] = false;
        if ( isset( $_GET['generator'] ) && !isset( $_POST['token'] ) ) {
            $wgAPIMaxResultSize = 3000;
        }";
    let wiki = Wiki::start(&Setup::with_php(php));
    let long_thread = old_thread(&"Long. ".repeat(150));
    for number in 0..6 {
        let title = format!("T{number}");
        wiki.save(&title, &talk_page(&title, "", &long_thread));
    }
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["6 read, 12 saved"]);
    let continued = count_requests(&wiki, |request| !request.get("rvcontinue").is_empty());
    assert!(continued > 0);
}

/// Acts as a proxy in front of the server on `port`, and hangs up on a client that takes no gzip.
fn relay_compressed(request: &Request, port: u16) -> Option<Reply> {
    if !request.header("accept-encoding").contains("gzip") {
        return None;
    }
    let mut plain = request.clone();
    plain.headers.remove("accept-encoding");
    // A proxy is sent the whole URL.
    let start = plain.path.find("/api.php")?;
    plain.path.replace_range(..start, "");
    let reply = plain.forward(port);

    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(reply.body()).unwrap();
    let mut headers: Vec<&str> = reply.head().lines().collect();
    headers.retain(|line| line.starts_with("Set-Cookie"));
    headers.push("Content-Encoding: gzip");
    Some(Reply::new(200, &headers, encoder.finish().unwrap()))
}

#[test]
fn gzip_and_the_environments_proxy_are_used() {
    let wiki = wiki_with_one_thread();
    let port = wiki.proxy.port;
    let relay = Proxy::start();
    relay.handle(move |request| relay_compressed(request, port));
    operator(&wiki)
        .with("no_proxy", "")
        .with("http_proxy", &format!("http://127.0.0.1:{}", relay.port))
        .run(&["archivebot"])
        .expect(0, &["2 saved"]);
    assert_eq!(
        relay.take_requests().len(),
        wiki.proxy.take_requests().len()
    );
}

#[test]
fn a_list_that_does_not_advance_ends() {
    let wiki = wiki_with_one_thread();
    let stuck = r#"{"continue": {"geicontinue": "1"}}"#;
    wiki.intercept_each(
        |request| !request.get("generator").is_empty(),
        move |_, _| Some(Reply::new(200, &[], stuck)),
    );
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["does not advance"]);
}

#[test]
fn many_long_titles_are_posted_fifty_at_a_time_by_an_account_with_no_high_limits() {
    let wiki = Wiki::with_pages(&[]);
    let operator = with_bot_password(&operator(&wiki), "plain");
    let mut list = String::new();
    for number in 0..120 {
        writeln!(list, "{} {number}", "Long".repeat(50)).unwrap();
    }
    operator.write("list.txt", list);
    operator
        .run_line("basic -file:list.txt -simulate")
        .expect(0, &["120 read"]);
    let mut reads = Vec::new();
    for request in wiki.proxy.take_requests() {
        if request.get("titles").contains("Long") {
            reads.push((request.method.clone(), request.path.contains("Long")));
        }
    }
    assert_eq!(reads, vec![("POST".to_owned(), false); 3]);
}

#[test]
fn what_the_wiki_does_only_in_part_is_said() {
    let wiki = Wiki::start(&Setup::with_php("$wgDeleteRevisionsBatchSize = 1;"));
    wiki.save("Category:A", "One.");
    wiki.save("Category:A", "Two.");
    wiki.save("Category:B", "One.");
    let operator = operator(&wiki);
    operator
        .run_line("category remove -from:A -always")
        .expect(0, &["will delete it later"]);
    wiki.intercept(|request, admin| {
        let mut request = request.clone();
        let form = String::from_utf8_lossy(&request.body).replace("&noredirect=1", "");
        request.body = form.into();
        Some(admin.forward(&request))
    });
    operator
        .run_line("category move -from:B -to:C -nodelete -always")
        .expect(0, &[]);
    operator
        .run_line("undo last -always")
        .expect(0, &["Category:C stays as a redirect"]);
}
