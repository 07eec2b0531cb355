//! These tests check the language, with no server. `tests/cases/scripting.toml` has what needs one.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rwb::wikitext::{Dialect, Title};
use rwb::{Clock, Site};

use super::host::{Host, Write};
use super::*;

const LIMITS: Limits = Limits {
    steps: 20_000,
    text: 10_000,
    depth: 5,
};
const PAGES: [(&str, &str); 5] = [
    ("Pear", "A pear. [[Plum]] {{Box}} [[Category:Fruit]]"),
    ("Quince", "[[Plum]] {{Box}} [[Category:Fruit]]"),
    ("Sloe", "#REDIRECT [[Plum]]"),
    ("Apple", "[[Category:Fruit]]"),
    ("Template:Box", "x"),
];

/// A `RecordingHost` saves nothing, and notes each write as `title=text (summary)`.
struct RecordingHost {
    site: Site,
    writes: Vec<String>,
}

impl Host for RecordingHost {
    fn site(&self) -> &Site {
        &self.site
    }

    async fn read(&mut self, title: &Title) -> Result<Page> {
        self.site.page(title).await
    }

    async fn write(&mut self, name: &str, write: &Write, summary: Option<String>) -> Result<()> {
        let page = self.site.page(&self.site.title(name)?).await?;
        if let Some(text) = write.applied_to(&page, LIMITS.text)? {
            self.writes.push(match summary {
                Some(summary) => format!("{name}={text} ({summary})"),
                None => format!("{name}={text}"),
            });
        }
        Ok(())
    }
}

/// Runs `code`, and returns its writes or its error.
fn run(code: &str) -> Result<Vec<String>, String> {
    let program = parser::parse(Source::new("job", code.to_owned()))?;
    let clock = Clock::simulated("2024-06-01T00:00:00Z".parse().unwrap());
    let task = Task::new(program, LIMITS, clock.clone());
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(async {
        let mut host = RecordingHost {
            site: Site::with_pages(Dialect::default(), clock, PAGES).unwrap(),
            writes: Vec::new(),
        };
        match task.run(&mut host, None).await {
            Ok(()) => Ok(host.writes),
            Err(error) => Err(error.to_string()),
        }
    })
}

/// Returns what `code` leaves in `%x`.
fn result(code: &str) -> String {
    // The brackets keep white space at the end, which a save would drop.
    let writes = run(&format!("{code}\npageset 'R' $cat('<', %x, '>');")).unwrap();
    let in_brackets = writes[0].strip_prefix("R=<").unwrap();
    in_brackets.strip_suffix('>').unwrap().to_owned()
}

fn value_of(expression: &str) -> String {
    result(&format!("set %x {expression};"))
}

/// Checks that each expression has the value that stands beside it.
fn check(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        assert_eq!(value_of(expression), *expected, "{expression}");
    }
}

#[test]
fn operators_mean_what_they_do_in_php() {
    check(&[
        ("1 + 2 * 3 - -4", "11"),
        ("7 / 2 . '|' . 6 / 2 . '|' . -7 % 3", "3.5|3|-1"),
        ("0.1 + 0.2", "0.3"),
        ("9223372036854775807 + 1 > 0", "1"),
        ("' 12 pears' + '1e1' + true + %unset", "23"),
        (
            "$+('10' == '1e1', '|', 'a' == 0, '|', 1 === '1', '|', 1 !== 1.0, '|', %unset == '')",
            "1|||1|1",
        ),
        (
            "$+('9' < '10', '|', 'b' > 'ab', '|', 2 <= 2, '|', 1 >= 2, '|', 1 <> 2, 1 != 1)",
            "1|1|1||1",
        ),
        (
            "$+(!'0', '|', !'0.0', '|', 1 && '', '|', 0 || 'a', '|', 1 || 1 / 0, 0 && 1 / 0)",
            "1|||1|1",
        ),
    ]);
}

#[test]
fn strings_and_comments() {
    check(&[
        (
            r#""a\n\t\"\\\x41\u{e9}\1\d %x $y""#,
            "a\n\t\"\\Aé\\1\\d %x $y",
        ),
        (r"'a\n\'\\'", r"a\n'\"),
        ("/* ; */ 1 // ;\n # ;\n", "1"),
    ]);
}

#[test]
fn every_function() {
    check(&[
        ("$cat('a', 1) . $+('b') . $CAT()", "a1b"),
        (
            "$substr('äbcde', 1) . $mid('äbcde', -2, 1) . $mid('äbcde', 1, -3) \
             . $mid('ab', 5) . $mid('ab', -9, 1)",
            "bcdedba",
        ),
        (
            "$+($gettok('a,b', ',', 0), $gettok('a,b', ',', 2), $gettok('a,b', ',', -2), \
             $gettok('a', ',', 3), $gettok('', ',', 0))",
            "2ba0",
        ),
        (
            "$settok('a,b', ',', 1, 'c') . '|' . $settok('a', ',', 5, 'c')",
            "c,b|a,c",
        ),
        (
            "$addtok('a', ', ', 'b') . '|' . $addtok('', ',', 'b')",
            "a, b|b",
        ),
        (
            "$deltok('a,b,c', ',', 2) . '|' . $deltok('a', ',', 2)",
            "a,c|a",
        ),
        (
            "$+($strpos('éaéa', 'a'), $strpos('éaéa', 'a', 2), $strpos('éaéa', 'é', -2), \
             $strpos('a', 'A') === false)",
            "1321",
        ),
        ("$+($stripos('aÉb', 'éB'), $stripos('aba', 'A', 1))", "12"),
        ("$replace('a-b', 'a', 'b', 'b', 'c', '', 'x')", "c-c"),
        (
            r"$pregreplace('Ab ab', '/(a)(b)/i', '$2${1}0\1\$1')",
            "bA0A$1 ba0a$1",
        ),
        (
            r"$pregreplace('é1 <a><b>', '~(?<l>\p{L})[[:digit:]]\h<.+>~uU', '$1')",
            "é<b>",
        ),
        (
            "$pregreplace(\"a\\n\", '{a\\Z}', 'b') . $pregreplace(\"a\\n\", '/a$/D', 'b')",
            "b\na\n",
        ),
        ("$time(0) . $time()", "17172000001717200000"),
    ]);
}

#[test]
fn every_statement_on_variables() {
    for (code, expected) in [
        (
            "if (0) set %x 1; elseif (0) set %x 2; else if (1) { set %x 3; } else set %x 4;",
            "3",
        ),
        ("IF (1) if (0) set %x 1; else set %x 2;", "2"),
        (
            "set %n 3; while (%n > 0) { varappend %x %n; set %n %n - 1; }",
            "321",
        ),
        (
            "foreach 'a,b' ',' %i foreach '1 2' ' ' %j varprepend %x %i . %j; foreach '' ',' %x ;",
            "b2b1a2a1",
        ),
        ("set %x 1; unset %x;", ""),
        (
            "set %y 'a'; eval 'eval \"set %x %y;\";'; varappend %x 'b';",
            "ab",
        ),
        (
            "pageget 'sloe' %x; pageget 'None' %y; varappend %x %y;",
            "#REDIRECT [[Plum]]",
        ),
        (
            "getmodifiedtime %x 'Pear'; getmodifiedtime %y 'None'; varappend %x %y === false;",
            "17172000001",
        ),
        ("getcategorymembers %x ',' 'Fruit';", "Apple,Pear,Quince"),
        ("getcategorymembers %x ',' 'Category:Fruit' 1 'B';", "Pear"),
        ("getbacklinks %x ',' 'Plum';", "Pear,Quince,Sloe"),
        (
            "getbacklinks %a ',' 'Plum' 2 %c; getbacklinks %b ',' 'Plum' 2 %c; \
             set %x $+(%a, '|', %b, '|', %c);",
            "Pear,Quince|Sloe|",
        ),
        (
            "set %c 'Quince'; getembeddedin %x ',' 'Template:Box' 5 %c;",
            "Quince",
        ),
    ] {
        assert_eq!(result(code), expected, "{code}");
    }
}

#[test]
fn every_statement_on_pages() {
    let code = "
        pageset 'New' 'a' 'Why';
        pageappend 'Apple' 'b';
        pageprepend 'Apple' 'c' '';
        pagereplace 'Apple' 'Fruit' '$1';
        pagepregreplace 'Apple' '/f(r)/i' '$1' 'Why';
        pagereplace 'None' 'a' 'b';
        pageset 'None' '';
        pagereplace 'Apple' 'z' 'y';";
    assert_eq!(
        run(code).unwrap(),
        [
            "New=a (Why)",
            "Apple=[[Category:Fruit]]b",
            "Apple=c[[Category:Fruit]]",
            "Apple=[[Category:$1]]",
            "Apple=[[Category:ruit]] (Why)"
        ]
    );
}

#[test]
fn an_error_shows_its_line() {
    assert_eq!(
        run("set %a 1;\n\tset %é $cat('b';").unwrap_err(),
        "job:2:17: a , or a ) is missing here\n    \tset %é $cat('b';\n    \t               ^"
    );
    for (code, start) in [
        (
            "pagset 'a' 'b';",
            "job:1:1: there is no statement pagset; did you mean pageset?",
        ),
        ("pageset 'a' 'b'\nset %a 1;", "job:1:16: a ; must end"),
        ("pageset 'a';", "job:1:12: the text is missing"),
        ("set a 1;", "job:1:5: a %variable must stand here"),
        (
            "set %a $mid('a');",
            "job:1:8: $mid takes 2 or 3 arguments, not 1",
        ),
        (
            "if (%a = 1) ;",
            "job:1:8: = has no meaning here; compare with ==",
        ),
        ("set %a 'b;", "job:1:8: this string is never closed"),
        ("while (1) {", "job:1:11: this { is never closed"),
        ("set %a 1 + 'b';", "job:1:10: \"b\" is not a number"),
        ("set %a 1 % 0;", "job:1:10: this divides by zero"),
        (
            "pageset 'New' %txet;",
            "job:1:1: the new text is a variable that is not set",
        ),
        (
            "pageset 'Pear' $cat(%txet);",
            "job:1:1: %txet was read but is set nowhere",
        ),
        (
            "pagepregreplace 'Pear' 'a' 'b';",
            "job:1:1: the pattern \"a\" is not valid: write it between delimiters",
        ),
        (";eval 'set %a 1 / 0;';", "job:1:2: this eval failed"),
    ] {
        let error = run(code).unwrap_err();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn each_limit_stops_a_script_and_names_its_option() {
    let copies: Vec<String> = (0..200).map(|n| format!("set %v{n} %a;")).collect();
    let many = copies.concat();
    for (code, option) in [
        ("while (1) ;", "-maxsteps"),
        ("set %a 'x'; while (1) varappend %a %a;", "-maxstring"),
        (
            "set %a 'xxxxxxxxxx'; while (1) set %a $replace(%a, 'x', %a);",
            "-maxstring",
        ),
        (
            &format!("set %a '{}'; {many}", "x".repeat(9000)),
            "holds more than",
        ),
        ("set %a 'eval %a;'; eval %a;", "-maxdepth"),
        (
            &format!("set %a {}1;", "(!-".repeat(10_000)),
            "nested more than",
        ),
        (&"{".repeat(10_000), "nested more than"),
    ] {
        let error = run(code).unwrap_err();
        assert!(error.contains(option), "{error}");
    }
    assert_eq!(
        result(&format!("set %x 0{};", " + 1".repeat(15_000))),
        "15000"
    );
}

/// Random scripts are made of these pieces, which have white space between them.
const PIECES: &str = r#"
    set %a %b unset if else while foreach eval varappend pageset pageget { } ( ) ; ; ; ,
    $mid( $gettok( $replace( $strpos( $pregreplace(
    1 0 -9223372036854775807 2.5e300 'é,a' "/(a)/" "" " ' \ + - * / % . == < && ! /* #
"#;

fn random_pieces() -> impl Strategy<Value = Vec<&'static str>> {
    let pieces: Vec<&str> = PIECES.split_whitespace().collect();
    prop::collection::vec(select(pieces), 0..14)
}

/// Returns `text` as a string between two of `quote`.
fn quoted(text: &str, quote: char) -> String {
    let escaped = text
        .replace('\\', "\\\\")
        .replace(quote, &format!("\\{quote}"));
    format!("{quote}{escaped}{quote}")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_source_runs_or_gets_an_error_with_a_place(pieces in random_pieces()) {
        for code in [pieces.join(" "), format!("set %a {};", pieces.concat())] {
            if let Err(error) = run(&code) {
                prop_assert!(error.starts_with("job:1:"), "{}", error);
            }
        }
    }

    #[test]
    fn any_text_survives_quoting(text in "(?s).{0,20}") {
        for quote in ['"', '\''] {
            prop_assert_eq!(&value_of(&quoted(&text, quote)), &text);
        }
    }

    #[test]
    fn sums_bind_as_they_do_in_rust(a in -99..99_i64, b in -99..99_i64, c in 1..99_i64) {
        let expected = a - b * c % 7 - (a - c);
        let found = value_of(&format!("{a} - {b} * {c} % 7 - ({a} - {c})"));
        prop_assert_eq!(found, expected.to_string());
    }
}
