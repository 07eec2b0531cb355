//! Opening a page that rwb wrote in Chromium.

use rwb_harness::Operator;

const QUIET: [&str; 6] = [
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];

/// A page's HTML after its scripts have run.
pub struct Shown {
    pub html: String,
}

impl Shown {
    /// Returns the text of the page's `<output>`.
    pub fn output(&self) -> &str {
        let (_, rest) = self.html.split_once("<output class=\"quiet\">").unwrap();
        rest.split('<').next().unwrap()
    }
}

/// Opens a file of the operator's folder, with `script` added at its end.
pub fn in_browser(operator: &Operator, file: &str, script: &str) -> Shown {
    let ending = format!("<script>{script}</script></body>");
    let html = operator.read(file).replace("</body>", &ending);
    operator.write("tried.html", html);
    let profile = format!("--user-data-dir={}", operator.path("profile").display());
    let url = format!("file://{}", operator.path("tried.html").display());

    let mut arguments = QUIET.to_vec();
    // Chromium does not start as root with its sandbox on.
    if Operator::new("id").run(&["-u"]).stdout.trim() == "0" {
        arguments.push("--no-sandbox");
    }
    arguments.extend([&profile, "--dump-dom", &url]);
    Shown {
        html: Operator::new("chromium").run(&arguments).stdout,
    }
}
