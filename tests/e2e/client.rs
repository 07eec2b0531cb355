//! The API client against a wiki that misbehaves as large ones do.

use std::io::Write;

use rwb_harness::{APP_PASSWORD, BOT, Operator, Proxy, Reply, Request, Setup, Wiki};

use crate::{RWB, board, edit_of, old_thread, operator, places, wiki_with_one_thread};

fn archives_once(wiki: &Wiki) {
    operator(wiki).run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(
        (places(wiki, "OLD"), wiki.edits_by(BOT).len()),
        (vec!["T/1".to_owned()], 2)
    );
}

#[test]
fn requests_carry_what_a_careful_client_sends() {
    let wiki = wiki_with_one_thread();
    archives_once(&wiki);
    let requests = wiki.proxy.take_requests();
    for request in &requests {
        assert!(
            request.headers["user-agent"].contains("/index.php?title=User:TidyBot) rwb/"),
            "{request:?}"
        );
        assert!(
            request.path.contains("action=")
                && !request.path.contains("token=")
                && !request.path.contains(APP_PASSWORD)
        );
    }
    assert!(
        requests[2..]
            .iter()
            .all(|request| request.get("assertuser") == BOT)
    );
    let edit = requests
        .iter()
        .find(|request| edit_of("T")(request))
        .unwrap();
    let sent = |name| !edit.get(name).is_empty();
    assert!(
        [
            "baserevid",
            "starttimestamp",
            "nocreate",
            "md5",
            "maxlag",
            "bot",
            "watchlist"
        ]
        .into_iter()
        .all(sent)
            && !sent("basetimestamp")
    );

    operator(&wiki)
        .run(&["archivebot", "-contact:bot@example.invalid", "-maxlag:9"])
        .expect(0, &[]);
    let last = wiki.proxy.take_requests().pop().unwrap();
    assert!(
        last.headers["user-agent"].contains("(bot@example.invalid)") && last.get("maxlag") == "9"
    );
}

#[test]
fn a_busy_wiki_is_waited_out() {
    let replies: [fn() -> Reply; 8] = [
        || Reply::api_error("concurrency-limit"),
        || Reply::api_error("maxlag"),
        || Reply::api_error("readonly"),
        || Reply::api_error("ratelimited"),
        || Reply::api_error("internal_api_error_DBQueryError"),
        || Reply::api_error("badtoken"),
        || Reply::new(429, &["Retry-After: 0.1"], r#"{"httpCode": 429}"#),
        || Reply::new(200, &[], r#"{"edit": {"res"#),
    ];
    for reply in replies {
        let wiki = wiki_with_one_thread();
        wiki.intercept_nth(0, edit_of("T"), move |_, _| Some(reply()));
        archives_once(&wiki);
    }
}

#[test]
fn a_write_that_went_through_behind_an_error_is_not_sent_again() {
    for reply in [
        || Reply::new(503, &[], "Backend fetch failed"),
        || Reply::new(200, &[], "<b>Warning</b>: on line 1"),
    ] {
        let wiki = wiki_with_one_thread();
        wiki.intercept_nth(0, edit_of("T/1"), move |request, admin| {
            admin.forward(request);
            Some(reply())
        });
        archives_once(&wiki);
        assert_eq!(
            wiki.proxy
                .take_requests()
                .into_iter()
                .filter(Request::is_write)
                .count(),
            2
        );
    }
}

#[test]
fn retries_end() {
    let wiki = wiki_with_one_thread();
    wiki.intercept(|request, admin| {
        Some(if request.is_write() {
            Reply::api_error("readonly")
        } else {
            admin.forward(request)
        })
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["readonly", "gave up after 5 attempts", "0 saved"]);
}

#[test]
fn a_captcha_or_a_filters_warning_is_no_success_and_is_not_sent_again() {
    for reply in [
        || {
            Reply::new(
                200,
                &[],
                r#"{"edit": {"result": "Failure", "captcha": {}}}"#,
            )
        },
        || Reply::api_error("abusefilter-warning"),
    ] {
        let wiki = wiki_with_one_thread();
        wiki.intercept_nth(0, edit_of("T/1"), move |_, _| Some(reply()));
        operator(&wiki)
            .run(&["archivebot"])
            .expect(1, &["0 saved, 0 skipped, 1 failed"]);
    }
}

#[test]
fn a_block_ends_the_run() {
    let wiki = wiki_with_one_thread();
    wiki.save("U", &board("U", "", &old_thread("OLD")));
    wiki.api(&[("action", "block"), ("user", BOT), ("reason", "Runaway")]);
    let operator = operator(&wiki);
    operator
        .run(&["archivebot", "-report:run.html"])
        .expect(1, &["the account is blocked", "1 read, 0 saved"]);
    assert!(
        operator
            .read("run.html")
            .contains("The run ended early: the account is blocked")
    );
}

#[test]
fn a_login_is_kept_for_the_next_run_and_renewed_when_it_ends() {
    let wiki = wiki_with_one_thread();
    let (operator, logins) = (operator(&wiki), || {
        wiki.proxy
            .take_requests()
            .iter()
            .filter(|request| request.get("action") == "login")
            .count()
    });
    for expected in [1, 0] {
        operator.run(&["archivebot", "-simulate"]).expect(0, &[]);
        assert_eq!(logins(), expected);
    }
    wiki.sql("UPDATE bot_passwords SET bp_token = lower(hex(randomblob(16)))");
    operator.run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(logins(), 1);
}

#[test]
fn a_private_wiki_with_small_replies_loses_no_page() {
    let php = "$wgGroupPermissions['*']['read'] = false; if ( isset( $_GET['generator'] ) && !isset( $_POST['token'] ) ) { $wgAPIMaxResultSize = 3000; }";
    let wiki = Wiki::start(&Setup {
        php: php.into(),
        ..Setup::default()
    });
    for title in (0..6).map(|number| format!("T{number}")) {
        wiki.save(
            &title,
            &board(&title, "", &old_thread(&"Long. ".repeat(150))),
        );
    }
    operator(&wiki)
        .run(&["archivebot"])
        .expect(0, &["6 read, 12 saved"]);
    assert!(
        wiki.proxy
            .take_requests()
            .iter()
            .any(|request| !request.get("rvcontinue").is_empty())
    );
}

#[test]
fn gzip_and_the_environments_proxy_are_used() {
    let (wiki, relay) = (wiki_with_one_thread(), Proxy::start());
    let port = wiki.proxy.port;
    relay.handle(move |request| {
        let path = request.path[request.path.find("/api.php")?..].to_owned();
        let mut plain = Request {
            path,
            ..request.clone()
        };
        plain
            .headers
            .remove("accept-encoding")
            .filter(|accepted| accepted.contains("gzip"))?;
        let reply = plain.forward(port);
        let (head, body) = reply.split();
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(body).unwrap();
        let cookies = head.lines().filter(|line| line.starts_with("Set-Cookie"));
        Some(Reply::new(
            200,
            &cookies
                .chain(["Content-Encoding: gzip"])
                .collect::<Vec<_>>(),
            encoder.finish().unwrap(),
        ))
    });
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
fn a_redirect_is_followed_on_the_same_server_only() {
    let (wiki, elsewhere) = (wiki_with_one_thread(), Proxy::start());
    let target = format!("Location: http://127.0.0.1:{}/api.php", elsewhere.port);
    wiki.intercept(move |request, admin| {
        Some(match request.path.split('?').next()? {
            "/old/api.php" => Reply::new(301, &["Location: /api.php"], ""),
            "/away/api.php" => Reply::new(307, &[&target], ""),
            _ => admin.forward(request),
        })
    });
    let operator = Operator::new(RWB)
        .with("RWB_USERNAME", "TidyBot@app")
        .with("RWB_PASSWORD", APP_PASSWORD);
    let run = |folder: &str| {
        operator.run(&[
            "archivebot",
            "-pt:0",
            &format!(
                "-site:{}",
                wiki.url().replace("/api", &format!("/{folder}/api"))
            ),
        ])
    };
    run("away").expect(2, &["sends no credentials"]);
    assert!(elsewhere.take_requests().is_empty());
    run("old").expect(0, &["2 saved"]);
}

#[test]
fn an_error_page_is_shown_without_the_password() {
    let wiki = wiki_with_one_thread();
    wiki.intercept_nth(
        0,
        |request| request.get("action") == "login",
        |request, _| Some(Reply::new(403, &[], &request.body)),
    );
    operator(&wiki)
        .run(&["archivebot", "-v", "-log:run.log"])
        .expect(1, &["HTTP 403", "lgpassword=<secret>"]);
}

#[test]
fn a_list_that_does_not_advance_ends() {
    let wiki = wiki_with_one_thread();
    let stuck = r#"{"continue": {"geicontinue": "1"}}"#;
    wiki.intercept(move |request, admin| {
        Some(if request.get("generator").is_empty() {
            admin.forward(request)
        } else {
            Reply::new(200, &[], stuck)
        })
    });
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["does not advance"]);
}

#[test]
fn a_session_that_cannot_be_mended_is_tried_once_and_never_written_with() {
    type Fault = (fn(&Request) -> bool, fn() -> Reply, usize, &'static str);
    let logged_out = || Reply::new(200, &[], r#"{"query": {"tokens": {"csrftoken": "+\\"}}}"#);
    let is_for_token =
        |request: &Request| request.get("meta") == "tokens" && request.get("type").is_empty();
    let faults: [Fault; 4] = [
        (
            Request::is_write,
            || Reply::api_error("badtoken"),
            2,
            "badtoken",
        ),
        (
            Request::is_write,
            || Reply::api_error("assertnameduserfailed"),
            2,
            "the login does not hold",
        ),
        (
            Request::is_write,
            || Reply::new(401, &[], r#"{"httpReason": "Expired"}"#),
            1,
            "Expired",
        ),
        (
            is_for_token,
            logged_out,
            0,
            "never writes without an account",
        ),
    ];
    let wiki = Wiki::with_pages(&[("Pear", "x")]);
    for (applies, reply, writes, message) in faults {
        wiki.intercept(move |request, admin| {
            Some(if applies(request) {
                reply()
            } else {
                admin.forward(request)
            })
        });
        operator(&wiki)
            .run(&["basic", "-page:Pear", "-always"])
            .expect(1, &[message]);
        assert_eq!(
            wiki.proxy
                .take_requests()
                .into_iter()
                .filter(Request::is_write)
                .count(),
            writes,
            "{message}"
        );
    }
}

#[test]
fn many_long_titles_are_posted_fifty_at_a_time_by_an_account_with_no_high_limits() {
    let wiki = Wiki::with_pages(&[]);
    let operator = operator(&wiki)
        .with("RWB_USERNAME", "TidyBot@plain")
        .with("RWB_PASSWORD", APP_PASSWORD);
    operator.write(
        "list.txt",
        (0..120)
            .map(|number| format!("{} {number}\n", "Long".repeat(50)))
            .collect::<Vec<_>>()
            .concat(),
    );
    operator
        .run(&["basic", "-file:list.txt", "-simulate"])
        .expect(0, &["120 read"]);
    let reads = wiki
        .proxy
        .take_requests()
        .into_iter()
        .filter(|request| request.get("titles").contains("Long"));
    assert_eq!(
        reads
            .map(|read| read.method + &read.path)
            .collect::<Vec<_>>(),
        ["POST/api.php?action=query"; 3]
    );
}

#[test]
fn cookies_come_back_with_oauth_too() {
    let wiki = Wiki::with_pages(&[]);
    let cookie = wiki.bot_session().cookie();
    wiki.intercept(move |request, admin| {
        let mut as_bot = request.clone();
        as_bot.headers.insert("cookie".into(), cookie.clone());
        Some(Reply::new(
            200,
            &["Set-Cookie: sessionJwt=1"],
            admin.forward(&as_bot).split().1,
        ))
    });
    let operator = Operator::new(RWB)
        .with("RWB_SITE", &wiki.url())
        .with("RWB_OAUTH2_TOKEN", "token");
    operator
        .run(&["listpages", "-start:!"])
        .expect(0, &["Main Page"]);
    assert_eq!(
        wiki.proxy.take_requests().pop().unwrap().headers["cookie"],
        "sessionJwt=1"
    );
}

#[test]
fn what_the_wiki_does_only_in_part_is_said() {
    let wiki = Wiki::start(&Setup {
        php: "$wgDeleteRevisionsBatchSize = 1;".into(),
        ..Setup::default()
    });
    wiki.save("Category:A", "One.");
    wiki.save("Category:A", "Two.");
    wiki.save("Category:B", "One.");
    let operator = operator(&wiki);
    operator
        .run(&["category", "remove", "-from:A", "-always"])
        .expect(0, &["will delete it later"]);
    wiki.intercept(|request, admin| {
        let body = String::from_utf8_lossy(&request.body)
            .replace("&noredirect=1", "")
            .into();
        Some(admin.forward(&Request {
            body,
            ..request.clone()
        }))
    });
    operator
        .run(&[
            "category",
            "move",
            "-from:B",
            "-to:C",
            "-nodelete",
            "-always",
        ])
        .expect(0, &[]);
    operator
        .run(&["undo", "last", "-always"])
        .expect(0, &["Category:C stays as a redirect"]);
}
