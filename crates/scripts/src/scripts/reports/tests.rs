use rwb::wikitext::Dialect;
use rwb::{Bot, Change, Clock};

use super::*;

/// `{X}` is the directive `X`, and `{}` an end mark.
fn written(short: &str) -> String {
    short
        .replace("{}", "{End}")
        .replace('{', "<!-- [{")
        .replace('}', "}] -->")
}

async fn treated(plugins: &Plugins, report: &str) -> (String, Vec<String>) {
    let text = written(report);
    let pages = [
        ("Report", &*text),
        ("Pear", "[[Plum]] [[Category:Fruit]]"),
        ("File:F", "[[Category:Fruit]]"),
        ("Category:Fruit", ""),
    ];
    let site = Site::with_pages(Dialect::default(), Clock::default(), pages).unwrap();
    let outcome = plugins
        .treat_page(
            &site.page(&site.title("Report").unwrap()).await.unwrap(),
            &site,
        )
        .await
        .unwrap();
    let text = if let [Change::Edit(edit)] = outcome.changes() {
        edit.text().to_owned()
    } else {
        text
    };
    (text, outcome.problems().to_vec())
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
            assert_eq!(
                treated(&Plugins::default(), report).await,
                (written(&filled), Vec::new())
            );
        }
    }
}

#[tokio::test]
async fn counters_count_by_name() {
    let report = "a {Counter} {Counter name=x start=7} {Counter increment=2} {Counter name=x showResult=false} {Counter name=x}";
    let (text, _) = treated(&Plugins::default(), report).await;
    let counts = text
        .split("-->")
        .skip(1)
        .step_by(2)
        .map(|rest| rest.split('<').next().unwrap());
    assert_eq!(counts.collect::<Vec<_>>(), ["1", "7", "3", "", "9"]);
}

#[tokio::test]
async fn an_error_is_reported_and_shown_only_under_debug() {
    let (text, problems) = treated(
        &Plugins::default(),
        "a {Indx}old{}\nb {Index max=[[x]] debug=true}old{} {Counter}",
    )
    .await;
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
async fn peoples_text_around_a_slip_stays() {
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
        let (text, problems) = treated(&Plugins::default(), report).await;
        assert!(
            text == written(report) && problems[0].contains(problem),
            "{text} {problems:?}"
        );
    }
    assert_eq!(
        treated(&Plugins::default(), "{Counter start=-1} a").await.0,
        written("{Counter start=-1}&#45;1{} a")
    );
}

#[derive(Default)]
struct Echo(usize);

impl Plugin for Echo {
    async fn initialize(&mut self, _: &Site) -> Result<()> {
        self.0 += 1;
        Ok(())
    }

    async fn execute(&self, call: &Call<'_>) -> Result<String> {
        Ok(format!(
            "{}{}",
            self.0,
            call.directive().get("_body").unwrap_or_default()
        ))
    }
}

#[tokio::test]
async fn an_authors_plugin_is_initialised_once_and_cannot_swallow_its_end_mark() {
    let plugins = Plugins::default()
        .with("org.example.Echo", Echo::default())
        .switched_off("Counter");
    let (text, problems) = treated(
        &plugins,
        "a {Echo\n\nb}{} {org.example.Echo} {Counter}old{} {Echo\n\n<nowiki>}old{}",
    )
    .await;
    assert_eq!(
        text,
        written("a {Echo\n\nb}1b{} {org.example.Echo}1{} {Counter}old{} {Echo\n\n<nowiki>}old{}")
    );
    assert!(matches!(&*problems, [problem] if problem.ends_with("markup that is not closed")));
    assert_eq!(
        treated(&plugins.all_switched_off(), "{Echo}").await.0,
        written("{Echo}")
    );
}
