//! `checkimages`, on real uploads.

use rwb_harness::{Operator, Reply, Setup, Wiki};

use crate::operator;

const SETTINGS: &str = "[checkimages]\nlicenses = Licences\nnolicense = {{No licence}}\nmessage = Please license %(file)s.\n";

/// `files` are names, descriptions, and numbers that are the same for the same bytes. Admin uploads them in order.
fn wiki_with(php: &str, files: &[(&str, &str, u8)]) -> (Wiki, Operator) {
    let wiki = Wiki::start(&Setup {
        php: format!("$wgFileExtensions[] = 'svg'; {php}"),
        ..Setup::default()
    });
    let operator = operator(&wiki);
    operator.write("scripts.ini", SETTINGS);
    wiki.save("Category:Free", "[[Category:Licences]]");
    wiki.save("Template:CC", "<noinclude>[[Category:Free]]</noinclude>");
    wiki.save("Template:Own", "{{CC}}");
    for (name, description, picture) in files {
        operator.write(
            &format!("files/{name}.svg"),
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{picture}" height="1"/>"#),
        );
        operator.write(&format!("files/{name}.svg.txt"), description);
    }
    wiki.maintain(
        "importImages.php",
        &[
            "--user=Admin",
            "--comment-ext=txt",
            "--extensions=svg",
            operator.path("files").to_str().unwrap(),
        ],
    );
    for (name, description, _) in files {
        wiki.save(&format!("File:{name}.svg"), description);
    }
    (wiki, operator)
}

fn text(wiki: &Wiki, name: &str) -> String {
    wiki.text(&format!("File:{name}.svg")).unwrap()
}

#[test]
fn files_are_tagged_and_uploaders_told_once() {
    let mail =
        "$wgEnableEmail = true; $wgEmailAuthentication = false; $wgGrantPermissions['basic']['sendemail'] = true;
        $wgHooks['AlternateUserMailer'][] = function ( $headers, $to, $from, $subject ) { return false; };";
    let files = [
        ("A", "", 1),
        ("B", "{{Information}}", 2),
        ("C", "{{int:filedesc}} {{en|Mine.}}", 3),
        ("D", "{{Own}}", 4),
        ("E", "{{cC}} {{CC}}", 5),
        ("F", "{{Odd}}", 6),
    ];
    let (wiki, operator) = wiki_with(mail, &files);
    wiki.sql("UPDATE user SET user_email = 'someone@example.org'");
    let line = [
        "checkimages",
        "-break",
        "-start",
        "-nodescription:{{Empty}}",
        "-maxusernotify:2",
        "-welcome:Hello!",
        "-sendemail",
    ];
    operator
        .run(&["checkimages", "-break", "-wait:3600"])
        .expect(0, &["newer than -wait", "0 saved"]);
    operator
        .run(&line)
        .expect(0, &["Sent an email to Admin", "6 saved"]);
    let tagged = [
        "{{Empty}}",
        "{{No licence}}\n{{Information}}",
        "{{No licence}}\n{{int:filedesc}} {{en|Mine.}}",
        "{{Own}}",
        "{{cC}} {{CC}}",
        "{{Odd}}",
    ];
    assert_eq!(files.map(|(name, ..)| text(&wiki, name)), tagged);
    let talk = wiki.text("User talk:Admin").unwrap();
    assert!(
        talk.starts_with(
            "Hello!\n\n== [[:File:A.svg]] ==\nPlease license [[:File:A.svg]]. [[User:TidyBot"
        ),
        "{talk}"
    );
    assert!(
        talk.contains("File:B.svg") && !talk.contains("File:C.svg"),
        "{talk}"
    );
    assert_eq!(
        wiki.text("User:TidyBot/Report").unwrap(),
        "* [[:File:F.svg]]: [[Template:Odd]] is no known licence (Admin)"
    );
    operator.run(&line).expect(0, &["0 saved"]);

    // A tag that someone has removed is not put back.
    wiki.save("File:C.svg", "Mine, really.");
    operator
        .run(&["checkimages", "-break", "-logsize:10"])
        .expect(1, &["User:TidyBot/Report is full"]);
    operator
        .run(&["checkimages", "-break", "-logsize:10", "-nologerror"])
        .expect(0, &["is full", "0 saved"]);
    operator
        .run(&["checkimages", "-break", "-reportpage:Files", "-neutral:Odd"])
        .expect(0, &[]);
    assert!(
        wiki.text("Files")
            .unwrap()
            .contains("[[:File:C.svg]]: it has a problem, and was tagged before")
    );
    assert_eq!(
        [text(&wiki, "C"), text(&wiki, "F")],
        ["Mine, really.", "{{No licence}}\n{{Odd}}"]
    );
}

#[test]
fn duplicates_and_shared_copies_are_found() {
    // The wiki's own files serve as its shared repository too, so each has a copy there.
    let shared = "$wgForeignFileRepos[] = [ 'class' => ForeignDBViaLBRepo::class, 'name' => 'shared', 'wiki' => 'wiki',
        'directory' => $wgUploadDirectory, 'url' => '/images', 'hashLevels' => 2, 'hasSharedCache' => false ];";
    let (wiki, operator) = wiki_with(
        shared,
        &[("A", "{{CC}}", 1), ("B", "{{CC}}", 1), ("C", "{{CC}}", 2)],
    );
    wiki.save("Pear", "[[File:B.svg]]");
    let line = [
        "checkimages",
        "-break",
        "-duplicatetag:{{Same|%(other)s}}",
        "-duplicatemessage:Twice.",
    ];
    operator
        .run(&[&line[..], &["-duplicates", "-duplicatesreport"]].concat())
        .expect(0, &["3 saved"]);
    assert_eq!(
        [text(&wiki, "A"), text(&wiki, "B")],
        ["{{Same|B.svg}}\n{{CC}}", "{{CC}}"]
    );
    assert!(
        wiki.text("User:TidyBot/Report")
            .unwrap()
            .contains("a duplicate of [[:File:B.svg]]")
    );
    // That A is now the one in use does not get both copies tagged.
    wiki.save("Pear", "[[File:A.svg]]");
    operator
        .run(&[&line[..], &["-duplicates"]].concat())
        .expect(0, &["0 saved"]);
    wiki.save("Pear", "[[File:B.svg]]");
    wiki.save("File:A.svg", "{{CC}}");
    operator
        .run(&[&line[..], &["-duplicates:1"]].concat())
        .expect(0, &["0 saved"]);
    operator
        .run(&[&line[..], &["-duplicates:2"]].concat())
        .expect(0, &["1 saved"]);
    assert_eq!(
        wiki.text("User talk:Admin")
            .unwrap()
            .matches("Twice.")
            .count(),
        1
    );

    operator
        .run(&[
            "checkimages",
            "-break",
            "-start:C",
            "-commons",
            "-commonstag:{{Shared|%(other)s}}",
        ])
        .expect(0, &["2 saved"]);
    assert_eq!(text(&wiki, "C"), "{{Shared|C.svg}}\n{{CC}}");
}

#[test]
fn files_are_chosen_and_the_settings_page_is_obeyed() {
    let (wiki, operator) = wiki_with(
        "",
        &[
            ("A", "From a FORUM [[Category:New]]", 1),
            ("B", "test", 2),
            ("C", "A test.", 3),
        ],
    );
    wiki.save("List", "[[:File:B.svg]] name=C.svg;");
    wiki.intercept(|request, admin| {
        Some(if request.get("action").is_empty() {
            Reply::new(200, &[], "name=A.svg;")
        } else {
            admin.forward(request)
        })
    });
    let url = format!("-url:{}", wiki.url().replace("api.php", "list"));
    let chosen = |options: &[&str]| {
        let shown = operator
            .run(&[&["checkimages", "-simulate"], options].concat())
            .stderr;
        ["A", "B", "C"]
            .into_iter()
            .filter(|name| shown.contains(&format!("Edit File:{name}.svg")))
            .collect::<String>()
    };
    let lines = [
        &["-start", "-skip:1", "-limit:1"][..],
        &["-cat:New"],
        &["-page:List"],
        &["-page:List", "-regex:name=(.*?);"],
        &[&url, "-regex:name=(.*?);"],
    ];
    assert_eq!(lines.map(chosen), ["B", "A", "B", "C", "A"]);

    let block = "\n<------- ------->\n";
    let blocks = [
        "*Name=Web\n*Find=\"forum\"\n*Summary=From the web\n*Head=Source\n*Text=<nowiki>{{Web}}</nowiki>",
        "Findonly=test\nText={{Test}}\nMex=No tests.",
        "Name=Bad",
    ];
    wiki.save("Checks", &format!("About.{block}{}", blocks.join(block)));
    operator
        .run(&["checkimages", "-break", "-settings:Checks"])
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
    operator
        .run(&[
            "checkimages",
            "-sleep:0",
            "-settings:Checks",
            "-unprotected",
        ])
        .expect(
            1,
            &["the block Bad has no Find=", "Checking again", "4 saved"],
        );
    assert_eq!(
        ["A", "B", "C"].map(|name| text(&wiki, name).lines().next().unwrap().to_owned()),
        ["{{Web}}", "{{Test}}", "{{No licence}}"]
    );
    let talk = wiki.text("User talk:Admin").unwrap();
    assert!(
        talk.contains("== Source: [[:File:A.svg]] ==") && talk.contains("No tests."),
        "{talk}"
    );
    assert!(
        wiki.edits_by("TidyBot")
            .iter()
            .any(|edit| edit["comment"] == "From the web")
    );
}
