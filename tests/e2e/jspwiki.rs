//! Version 1 of WikiRPC. No packaged server speaks it, so this is a mock, written from the specification.

use std::collections::BTreeSet;

use base64::prelude::{BASE64_STANDARD, Engine};
use rwb_harness::{Operator, Proxy, Reply, Request};

use crate::RWB;

/// As the server writes them at `RPC2/`, and at `RPCU/`.
const NAMES: [[&str; 2]; 2] = [
    ["Caf%C3%A9+Page", "Missing+One"],
    ["Café Page", "Missing One"],
];

fn answer(request: &Request) -> Option<Reply> {
    let is_plain = request.path == "/RPCU/";
    let ([page, missing], body) = (
        NAMES[usize::from(is_plain)],
        String::from_utf8_lossy(&request.body),
    );
    let text = |text: &str| {
        if is_plain {
            text.replace('<', "&lt;")
        } else {
            format!("<base64>{}</base64>", BASE64_STANDARD.encode(text))
        }
    };
    let record = |members: &[(&str, &str)]| {
        let members = members.iter().map(|(name, value)| {
            format!("<member><name>{name}</name><value>{value}</value></member>")
        });
        format!("<struct>{}</struct>", members.collect::<Vec<_>>().concat())
    };
    let list = |items: &[&str]| {
        format!(
            "<array><data><value>{}</value></data></array>",
            items.join("</value><value>")
        )
    };
    let info = |version: u8, author: &str| {
        let time = format!("<dateTime.iso8601>2020010{version}T10:00:00</dateTime.iso8601>");
        record(&[
            ("name", page),
            ("lastModified", &time),
            ("author", author),
            ("version", &format!("<i4>{version}</i4>")),
        ])
    };
    let value = match request.rpc_method().strip_prefix("wiki.")? {
        "getRPCVersionSupported" => "<int>1</int>".to_owned(),
        "getAllPages" => list(&[page]),
        "getRecentChanges" if body.contains("<dateTime.iso8601>") => list(&[&info(2, "Second")]),
        _ if !body.contains(&format!(">{page}<")) => {
            let fault = record(&[
                ("faultCode", "<int>1</int>"),
                ("faultString", "No such page"),
            ]);
            return Some(Reply::new(
                200,
                &[],
                format!("<methodResponse><fault><value>{fault}</value></fault></methodResponse>"),
            ));
        }
        "getPageInfoVersion" if body.contains("<int>1</int>") => info(1, "First"),
        "getPageInfo" | "getPageInfoVersion" => info(2, "Second"),
        "getPage" => text("Crème [Missing One]"),
        "getPageHTML" | "getPageHTMLVersion" => text("Crème <a>Missing One</a>"),
        "listLinks" => list(&[
            &record(&[("page", missing), ("type", "local")]),
            &record(&[("page", "http://a.example"), ("type", "external")]),
        ]),
        _ => return None,
    };
    Some(Reply::new(
        200,
        &[],
        format!(
            "<methodResponse><params><param><value>{value}</value></param></params></methodResponse>"
        ),
    ))
}

#[test]
fn both_endpoints_are_read_and_never_written() {
    for path in ["RPC2", "RPCU"] {
        let server = Proxy::start();
        server.handle(answer);
        let url = format!("wikirpc+http://127.0.0.1:{}/{path}/", server.port);
        let operator = Operator::new(RWB).with("RWB_SITE", &url);
        operator.write("rwb.toml", "minthrottle = 0\n");
        operator
            .run(&["listpages", "-recentchanges", "-page:None", "-get"])
            .expect(1, &["Crème [Missing One]", "None: it does not exist"]);
        assert_eq!(
            operator.run(&["references", "uncreated"]).stdout,
            "Missing One\n"
        );
        let facts = [
            "page=Caf%C3%A9%20Page>",
            "creator \"First\"",
            "contributor \"Second\"",
            "\"Crème Missing One\"",
            "created \"2020-01-01T10",
        ];
        operator
            .run(&["metadata", "-start:!", "-format:turtle"])
            .expect(0, &facts);
        operator
            .run(&[
                "add_text",
                "-start:!",
                "-text:x",
                "-excepturl:nothing",
                "-simulate",
            ])
            .expect(0, &["+ x"]);
        operator
            .run(&["add_text", "-start:!", "-text:x", "-always"])
            .expect(2, &["can only be read"]);

        // The tenth, `getPageVersion`, serves undoing, and is tested on DokuWiki.
        let methods: BTreeSet<String> = server
            .take_requests()
            .iter()
            .map(|request| request.rpc_method().to_owned())
            .collect();
        assert_eq!(methods.len(), 9, "{methods:?}");
    }
}
