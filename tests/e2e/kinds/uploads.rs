//! Uploads: whole, in chunks, over an earlier version, and through lost replies.

use rwb_harness::{Reply, Request, Wiki, picture};
use sha1::{Digest, Sha1};

use super::{Author, plan_apply_and_undo, state};
use crate::support::count_requests;

fn is_upload(request: &Request) -> bool {
    request.get("action") == "upload"
}

/// Returns a picture that takes several of the smallest chunks.
fn large_picture() -> Vec<u8> {
    [picture("large"), vec![0; 3000]].concat()
}

/// Returns the sizes of the versions of a file, newest first.
fn versions(wiki: &Wiki, title: &str) -> Vec<u64> {
    let reply = wiki.query(&[
        ("titles", title),
        ("prop", "imageinfo"),
        ("iiprop", "size"),
        ("iilimit", "max"),
    ]);
    let versions = reply["pages"][0]["imageinfo"].as_array().cloned();
    let versions = versions.unwrap_or_default();
    versions
        .iter()
        .map(|it| it["size"].as_u64().unwrap())
        .collect()
}

#[test]
fn a_new_file_is_deleted_by_undo_and_a_new_version_is_reverted() {
    let wiki = Wiki::with_pages(&[]);
    wiki.upload("File:Old.png", &picture("old"), "An old picture.");
    let author = Author::of(&wiki);
    author.rwb.write("a.png", picture("a"));
    author.rwb.write("b.png", large_picture());
    let groups = [
        "upload|File:New.png|a.png",
        "upload|File:Old.png|b.png|exists",
    ];
    plan_apply_and_undo(&wiki, &author, &groups, || {
        assert_eq!(wiki.text("File:New.png").unwrap(), "Test");
        assert_eq!(wiki.text("File:Old.png").unwrap(), "An old picture.");
        assert_eq!(
            versions(&wiki, "File:Old.png")[0],
            large_picture().len() as u64
        );
    });
}

#[test]
fn a_warning_refuses_an_upload_in_a_preview_and_in_a_run() {
    let wiki = Wiki::with_pages(&[]);
    wiki.upload("File:Old.png", &picture("old"), "An old picture.");
    let author = Author::of(&wiki);
    author.rwb.write("a.png", picture("a"));
    author.rwb.write("old.png", picture("old"));
    let start = state(&wiki);
    for (group, warning) in [
        ("upload|File:Old.png|a.png", "(exists)"),
        ("upload|File:Twin.png|old.png", "(duplicate)"),
    ] {
        author.run(&[group, "-simulate"]).expect(1, &[warning]);
        author.run(&[group]).expect(1, &[warning]);
    }
    assert_eq!(state(&wiki), start);
}

#[test]
fn a_plan_holds_the_path_and_the_sha1_and_refuses_other_bytes() {
    let wiki = Wiki::with_pages(&[]);
    let author = Author::of(&wiki);
    author.rwb.write("a.png", large_picture());
    author
        .run(&["upload|File:A.png|a.png", "-plan:run.plan"])
        .expect(0, &[]);
    let plan = author.rwb.read("run.plan");
    assert!(plan.contains(&hex::encode(Sha1::digest(large_picture()))));
    assert!(plan.contains("a.png") && plan.len() < 1000, "{plan}");

    author.rwb.write("a.png", picture("other"));
    author
        .rwb
        .run_line("apply run.plan -always")
        .expect(1, &["a.png", "0 saved"]);
}

#[test]
fn a_file_whose_size_the_server_refuses_goes_in_chunks() {
    let wiki = Wiki::with_pages(&[]);
    wiki.intercept_each(
        |request| is_upload(request) && request.body.len() > 4000,
        |_, _| Some(Reply::new(413, &[], "Too large")),
    );
    let author = Author::of(&wiki);
    author.rwb.write("a.png", large_picture());
    author.run(&["upload|File:A.png|a.png"]).expect(0, &[]);
    assert_eq!(
        versions(&wiki, "File:A.png"),
        [large_picture().len() as u64]
    );
}

#[test]
fn a_lost_reply_to_any_chunk_or_to_publishing_gives_one_version() {
    let wiki = Wiki::with_pages(&[]);
    let author = Author::of(&wiki);
    author.rwb.write("a.png", large_picture());
    author
        .run(&["upload|File:Whole.png|a.png|chunks"])
        .expect(0, &[]);
    let requests = count_requests(&wiki, is_upload);
    assert!(requests > 4, "{requests}");

    for lost in [0, 1, requests - 2, requests - 1] {
        wiki.intercept_nth(lost, is_upload, |request, admin| {
            admin.forward(request);
            None
        });
        let title = format!("File:Lost {lost}.png");
        author
            .run(&[&format!("upload|{title}|a.png|chunks|anyway")])
            .expect(0, &["1 saved"]);
        assert_eq!(versions(&wiki, &title), [large_picture().len() as u64]);
    }
}
