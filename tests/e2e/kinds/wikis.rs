//! One job on two wikis, and the examples that show it.

use rwb_harness::{Reply, Request, Setup, Wiki, program};

use super::{Author, plan_apply_and_undo};
use crate::support::{count_requests, new_operator, operator, with_bot_password};

const OTHER: &str = "-other:testwiki:de";
const TRANSFER: &str = "edit|@Birne|Eine Frucht. && edit|Pear|Moved.";

struct TwoWikis {
    home: Wiki,
    sister: Wiki,
    author: Author,
}

fn two_wikis() -> TwoWikis {
    let home = Wiki::with_pages(&[("Pear", "A fruit. {{Box}}")]);
    let sister = Wiki::start(&Setup {
        lang: "de".to_owned(),
        ..Setup::default()
    });
    let operator = operator(&home);
    operator.write_family(&[&home, &sister]);
    let author = Author::new(operator);
    TwoWikis {
        home,
        sister,
        author,
    }
}

#[test]
fn a_group_on_two_wikis_is_planned_applied_and_undone_on_each() {
    let TwoWikis {
        home,
        sister,
        author,
    } = two_wikis();
    plan_apply_and_undo(&home, &author, &[TRANSFER, OTHER], || {
        assert_eq!(sister.text("Birne").unwrap(), "Eine Frucht.");
        assert_eq!(home.text("Birne"), None);
    });
    assert_eq!(sister.text("Birne"), None);
}

#[test]
fn a_refusal_on_one_wiki_takes_back_the_write_to_the_other() {
    let TwoWikis {
        home,
        sister,
        author,
    } = two_wikis();
    home.intercept_each(Request::is_write, |_, _| {
        Some(Reply::api_error("spamblacklist"))
    });
    author
        .run(&[TRANSFER, OTHER])
        .expect(1, &["Took back the change to Birne"]);
    assert_eq!(sister.text("Birne"), None);
}

#[test]
fn the_environments_password_goes_to_the_named_wiki_and_no_other() {
    let TwoWikis { home, sister, .. } = two_wikis();
    let operator = with_bot_password(&new_operator(), "app").with("RWB_SITE", &home.url());
    let other = format!("-other:{}", sister.url());
    Author::new(operator)
        .run(&["read|@Birne", TRANSFER, &other])
        .expect(2, &["Birne: None", "no account with a password is set up"]);
    assert_eq!(
        count_requests(&sister, |request| request.get("action") == "login"),
        0
    );
    assert_eq!(home.text("Pear").unwrap(), "A fruit. {{Box}}");
}

#[test]
fn the_example_in_phases_copies_a_template_with_its_credit() {
    let TwoWikis {
        home,
        sister,
        author,
    } = two_wikis();
    sister.save("Vorlage:Box", "Ein Kasten.");
    let example = author.rwb.running(&program("sister"));

    example
        .answer(&["-from:testwiki:de"], "n\n")
        .expect(0, &["Vorlage:Box"]);
    assert_eq!(home.text("Template:Box"), None);

    example
        .answer(&["-from:testwiki:de"], "y\ny\n")
        .expect(0, &["2 saved"]);
    assert_eq!(home.text("Template:Box").unwrap(), "Ein Kasten.");
    assert!(
        home.text("Template talk:Box")
            .unwrap()
            .starts_with("Copied from")
    );
    author.undo().expect(0, &["Deleted Template:Box"]);
}

#[test]
fn the_example_bot_tags_a_page() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit.")]);
    let example = operator(&wiki).running(&program("tag"));
    example
        .run_line("-page:Pear -always")
        .expect(0, &["1 saved"]);
    assert_eq!(wiki.text("Pear").unwrap(), "A fruit.\n{{Stub}}");
}
