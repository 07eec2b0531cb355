//! Tests of which wiki, account and pace the settings files give.

use std::fs;

use super::*;

const FAMILY: &str = r#"class Family(family.Family):
    name = 'home'
    langs = {'en': 'wiki.test', 'de': 'de.wiki.test'}

    def scriptpath(self, code):
        """Doc."""
        return {
 'en': '', 'de': '/de'}[code]
"#;

const CONFIG: &str = "\
family = 'home'
mylang = 'en'
usernames['*']['*'] = 'tidy_bot'
password_file = 'pw.py'
";

const PASSWORDS: &str = "\
('Tidy bot', BotPassword('app', 'general'))
('de', 'home', 'Tidy bot', 'german')
";

/// What a run takes from its settings.
struct Loaded {
    target: Target,
    pace: Pace,
}

/// Loads a folder with the usual files of Pywikibot's, and with `files` beside or in place of them.
fn load(
    files: &[(&str, &str)],
    mut options: GlobalOptions,
    environment: Environment,
) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("families")).unwrap();
    let usual = [
        ("families/home_family.py", FAMILY),
        ("user-config.py", CONFIG),
        ("pw.py", PASSWORDS),
    ];
    for (name, text) in usual.iter().chain(files) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    options.dir = Some(folder.path().into());
    let settings = Settings::load("job", options, environment)?;
    Ok(Loaded {
        target: settings.target_or(None)?,
        pace: settings.pace()?,
    })
}

/// Describes the wiki that `site` leads to, or the error. After the URL come the login and the
/// password, or else the number of secrets.
fn target(files: &[(&str, &str)], site: Option<&str>) -> String {
    let options = GlobalOptions {
        site: Vec::from_iter(site.map(str::to_owned)),
        ..GlobalOptions::default()
    };
    let target = match load(files, options, Environment::default()) {
        Ok(loaded) => loaded.target,
        Err(error) => return error.to_string(),
    };
    let url = target.url;
    match target.credentials {
        Some(Credentials::Password { login, password }) => {
            format!("{url} {login} {}", password.expose())
        }
        Some(other) => format!("{url} {}", other.secrets().len()),
        None => format!("{url} 0"),
    }
}

#[test]
fn pywikibots_files_give_the_wiki_and_the_account() {
    assert_eq!(
        target(&[], None),
        "https://wiki.test/api.php Tidy bot@app general"
    );
    assert_eq!(
        target(&[], Some("home:de")),
        "https://de.wiki.test/de/api.php Tidy bot german"
    );
    assert_eq!(
        target(&[], Some("commons")),
        "https://commons.wikimedia.org/w/api.php Tidy bot@app general"
    );
    assert_eq!(
        target(&[], Some("de.wiki.test/wiki/Birne")),
        "https://de.wiki.test/wiki/Birne Tidy bot german"
    );
    assert!(target(&[], Some("home:fr")).ends_with("its codes are: en, de"));
}

#[test]
fn an_account_is_not_offered_to_a_wiki_that_the_settings_do_not_name() {
    for url in [
        "https://other.test/api.php",
        "http://wiki.test/api.php",
        "https://wiki.test/x/api.php",
        "https://en.wikipedia.org.test/",
    ] {
        assert_eq!(target(&[], Some(url)), format!("{url} 0"));
    }
    assert!(target(&[], Some("wikipedia:x.test#")).starts_with("no wiki is known"));
}

#[test]
fn oauth_is_found_by_host() {
    let config = "family = mylang = 'meta'\nauthenticate['*.wikimedia.org'] = ('a', 'b', 'c', 'd')";
    assert_eq!(
        target(&[("user-config.py", config)], None),
        "https://meta.wikimedia.org/w/api.php 4"
    );
    assert_eq!(
        target(&[("user-config.py", config)], Some("wikipedia:en")),
        "https://en.wikipedia.org/w/api.php 0"
    );
}

#[test]
fn a_line_that_matters_and_is_code_is_named() {
    for (line, number) in [
        ("mylang = os.environ['L']", 5),
        ("if x:\n    mylang = 'de'", 6),
        ("put_throttle = 2 * 5", 5),
        ("usernames.update(x)", 5),
    ] {
        let problem = target(&[("user-config.py", &format!("{CONFIG}{line}"))], None);
        assert!(
            problem.contains(&format!("user-config.py:{number}: ")),
            "{problem}"
        );
    }
    let harmless =
        format!("import os\n{CONFIG}editor = os.environ['E']\nother = 'de'\nmylang = other");
    assert!(target(&[("user-config.py", &harmless)], None).starts_with("https://de.wiki.test/"));
}

#[test]
fn errors_never_quote_a_secret() {
    for (name, text) in [
        ("pw.py", "('Tidy bot', 1234567)"),
        ("pw.py", "('Tidy bot', '1234567)"),
        ("rwb.toml", "[wikis.a]\nurl = 'x'\npassword = 1234567"),
        ("rwb.toml", "password = '1234567"),
        ("rwb.toml", "[wikis.a]\noauth = '1234567'"),
    ] {
        let problem = target(&[(name, text)], None);
        assert!(problem.contains(&format!("{name}:")), "{problem}");
        assert!(!problem.contains("1234567"), "{problem}");
    }
    assert!(!target(&[], Some("https://a:1234567@wiki.test/")).contains("1234567"));
}

#[test]
fn options_win_over_the_environment_over_rwb_toml_over_pywikibot() {
    let own = "\
site = 'a'
put_throttle = 3
maxlag = 7
[wikis.a]
url = 'https://a.test/api.php'
username = 'Own'
password = 'own'";
    let config = format!("{CONFIG}put_throttle = 1\nretry_wait = 0.5");
    let files = [("rwb.toml", own), ("user-config.py", &config)];
    assert_eq!(target(&files, None), "https://a.test/api.php Own own");
    let environment = Environment::default()
        .with("RWB_USERNAME", "Env")
        .with("RWB_PASSWORD", "env");
    let options = GlobalOptions {
        maxlag: Some(9),
        ..GlobalOptions::default()
    };
    let Loaded { target, pace } = load(&files, options, environment).unwrap();
    assert_eq!(
        target.credentials,
        Some(Credentials::Password {
            login: "Env".into(),
            password: "env".into()
        })
    );
    assert_eq!(pace.between_writes.as_secs(), 3);
    assert_eq!(pace.first_retry_wait.as_millis(), 500);
    assert_eq!(pace.maxlag, 9);
    assert_eq!(pace.retries, 15);
}

#[test]
fn a_newer_rwb_toml_is_refused_by_version() {
    assert!(target(&[("rwb.toml", "version = 2\nnew = 1")], None).ends_with("needs a newer rwb"));
}

#[test]
fn a_wikis_name_is_found_in_any_case_and_a_slip_lists_the_names() {
    let config = [(
        "rwb.toml",
        "site = 'Orchard '\n[wikis.orchard]\nurl = 'https://a.test/api.php'",
    )];
    assert_eq!(target(&config, None), "https://a.test/api.php 0");
    assert!(target(&config, Some("orchad")).ends_with("rwb.toml has [\"orchard\"]"));
    assert!(
        target(&[("rwb.toml", "version = '1'")], None)
            .ends_with(":1: this should be a whole number, without quotes")
    );
}
