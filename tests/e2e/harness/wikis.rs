//! The wikis that the harness starts, and the proxy before them.

use std::io::{Read, Write};
use std::net::TcpStream;

use rwb_harness::{Dump, Proxy, Reply, Request, Setup, Version, Wiki, picture};

fn get(path: &str) -> Request {
    Request {
        method: "GET".into(),
        path: path.into(),
        ..Request::default()
    }
}

/// Returns what `wikitext` expands to on the wiki.
fn expand(wiki: &Wiki, wikitext: &str) -> String {
    let answer = wiki.api(&[
        ("action", "expandtemplates"),
        ("prop", "wikitext"),
        ("text", wikitext),
    ]);
    let expanded = &answer["expandtemplates"]["wikitext"];
    expanded.as_str().unwrap().to_owned()
}

/// The server that was given back last is lent next, so most of these wikis follow one another.
#[test]
fn nothing_of_one_wiki_is_left_for_the_next() {
    for number in 0..5 {
        let php = format!("$wgSitename = 'Wiki {number}, visit ' . apcu_inc( 'visits' );");
        let wiki = Wiki::start(&Setup::with_php(&php));
        let expanded = expand(&wiki, "{{SITENAME}} {{int:march}}");
        assert_eq!(expanded, format!("Wiki {number}, visit 1 March"));
        wiki.save("MediaWiki:March", "Lenzing");
        assert_eq!(expand(&wiki, "{{int:march}}"), "Lenzing");
    }
}

#[test]
fn each_release_runs_lua_when_asked() {
    for version in [Version::V1_39, Version::V1_43] {
        let wiki = Wiki::start(&Setup {
            version,
            extensions: vec!["Scribunto".into()],
            ..Setup::default()
        });
        let module = "return { f = function () return 6 * 7 end }";
        wiki.save("Module:Answer", module);
        let expanded = expand(&wiki, "{{#invoke:Answer|f}} on {{CURRENTVERSION}}");
        let wanted = format!("42 on {version}.");
        assert!(expanded.starts_with(&wanted), "{expanded}");
    }
}

#[test]
fn an_upload_is_served_through_the_proxy() {
    let wiki = Wiki::with_pages(&[]);
    wiki.upload("File:Café pear.png", &picture("pear"), "A pear.");
    assert_eq!(wiki.text("File:Café pear.png").unwrap(), "A pear.");
    let answer = wiki.query(&[("list", "allimages"), ("aiprop", "url|size")]);
    let file = &answer["allimages"][0];
    assert_eq!(file["width"], 32);

    let server = wiki.url().replace("/api.php", "");
    let path = file["url"].as_str().unwrap().strip_prefix(&server).unwrap();
    assert_eq!(get(path).forward(wiki.proxy.port).body(), picture("pear"));
    let missing = get("/images/Plum.png").forward(wiki.proxy.port);
    assert_eq!(missing.status(), 404);
}

#[test]
fn a_dump_is_what_the_maintenance_script_writes() {
    let wiki = Wiki::with_pages(&[("Pear", "Green."), ("Pear", "Ripe.")]);
    let written = wiki.maintain("dumpBackup.php", &["--full", "--quiet"]);
    assert_eq!(wiki.dump(Dump::Full), written);
}

#[test]
fn a_write_with_no_account_is_noticed() {
    let wiki = Wiki::with_pages(&[("Pear", "Green.")]);
    assert!(!wiki.has_logged_out_writes());
    let form = "action=edit&title=Pear&text=Ripe.&token=%2B%5C";
    Request::post("/api.php", "application/x-www-form-urlencoded", form).forward(wiki.proxy.port);
    assert!(wiki.has_logged_out_writes());
}

#[test]
fn the_proxy_reads_a_multipart_form_that_is_sent_in_chunks() {
    let proxy = Proxy::start();
    proxy.handle(|_| Some(Reply::new(200, &[], "")));
    let mut stream = TcpStream::connect(("127.0.0.1", proxy.port)).unwrap();
    let head = "POST /api.php?action=upload HTTP/1.1\r\n\
                Content-Type: multipart/form-data; boundary=b\r\n\
                Transfer-Encoding: chunked\r\n\r\n";
    stream.write_all(head.as_bytes()).unwrap();
    for chunk in [
        "--b\r\nContent-Disposition: form-data; name=\"offset\"\r\n\r\n4",
        "00\r\n--b\r\nContent-Disposition: form-data; filename=\"x\"; name=\"chunk\"\r\n",
        "Content-Type: image/png\r\n\r\nOne\r\n\r\nTwo\r\n--b--\r\n",
        "",
    ] {
        write!(stream, "{:x}\r\n{chunk}\r\n", chunk.len()).unwrap();
    }
    stream.read_to_end(&mut Vec::new()).unwrap();

    let request = proxy.take_requests().pop().unwrap();
    assert_eq!(request.get("action"), "upload");
    assert_eq!(request.get("offset"), "400");
    assert_eq!(request.get("chunk"), "One\r\n\r\nTwo");
}
