//! `rwb login`.

use rwb_harness::{APP_PASSWORD, Operator};

use crate::{RWB, in_repository, operator, wiki_with_one_thread};

const OWN_CONFIG: &str = ".config/rwb/rwb.toml";

#[test]
fn any_url_of_the_wiki_sets_it_up() {
    let wiki = wiki_with_one_thread();
    for path in [
        "",
        "index.php/Main_Page",
        "index.php?title=T",
        "no/such/page",
    ] {
        let operator = Operator::new(RWB);
        let output = operator.answer(
            &["login", &wiki.url().replace("api.php", path)],
            &format!("TidyBot@plain\n{APP_PASSWORD}\n"),
        );
        output.expect(
            0,
            &[
                "Logged in to Testwiki as TidyBot",
                "can     edit pages",
                "cannot  delete pages",
            ],
        );
        assert!(operator.read(OWN_CONFIG).contains(&wiki.url()));
        operator
            .run(&["archivebot", "-simulate"])
            .expect(0, &["2 would change"]);
    }
}

#[cfg(unix)]
#[test]
fn what_holds_the_login_is_private() {
    use std::os::unix::fs::PermissionsExt;

    let (wiki, operator) = (wiki_with_one_thread(), Operator::new(RWB));
    operator.write(OWN_CONFIG, "# mine\nmaxlag = 3\n");
    operator
        .answer(&["login", &wiki.url(), "-user:TidyBot@app"], APP_PASSWORD)
        .expect(0, &[]);
    assert!(
        operator
            .read(OWN_CONFIG)
            .starts_with("# mine\nmaxlag = 3\n")
    );
    let kept = operator
        .path(".local/state/rwb/logins")
        .read_dir()
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    assert!(
        !std::fs::read_to_string(&kept)
            .unwrap()
            .contains(APP_PASSWORD)
    );
    for path in [operator.path(OWN_CONFIG), kept] {
        assert_eq!(
            path.metadata().unwrap().permissions().mode() & 0o077,
            0,
            "{path:?}"
        );
    }
}

#[test]
fn a_wrong_password_is_tried_once_and_not_saved() {
    let (wiki, operator) = (wiki_with_one_thread(), Operator::new(RWB));
    operator
        .answer(
            &["login", &wiki.url()],
            &format!("TidyBot@app\n{}\n", "w".repeat(32)),
        )
        .expect(2, &["cannot log in as TidyBot@app"]);
    assert_eq!(
        (
            operator.read(OWN_CONFIG).as_str(),
            wiki.proxy.take_requests().len()
        ),
        ("", 2)
    );
}

#[test]
fn pywikibots_files_need_no_copy() {
    let wiki = wiki_with_one_thread();
    let operator = operator(&wiki);
    operator.run(&["login"]).expect(0, &["as TidyBot"]);
    assert!(!operator.path("rwb.toml").exists());
}

#[test]
fn the_first_version_of_rwb_toml_opens() {
    let (wiki, operator) = (wiki_with_one_thread(), Operator::new(RWB));
    let fixture = std::fs::read_to_string(in_repository("tests/fixtures/rwb-1.toml")).unwrap();
    operator.write(
        "rwb.toml",
        fixture.replace("https://wiki.example/w/api.php", &wiki.url()),
    );
    operator.run(&["archivebot"]).expect(0, &["2 saved"]);
}

#[test]
fn without_an_account_a_run_can_only_simulate() {
    let wiki = wiki_with_one_thread();
    let operator = Operator::new(RWB).with("RWB_SITE", &wiki.url());
    operator.run(&["archivebot"]).expect(2, &["rwb login"]);
    operator
        .run(&["archivebot", "-simulate"])
        .expect(0, &["2 would change"]);
}
