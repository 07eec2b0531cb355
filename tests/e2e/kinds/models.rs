//! Pages that are not wikitext.

use rwb_harness::{Setup, Wiki};

use super::{Author, plan_apply_and_undo};

fn wiki_with_code() -> Wiki {
    let wiki = Wiki::start(&Setup {
        extensions: vec!["Scribunto".to_owned()],
        ..Setup::with_php(
            "$wgGroupPermissions['bot']['editmyuserjson'] = true;
             $wgGrantPermissions['basic']['editmyuserjson'] = true;
             $wgGrantPermissions['basic']['editmyusercss'] = true;",
        )
    });
    wiki.save("Module:Fruit", "-- {{nobots}}\nreturn {}");
    wiki
}

#[test]
fn lua_json_and_css_are_edited_as_they_are_and_undone() {
    let wiki = wiki_with_code();
    let groups = [
        "append|Module:Fruit|-- Signed ~~~~ {{subst:x}}",
        "edit|User:TidyBot/data.json|{\"pear\": 1}",
        "edit|User:TidyBot/common.css|a { color: red }",
    ];
    plan_apply_and_undo(&wiki, &Author::of(&wiki), &groups, || {
        let module = wiki.text("Module:Fruit").unwrap();
        assert!(module.ends_with("-- Signed ~~~~ {{subst:x}}"), "{module}");
        assert!(wiki.text("User:TidyBot/data.json").is_some());
        assert_eq!(
            wiki.text("User:TidyBot/common.css").unwrap(),
            "a { color: red }"
        );
    });
}

#[test]
fn bad_lua_or_json_fails_that_page_with_its_line() {
    let wiki = wiki_with_code();
    let groups = [
        "append|Module:Fruit|end end",
        "edit|User:TidyBot/data.json|{\n\"pear\": }",
        "edit|Pear|A fruit.",
    ];
    let words = [
        "Module:Fruit",
        "line 3",
        "data.json",
        "line 2",
        "1 saved",
        "2 failed",
    ];
    Author::of(&wiki).run(&groups).expect(1, &words);
}

#[test]
fn a_script_for_wikitext_leaves_a_module_alone() {
    let wiki = wiki_with_code();
    Author::of(&wiki)
        .rwb
        .run_line("add_text -page:Module:Fruit -text:{{Stub}} -always")
        .expect(0, &["0 saved", "1 skipped"]);
}
