//! `rwb login`.

use rwb_harness::APP_PASSWORD;

use crate::support::{new_operator, operator, read_in_repository, wiki_with_one_thread};

const OWN_CONFIG: &str = ".config/rwb/rwb.toml";

#[test]
fn any_url_of_the_wiki_sets_it_up() {
    let wiki = wiki_with_one_thread();
    let answers = format!("TidyBot@plain\n{APP_PASSWORD}\n");
    let messages = [
        "Logged in to Testwiki as TidyBot",
        "can     edit pages",
        "cannot  delete pages",
    ];
    for path in [
        "",
        "index.php/Main_Page",
        "index.php?title=T",
        "no/such/page",
    ] {
        let operator = new_operator();
        let url = wiki.url().replace("api.php", path);
        operator
            .answer(&["login", &url], &answers)
            .expect(0, &messages);
        assert!(operator.read(OWN_CONFIG).contains(&wiki.url()));
        operator
            .run(&["archivebot", "-simulate"])
            .expect(0, &["2 would change"]);
    }
}

#[cfg(unix)]
#[test]
fn what_holds_the_login_is_private() {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    let wiki = wiki_with_one_thread();
    let operator = new_operator();
    let own_lines = "# mine\nmaxlag = 3\n";
    operator.write(OWN_CONFIG, own_lines);
    operator
        .answer(&["login", &wiki.url(), "-user:TidyBot@app"], APP_PASSWORD)
        .expect(0, &[]);
    assert!(operator.read(OWN_CONFIG).starts_with(own_lines));

    let mut logins = fs::read_dir(operator.path(".local/state/rwb/logins")).unwrap();
    let login = logins.next().unwrap().unwrap().path();
    assert!(!fs::read_to_string(&login).unwrap().contains(APP_PASSWORD));
    for path in [operator.path(OWN_CONFIG), login] {
        let mode = path.metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o077, 0, "{path:?}");
    }
}

#[test]
fn a_wrong_password_is_tried_once_and_not_saved() {
    let wiki = wiki_with_one_thread();
    let operator = new_operator();
    let answers = format!("TidyBot@app\n{}\n", "w".repeat(32));
    operator
        .answer(&["login", &wiki.url()], &answers)
        .expect(2, &["cannot log in as TidyBot@app"]);
    assert_eq!(operator.read(OWN_CONFIG), "");
    assert_eq!(wiki.proxy.take_requests().len(), 2);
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
    let wiki = wiki_with_one_thread();
    let operator = new_operator();
    let fixture = read_in_repository("tests/fixtures/rwb-1.toml");
    let config = fixture.replace("https://wiki.example/w/api.php", &wiki.url());
    operator.write("rwb.toml", config);
    operator.run(&["archivebot"]).expect(0, &["2 saved"]);
}

#[test]
fn without_an_account_a_run_can_only_simulate() {
    let wiki = wiki_with_one_thread();
    let operator = new_operator().with("RWB_SITE", &wiki.url());
    operator.run(&["archivebot"]).expect(2, &["rwb login"]);
    operator
        .run(&["archivebot", "-simulate"])
        .expect(0, &["2 would change"]);
}
