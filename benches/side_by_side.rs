//! The same command lines under rwb and Pywikibot, each on a fresh MediaWiki. Only loopback can be reached.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod samples;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use clap::Parser;
use rwb_harness::{Operator, Wiki};

/// Needs bash, GNU time, and the MediaWiki that tests/run installs.
#[derive(Parser)]
struct Options {
    /// The jobs; all by default.
    #[arg(value_parser = JOBS.map(|(name, _)| name))]
    jobs: Vec<String>,

    /// Pywikibot's launcher, `pwb`, by its full path.
    #[arg(long)]
    pywikibot: Option<PathBuf>,

    /// Added to each request, as a network would.
    #[arg(long, default_value = "30")]
    latency_ms: u64,

    #[arg(long, default_value = "200")]
    dump_mb: usize,

    /// Cargo gives this.
    #[arg(long = "bench", hide = true)]
    _is_from_cargo: bool,
}

const JOBS: [(&str, &[&str]); 6] = [
    ("start", &["listpages", "-page:Article 0"]),
    ("sweep", &["archivebot", "Never archive"]),
    ("archive", &["archivebot", "Auto archive"]),
    (
        "move",
        &["category", "move", "-from:Old", "-to:New", "-batch"],
    ),
    (
        "cosmetic",
        &[
            "cosmetic_changes",
            "-prefixindex:Article",
            "-always",
            "-simulate",
            "-noverify",
        ],
    ),
    (
        "dump",
        &[
            "replace",
            "-xml:dump.xml",
            "-regex",
            r"\bqu[ae]ntumm\b",
            "quantum",
            "-summary:x",
            "-always",
            "-simulate",
        ],
    ),
];

/// The shell's clock is finer than GNU time's, which alone knows the peak memory.
const TIMED: &str =
    r#"TIMEFORMAT='%3R %3U %3S'; { time /usr/bin/time -f%M -omemory "$@" 2>/dev/null; } 2>times"#;

fn wiki_for(job: &str, articles: &[String]) -> Wiki {
    let board = |template, days| {
        move |number| {
            (
                format!("Talk:Board {number}"),
                samples::talk_page(&format!("Talk:Board {number}"), template, days, 30),
            )
        }
    };
    let article = |number: usize| (format!("Article {number}"), articles[number].clone());
    let pages: Vec<(String, String)> = match job {
        "sweep" => (0..275).map(board("Never archive", 36500)).collect(),
        "archive" => (0..55).map(board("Auto archive", 30)).collect(),
        "move" => (0..100)
            .map(|number| {
                (
                    format!("Member {number}"),
                    "A short page.\n\n[[Category:Old]]".into(),
                )
            })
            .collect(),
        "cosmetic" => (0..articles.len()).map(article).collect(),
        _ => vec![article(0)],
    };
    Wiki::with_pages(
        &pages
            .iter()
            .map(|(title, text)| (title.as_str(), text.as_str()))
            .collect::<Vec<_>>(),
    )
}

fn write_dump(wiki: &Wiki, path: &Path, articles: &[String], megabytes: usize) {
    let export = wiki.maintain("dumpBackup.php", &["--current", "--quiet"]);
    let mut size = 0;
    let texts = articles.iter().cycle().take_while(|text| {
        size += text.len();
        size < megabytes * 1_000_000
    });
    let pages = texts
        .enumerate()
        .map(|(number, text)| (format!("Dumped {number}"), text.as_str()));
    samples::write_dump(path, export.split("<page>").next().unwrap(), pages);
}

fn quietly(mut command: Command) -> i32 {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .unwrap()
        .code()
        .unwrap_or(-1)
}

fn measure(
    tool: &str,
    program: &Path,
    (job, arguments): (&str, &[&str]),
    options: &Options,
) -> String {
    let articles = samples::articles();
    let wiki = wiki_for(job, &articles);
    let (operator, program) = (
        Operator::of("bash", &wiki).with("LANG", "C.UTF-8"),
        program.to_str().unwrap(),
    );
    let run = |arguments: &[&str]| {
        quietly(operator.command(&[&["-c", TIMED, "bash", program], arguments].concat()))
    };
    if job == "dump" {
        write_dump(
            &wiki,
            &operator.path("dump.xml"),
            &articles,
            options.dump_mb,
        );
    }
    if tool == "pwb" {
        run(&["login"]);
    }
    // Both tools keep the login and the site's facts between runs.
    run(JOBS[0].1);

    let (writing, latency) = (
        Arc::new(Mutex::new(Vec::new())),
        Duration::from_millis(options.latency_ms),
    );
    let times = writing.clone();
    wiki.intercept(move |request, session| {
        let start = Instant::now();
        std::thread::sleep(latency);
        let reply = session.forward(request);
        times.lock().unwrap().extend(
            ["edit", "move", "delete"]
                .contains(&&*request.get("action"))
                .then(|| start.elapsed()),
        );
        Some(reply)
    });
    wiki.proxy.take_requests();
    let status = run(arguments);
    let numbers = |file| {
        operator
            .read(file)
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect::<Vec<f64>>()
    };
    let (times, writing) = (numbers("times"), writing.lock().unwrap());
    let (wall, cpu, memory) = (
        times[0],
        times[1] + times[2],
        numbers("memory").last().unwrap() / 1024.0,
    );
    let (writes, written_for) = (
        writing.len(),
        writing.iter().sum::<Duration>().as_secs_f64(),
    );
    let reads = wiki.proxy.take_requests().len() - writes;
    format!(
        "{job:9}{tool:5}{wall:9.3}{cpu:9.3}{memory:8.0}{reads:7}{writes:7}{written_for:10.2}{status:6}"
    )
}

fn main() {
    let options = Options::parse();
    let tools = [
        ("rwb", Some(Path::new(env!("CARGO_BIN_EXE_rwb")))),
        ("pwb", options.pywikibot.as_deref()),
    ];
    println!("job      tool    wall_s    cpu_s peak_MB  reads writes writing_s  exit");
    for job in JOBS
        .into_iter()
        .filter(|(name, _)| options.jobs.is_empty() || options.jobs.iter().any(|job| job == name))
    {
        for (tool, program) in tools
            .into_iter()
            .filter_map(|(tool, program)| Some((tool, program?)))
        {
            println!("{}", measure(tool, program, job, &options));
        }
    }
}
