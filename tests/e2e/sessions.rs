//! How the API client keeps a login, and who gets to see its credentials.

use rwb_harness::{Proxy, Reply, Request, Wiki};

use crate::support::{
    count_requests, new_operator, operator, wiki_with_one_thread, with_bot_password,
};

fn is_login(request: &Request) -> bool {
    request.get("action") == "login"
}

fn is_for_edit_token(request: &Request) -> bool {
    request.get("meta") == "tokens" && request.get("type").is_empty()
}

#[test]
fn a_login_is_kept_for_the_next_run_and_renewed_when_it_ends() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    for logins in [1, 0] {
        operator.run(&["archivebot", "-simulate"]).expect(0, &[]);
        assert_eq!(count_requests(&wiki, is_login), logins);
    }
    wiki.end_bot_sessions();
    operator.run(&["archivebot"]).expect(0, &["2 saved"]);
    assert_eq!(count_requests(&wiki, is_login), 1);
}

#[test]
fn a_redirect_is_followed_on_the_same_server_only() {
    let wiki = wiki_with_one_thread();
    let elsewhere = Proxy::start();
    let to_elsewhere = format!("Location: http://127.0.0.1:{}/api.php", elsewhere.port);
    wiki.intercept(
        move |request, admin| match request.path.split('?').next()? {
            "/old/api.php" => Some(Reply::new(301, &["Location: /api.php"], "")),
            "/away/api.php" => Some(Reply::new(307, &[&to_elsewhere], "")),
            _ => Some(admin.forward(request)),
        },
    );
    let operator = with_bot_password(&new_operator(), "app");
    let server = format!("http://127.0.0.1:{}", wiki.proxy.port);
    operator
        .run_line(&format!("archivebot -pt:0 -site:{server}/away/api.php"))
        .expect(2, &["sends no credentials"]);
    assert!(elsewhere.take_requests().is_empty());
    operator
        .run_line(&format!("archivebot -pt:0 -site:{server}/old/api.php"))
        .expect(0, &["2 saved"]);
}

#[test]
fn an_error_page_is_shown_without_the_password() {
    let wiki = wiki_with_one_thread();
    wiki.intercept_nth(0, is_login, |request, _| {
        Some(Reply::new(403, &[], &request.body))
    });
    operator(&wiki)
        .run_line("archivebot -v -log:run.log")
        .expect(1, &["HTTP 403", "lgpassword=<secret>"]);
}

/// A way in which a session stays broken, and what a run must do about it.
struct BrokenSession {
    refuses: fn(&Request) -> bool,
    reply: Reply,
    writes_sent: usize,
    message: &'static str,
}

#[test]
fn a_session_that_cannot_be_mended_is_tried_once_and_never_written_with() {
    let sessions = [
        BrokenSession {
            refuses: Request::is_write,
            reply: Reply::api_error("badtoken"),
            writes_sent: 2,
            message: "badtoken",
        },
        BrokenSession {
            refuses: Request::is_write,
            reply: Reply::api_error("assertnameduserfailed"),
            writes_sent: 2,
            message: "the login does not hold",
        },
        BrokenSession {
            refuses: Request::is_write,
            reply: Reply::new(401, &[], r#"{"httpReason": "Expired"}"#),
            writes_sent: 1,
            message: "Expired",
        },
        BrokenSession {
            refuses: is_for_edit_token,
            reply: Reply::new(200, &[], r#"{"query": {"tokens": {"csrftoken": "+\\"}}}"#),
            writes_sent: 0,
            message: "never writes without an account",
        },
    ];
    let wiki = Wiki::with_pages(&[("Pear", "x")]);
    for session in sessions {
        wiki.intercept_each(session.refuses, move |_, _| Some(session.reply.clone()));
        operator(&wiki)
            .run_line("basic -page:Pear -always")
            .expect(1, &[session.message]);
        let writes = count_requests(&wiki, Request::is_write);
        assert_eq!(writes, session.writes_sent, "{}", session.message);
    }
}

#[test]
fn cookies_come_back_with_oauth_too() {
    let wiki = Wiki::with_pages(&[]);
    let cookie = wiki.bot_session().cookie();
    wiki.intercept(move |request, admin| {
        let reply = admin.forward(&request.with_header("cookie", &cookie));
        Some(Reply::new(200, &["Set-Cookie: sessionJwt=1"], reply.body()))
    });
    new_operator()
        .with("RWB_SITE", &wiki.url())
        .with("RWB_OAUTH2_TOKEN", "token")
        .run_line("listpages -start:!")
        .expect(0, &["Main Page"]);
    let last = wiki.proxy.take_requests().pop().unwrap();
    assert_eq!(last.header("cookie"), "sessionJwt=1");
}
