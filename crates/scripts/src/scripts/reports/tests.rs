//! These tests check the plugins on a small wiki, with no server.

use rwb::wikitext::Dialect;
use rwb::{Bot, Change, Clock};

use super::*;

/// `Treated` is what a run made of the page with the reports.
struct Treated {
    text: String,
    problems: Vec<String>,
}

/// Returns the wikitext for a short notation, in which `{X}` is the directive `X` and `{}` is an
/// end mark.
fn written(short: &str) -> String {
    short
        .replace("{}", "{End}")
        .replace('{', "<!-- [{")
        .replace('}', "}] -->")
}

/// Runs `plugins` on a page whose text is given in the short notation.
async fn treat(plugins: &Plugins, short: &str) -> Treated {
    let text = written(short);
    let pages = [
        ("Report", text.as_str()),
        ("Pear", "[[Plum]] [[Category:Fruit]]"),
        ("File:F", "[[Category:Fruit]]"),
        ("Category:Fruit", ""),
    ];
    let site = Site::with_pages(Dialect::default(), Clock::default(), pages).unwrap();
    let page = site.page(&site.title("Report").unwrap()).await.unwrap();
    let outcome = plugins.treat_page(&page, &site).await.unwrap();
    let text = match outcome.changes() {
        [Change::Edit(edit)] => edit.text().to_owned(),
        _ => text,
    };
    let problems = outcome.problems().to_vec();
    Treated { text, problems }
}

#[tokio::test]
async fn each_list_is_filled_and_then_stays() {
    for (directive, list) in [
        (
            "org.apache.wiki.plugin.ReferringPagesPlugin page=plum",
            "* [[Pear]]",
        ),
        (
            "ReferredPages page=Pear",
            "* [[Plum]]\n* [[:Category:Fruit]]",
        ),
        ("UndefinedPages", "* [[Plum]]"),
        ("UnusedPages", "* [[Pear]]\n* [[Report]]\n* [[:File:F]]"),
        ("unusedpages namespace='0, Talk' max=1", "* [[Pear]]"),
        ("Index prefix=P", "* [[Pear]]"),
        (
            "CategoryMembers category=Fruit",
            "* [[Pear]]\n* [[:File:F]]",
        ),
    ] {
        let filled = format!("{{{directive}}}\n{list}\n{{}}\nKept.");
        for report in [&format!("{{{directive}}}\nKept."), &filled] {
            let Treated { text, problems } = treat(&Plugins::default(), report).await;
            assert_eq!(text, written(&filled));
            assert!(problems.is_empty(), "{problems:?}");
        }
    }
}

#[tokio::test]
async fn counters_count_by_name() {
    let report = "a {Counter} {Counter name=x start=7} {Counter increment=2} \
        {Counter name=x showResult=false} {Counter name=x}";
    let text = treat(&Plugins::default(), report).await.text;
    // A count follows every other comment, and reaches up to the next.
    let counts = text
        .split("-->")
        .skip(1)
        .step_by(2)
        .map(|rest| rest.split('<').next().unwrap());
    assert_eq!(counts.collect::<Vec<_>>(), ["1", "7", "3", "", "9"]);
}

#[tokio::test]
async fn an_error_is_reported_and_shown_only_under_debug() {
    let report = "a {Indx}old{}\nb {Index max=[[x]] debug=true}old{} {Counter}";
    let Treated { text, problems } = treat(&Plugins::default(), report).await;
    let shown = "<strong>Index&#58; max&#61;\"&#91;&#91;x&#93;&#93;\" is no fit number</strong>";
    assert_eq!(
        text,
        written(&format!(
            "a {{Indx}}old{{}}\nb {{Index max=[[x]] debug=true}}{shown}{{}} {{Counter}}1{{}}"
        ))
    );
    assert_eq!(
        problems[0],
        "line 1: Indx: there is no such plugin; did you mean Index?"
    );
    assert!(problems[1].starts_with("line 2: Index: max="));
}

#[tokio::test]
async fn peoples_text_around_a_mistake_stays() {
    for (report, problem) in [
        (
            "{Index}\nProse.\n== Section ==\n<!-- [Index] -->\n{}",
            "may be another report's",
        ),
        (
            "<noinclude>{Index}</noinclude>Prose. {}",
            "may be another report's",
        ),
        (
            "{Index}\n<includeonly>[[Category:Kept]]</includeonly>\n{}",
            "may be another report's",
        ),
        ("{Index}\n|-\n| kept\n{}", "may be another report's"),
        ("| {Counter} || kept {}", "may be another report's"),
        ("[http://a.example b {Index} c]", "in a heading or a link"),
        ("== A {Index} ==", "in a heading or a link"),
        ("[[A|b {Index}]]", "in a heading or a link"),
        ("{Index namespace=Special}", "holds no pages"),
        ("{Index prefix=Media:A}", "holds no pages"),
    ] {
        let Treated { text, problems } = treat(&Plugins::default(), report).await;
        assert_eq!(text, written(report));
        assert!(problems[0].contains(problem), "{text} {problems:?}");
    }
    let negative = treat(&Plugins::default(), "{Counter start=-1} a").await;
    assert_eq!(negative.text, written("{Counter start=-1}&#45;1{} a"));
}

/// This plugin gives how often it has been initialised, and then its directive's body.
#[derive(Default)]
struct Echo {
    initializations: usize,
}

impl Plugin for Echo {
    async fn initialize(&mut self, _: &Site) -> Result<()> {
        self.initializations += 1;
        Ok(())
    }

    async fn execute(&self, call: &Call<'_>) -> Result<String> {
        let body = call.directive().get("_body").unwrap_or_default();
        Ok(format!("{}{body}", self.initializations))
    }
}

#[tokio::test]
async fn an_authors_plugin_is_initialised_once_and_cannot_swallow_its_end_mark() {
    let plugins = Plugins::default()
        .with("org.example.Echo", Echo::default())
        .switched_off("Counter");
    let before = "a {Echo\n\nb}{} {org.example.Echo} {Counter}old{} {Echo\n\n<nowiki>}old{}";
    let after = "a {Echo\n\nb}1b{} {org.example.Echo}1{} {Counter}old{} {Echo\n\n<nowiki>}old{}";
    let Treated { text, problems } = treat(&plugins, before).await;
    assert_eq!(text, written(after));
    assert_eq!(problems.len(), 1);
    assert!(problems[0].ends_with("markup that is not closed"));

    let switched_off = treat(&plugins.all_switched_off(), "{Echo}").await;
    assert_eq!(switched_off.text, written("{Echo}"));
}
