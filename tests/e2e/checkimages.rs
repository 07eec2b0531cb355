//! `checkimages`, on real uploads.

use rwb_harness::{BOT, Operator, Reply, Setup, Wiki};

use crate::support::operator;

const SCRIPTS_INI: &str = "\
[checkimages]
licenses = Licences
nolicense = {{No licence}}
message = Please license %(file)s.
";

/// Lets the bot send email, which then goes nowhere.
const WITH_EMAIL: &str = "
    $wgEnableEmail = true;
    $wgEmailAuthentication = false;
    $wgGrantPermissions['basic']['sendemail'] = true;
    $wgHooks['AlternateUserMailer'][] = function () { return false; };";

/// The wiki's own files serve as its shared repository too, so each has a copy there.
const WITH_SHARED_FILES: &str = "$wgForeignFileRepos[] = [
    'class' => ForeignDBViaLBRepo::class, 'name' => 'shared', 'wiki' => 'wiki',
    'directory' => $wgUploadDirectory, 'url' => '/images', 'hashLevels' => 2,
    'hasSharedCache' => false ];";

/// The settings page: two checks, and a block that is none.
const CHECKS: &str = "About.
<------- ------->
*Name=Web
*Find=\"forum\"
*Summary=From the web
*Head=Source
*Text=<nowiki>{{Web}}</nowiki>
<------- ------->
Findonly=test
Text={{Test}}
Mex=No tests.
<------- ------->
Name=Bad";

/// Starts a wiki on which `{{CC}}` and `{{Own}}` are licences.
fn wiki_with_licences(php: &str) -> Wiki {
    let php = format!("$wgFileExtensions[] = 'svg'; {php}");
    let wiki = Wiki::start(&Setup::with_php(&php));
    wiki.save("Category:Free", "[[Category:Licences]]");
    wiki.save("Template:CC", "<noinclude>[[Category:Free]]</noinclude>");
    wiki.save("Template:Own", "{{CC}}");
    wiki
}

fn operator_with_settings(wiki: &Wiki) -> Operator {
    let operator = operator(wiki);
    operator.write("scripts.ini", SCRIPTS_INI);
    operator
}

/// Uploads `NAME.svg`. Files of the same width have the same bytes.
fn upload(wiki: &Wiki, name: &str, description: &str, width: u8) {
    let svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="1"/>"#);
    wiki.upload(&format!("{name}.svg"), svg.as_bytes(), description);
}

fn description(wiki: &Wiki, name: &str) -> String {
    wiki.text(&format!("File:{name}.svg")).unwrap()
}

#[track_caller]
fn assert_holds(wiki: &Wiki, title: &str, part: &str) {
    let text = wiki.text(title).unwrap();
    assert!(text.contains(part), "{title} lacks {part:?}: {text}");
}

#[test]
fn files_are_tagged_and_uploaders_told_once() {
    let wiki = wiki_with_licences(WITH_EMAIL);
    upload(&wiki, "A", "", 1);
    upload(&wiki, "B", "{{Information}}", 2);
    upload(&wiki, "C", "{{int:filedesc}} {{en|Mine.}}", 3);
    upload(&wiki, "D", "{{Own}}", 4);
    upload(&wiki, "E", "{{cC}} {{CC}}", 5);
    upload(&wiki, "F", "{{Odd}}", 6);
    wiki.sql("UPDATE user SET user_email = 'someone@example.org'");
    let operator = operator_with_settings(&wiki);
    operator
        .run_line("checkimages -break -wait:3600")
        .expect(0, &["newer than -wait", "0 saved"]);
    let line = "checkimages -break -start -nodescription:{{Empty}} -maxusernotify:2 \
                -welcome:Hello! -sendemail";
    operator
        .run_line(line)
        .expect(0, &["Sent an email to Admin", "6 saved"]);
    for (name, text) in [
        ("A", "{{Empty}}"),
        ("B", "{{No licence}}\n{{Information}}"),
        ("C", "{{No licence}}\n{{int:filedesc}} {{en|Mine.}}"),
        ("D", "{{Own}}"),
        ("E", "{{cC}} {{CC}}"),
        ("F", "{{Odd}}"),
    ] {
        assert_eq!(description(&wiki, name), text);
    }
    let talk = wiki.text("User talk:Admin").unwrap();
    let start = "Hello!\n\n== [[:File:A.svg]] ==\nPlease license [[:File:A.svg]]. [[User:TidyBot";
    assert!(talk.starts_with(start), "{talk}");
    assert!(talk.contains("File:B.svg"), "{talk}");
    assert!(!talk.contains("File:C.svg"), "{talk}");
    assert_eq!(
        wiki.text("User:TidyBot/Report").unwrap(),
        "* [[:File:F.svg]]: [[Template:Odd]] is no known licence (Admin)"
    );
    operator.run_line(line).expect(0, &["0 saved"]);

    // A tag that someone has removed is not put back.
    wiki.save("File:C.svg", "Mine, really.");
    operator
        .run_line("checkimages -break -logsize:10")
        .expect(1, &["User:TidyBot/Report is full"]);
    operator
        .run_line("checkimages -break -logsize:10 -nologerror")
        .expect(0, &["is full", "0 saved"]);
    operator
        .run_line("checkimages -break -reportpage:Files -neutral:Odd")
        .expect(0, &[]);
    let entry = "[[:File:C.svg]]: it has a problem, and was tagged before";
    assert_holds(&wiki, "Files", entry);
    assert_eq!(description(&wiki, "C"), "Mine, really.");
    assert_eq!(description(&wiki, "F"), "{{No licence}}\n{{Odd}}");
}

#[test]
fn duplicates_and_shared_copies_are_found() {
    let wiki = wiki_with_licences(WITH_SHARED_FILES);
    upload(&wiki, "A", "{{CC}}", 1);
    upload(&wiki, "B", "{{CC}}", 1);
    upload(&wiki, "C", "{{CC}}", 2);
    wiki.save("Pear", "[[File:B.svg]]");
    let operator = operator_with_settings(&wiki);
    let line = "checkimages -break -duplicatetag:{{Same|%(other)s}} -duplicatemessage:Twice.";
    operator
        .run_line(&format!("{line} -duplicates -duplicatesreport"))
        .expect(0, &["3 saved"]);
    assert_eq!(description(&wiki, "A"), "{{Same|B.svg}}\n{{CC}}");
    assert_eq!(description(&wiki, "B"), "{{CC}}");
    let entry = "a duplicate of [[:File:B.svg]]";
    assert_holds(&wiki, "User:TidyBot/Report", entry);

    // That A is now the one in use does not get both copies tagged.
    wiki.save("Pear", "[[File:A.svg]]");
    operator
        .run_line(&format!("{line} -duplicates"))
        .expect(0, &["0 saved"]);
    wiki.save("Pear", "[[File:B.svg]]");
    wiki.save("File:A.svg", "{{CC}}");
    operator
        .run_line(&format!("{line} -duplicates:1"))
        .expect(0, &["0 saved"]);
    operator
        .run_line(&format!("{line} -duplicates:2"))
        .expect(0, &["1 saved"]);
    let talk = wiki.text("User talk:Admin").unwrap();
    assert_eq!(talk.matches("Twice.").count(), 1);

    operator
        .run_line("checkimages -break -start:C -commons -commonstag:{{Shared|%(other)s}}")
        .expect(0, &["2 saved"]);
    assert_eq!(description(&wiki, "C"), "{{Shared|C.svg}}\n{{CC}}");
}

fn wiki_with_three_unlicensed_files() -> Wiki {
    let wiki = wiki_with_licences("");
    upload(&wiki, "A", "From a FORUM [[Category:New]]", 1);
    upload(&wiki, "B", "test", 2);
    upload(&wiki, "C", "A test.", 3);
    wiki
}

#[test]
fn files_are_chosen() {
    let wiki = wiki_with_three_unlicensed_files();
    wiki.save("List", "[[:File:B.svg]] name=C.svg;");
    wiki.intercept_each(
        |request| request.get("action").is_empty(),
        |_, _| Some(Reply::new(200, &[], "name=A.svg;")),
    );
    let url = wiki.url().replace("api.php", "list");
    let operator = operator_with_settings(&wiki);
    for (options, chosen) in [
        ("-start -skip:1 -limit:1", "B"),
        ("-cat:New", "A"),
        ("-page:List", "B"),
        ("-page:List -regex:name=(.*?);", "C"),
        (&format!("-url:{url} -regex:name=(.*?);"), "A"),
    ] {
        let output = operator.run_line(&format!("checkimages -simulate {options}"));
        for name in ["A", "B", "C"] {
            let is_edited = output.says(&format!("Edit File:{name}.svg"));
            assert_eq!(is_edited, name == chosen, "{options}: {output:?}");
        }
    }
}

#[test]
fn the_settings_page_is_obeyed() {
    let wiki = wiki_with_three_unlicensed_files();
    wiki.save("Checks", CHECKS);
    let operator = operator_with_settings(&wiki);
    operator
        .run_line("checkimages -break -settings:Checks")
        .expect(2, &["protect it"]);
    let victim = operator.clone();
    wiki.intercept_nth(
        2,
        |request| request.get("list") == "logevents",
        move |request, admin| {
            victim.signal("TERM");
            Some(admin.forward(request))
        },
    );
    let messages = ["the block Bad has no Find=", "Checking again", "4 saved"];
    operator
        .run_line("checkimages -sleep:0 -settings:Checks -unprotected")
        .expect(1, &messages);
    for (name, tag) in [("A", "{{Web}}"), ("B", "{{Test}}"), ("C", "{{No licence}}")] {
        assert_eq!(description(&wiki, name).lines().next(), Some(tag));
    }
    assert_holds(&wiki, "User talk:Admin", "== Source: [[:File:A.svg]] ==");
    assert_holds(&wiki, "User talk:Admin", "No tests.");
    let edits = wiki.edits_by(BOT);
    assert!(edits.iter().any(|edit| edit["comment"] == "From the web"));
}
