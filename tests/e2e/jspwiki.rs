//! Version 1 of WikiRPC. No packaged server speaks it, so this is a mock, written from the
//! specification.

use std::collections::BTreeSet;
use std::fmt::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use rwb_harness::{Proxy, Reply, Request};

use crate::support::new_operator;

/// One of the server's two endpoints, which write names and texts differently.
#[derive(Clone, Copy)]
struct Endpoint {
    path: &'static str,
    /// The name of the one page that exists.
    page: &'static str,
    /// The name of the page that it links to.
    missing_page: &'static str,
    write_text: fn(&str) -> String,
}

const ENDPOINTS: [Endpoint; 2] = [
    Endpoint {
        path: "/RPC2/",
        page: "Caf%C3%A9+Page",
        missing_page: "Missing+One",
        write_text: |text| format!("<base64>{}</base64>", BASE64_STANDARD.encode(text)),
    },
    Endpoint {
        path: "/RPCU/",
        page: "Café Page",
        missing_page: "Missing One",
        write_text: |text| text.replace('<', "&lt;"),
    },
];

impl Endpoint {
    fn answer(self, request: &Request) -> Option<Reply> {
        if request.path != self.path {
            return None;
        }
        let body = String::from_utf8_lossy(&request.body);
        let value = match request.rpc_method().strip_prefix("wiki.")? {
            "getRPCVersionSupported" => "<int>1</int>".to_owned(),
            "getAllPages" => array(&[self.page]),
            "getRecentChanges" if body.contains("<dateTime.iso8601>") => {
                array(&[&self.page_info(2, "Second")])
            }
            _ if !body.contains(&format!(">{}<", self.page)) => return Some(no_such_page()),
            "getPageInfoVersion" if body.contains("<int>1</int>") => self.page_info(1, "First"),
            "getPageInfo" | "getPageInfoVersion" => self.page_info(2, "Second"),
            "getPage" => (self.write_text)("Crème [Missing One]"),
            "getPageHTML" | "getPageHTMLVersion" => (self.write_text)("Crème <a>Missing One</a>"),
            "listLinks" => array(&[
                &structure(&[("page", self.missing_page), ("type", "local")]),
                &structure(&[("page", "http://a.example"), ("type", "external")]),
            ]),
            _ => return None,
        };
        let result = format!("<params><param><value>{value}</value></param></params>");
        Some(response(&result))
    }

    fn page_info(self, version: u8, author: &str) -> String {
        let time = format!("<dateTime.iso8601>2020010{version}T10:00:00</dateTime.iso8601>");
        structure(&[
            ("name", self.page),
            ("lastModified", &time),
            ("author", author),
            ("version", &format!("<i4>{version}</i4>")),
        ])
    }
}

fn no_such_page() -> Reply {
    let fault = structure(&[
        ("faultCode", "<int>1</int>"),
        ("faultString", "No such page"),
    ]);
    response(&format!("<fault><value>{fault}</value></fault>"))
}

fn response(content: &str) -> Reply {
    let body = format!("<methodResponse>{content}</methodResponse>");
    Reply::new(200, &[], body)
}

fn structure(members: &[(&str, &str)]) -> String {
    let mut xml = String::new();
    for (name, value) in members {
        let member = format!("<name>{name}</name><value>{value}</value>");
        write!(xml, "<member>{member}</member>").unwrap();
    }
    format!("<struct>{xml}</struct>")
}

fn array(items: &[&str]) -> String {
    let items = items.join("</value><value>");
    format!("<array><data><value>{items}</value></data></array>")
}

#[test]
fn both_endpoints_are_read_and_never_written() {
    for endpoint in ENDPOINTS {
        let server = Proxy::start();
        server.handle(move |request| endpoint.answer(request));
        let url = format!("wikirpc+http://127.0.0.1:{}{}", server.port, endpoint.path);
        let operator = new_operator().with("RWB_SITE", &url);
        operator.write("rwb.toml", "minthrottle = 0\n");
        operator
            .run_line("listpages -recentchanges -page:None -get")
            .expect(1, &["Crème [Missing One]", "None: it does not exist"]);
        let uncreated = operator.run_line("references uncreated");
        assert_eq!(uncreated.stdout, "Missing One\n");
        let facts = [
            "page=Caf%C3%A9%20Page>",
            "creator \"First\"",
            "contributor \"Second\"",
            "\"Crème Missing One\"",
            "created \"2020-01-01T10",
        ];
        operator
            .run_line("metadata -start:! -format:turtle")
            .expect(0, &facts);
        operator
            .run_line("add_text -start:! -text:x -excepturl:nothing -simulate")
            .expect(0, &["+ x"]);
        operator
            .run_line("add_text -start:! -text:x -always")
            .expect(2, &["can only be read"]);

        // The tenth, `getPageVersion`, serves undoing, and is tested on DokuWiki.
        let requests = server.take_requests();
        let methods: BTreeSet<&str> = requests.iter().map(Request::rpc_method).collect();
        assert_eq!(methods.len(), 9, "{methods:?}");
    }
}
