//! The same command lines under rwb and Pywikibot, each on a fresh MediaWiki. Only loopback can be
//! reached.
#![expect(clippy::unwrap_used, reason = "a panic is how a benchmark fails")]

mod launcher;
mod samples;

use std::process::Stdio;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use clap::Parser;
use rwb_harness::{Dump, Operator, Wiki};

use self::samples::DumpWriter;

/// Needs bash, GNU time, and the MediaWiki that tests/run installs.
#[derive(Parser)]
struct Options {
    /// The jobs; all by default.
    #[arg(value_parser = JOBS.map(|job| job.name))]
    jobs: Vec<String>,

    /// Pywikibot's launcher, `pwb`, by its full path.
    #[arg(long)]
    pywikibot: Option<String>,

    /// The time that is added to each request, as a network would.
    #[arg(long, default_value = "30")]
    latency_ms: u64,

    /// The size of the dump in the job `dump`.
    #[arg(long, default_value = "200")]
    dump_mb: usize,

    /// Cargo gives this.
    #[arg(long = "bench", hide = true)]
    _is_from_cargo: bool,
}

/// A command line, and the wiki that it is timed on.
struct Job {
    name: &'static str,
    arguments: &'static [&'static str],
    /// Makes the pages and the files that the command works on.
    prepare: fn(&Wiki, &Operator, &Options),
}

/// The run that does the least.
const LIST_ONE_PAGE: &[&str] = &["listpages", "-page:Article 0"];

const JOBS: [Job; 6] = [
    Job {
        name: "start",
        arguments: LIST_ONE_PAGE,
        prepare: |wiki, _, _| save_articles(wiki, 1),
    },
    Job {
        name: "sweep",
        arguments: &["archivebot", "Never archive"],
        prepare: |wiki, _, _| save_talk_pages(wiki, 275, "Never archive", 36500),
    },
    Job {
        name: "archive",
        arguments: &["archivebot", "Auto archive"],
        prepare: |wiki, _, _| save_talk_pages(wiki, 55, "Auto archive", 30),
    },
    Job {
        name: "move",
        arguments: &["category", "move", "-from:Old", "-to:New", "-batch"],
        prepare: |wiki, _, _| save_category_members(wiki, 100),
    },
    Job {
        name: "cosmetic",
        arguments: &[
            "cosmetic_changes",
            "-prefixindex:Article",
            "-always",
            "-simulate",
            "-noverify",
        ],
        prepare: |wiki, _, _| save_articles(wiki, usize::MAX),
    },
    Job {
        name: "dump",
        arguments: &[
            "replace",
            "-xml:dump.xml",
            "-regex",
            r"\bqu[ae]ntumm\b",
            "quantum",
            "-summary:x",
            "-always",
            "-simulate",
        ],
        prepare: write_dump,
    },
];

/// Runs its arguments, and leaves the figures in the files `times` and `memory`. The shell's clock
/// is finer than GNU time's, which alone knows the peak memory.
const TIMED: &str =
    r#"TIMEFORMAT='%3R %3U %3S'; { time /usr/bin/time -f%M -omemory "$@" 2>/dev/null; } 2>times"#;

/// One of the two launchers.
struct Tool {
    name: &'static str,
    path: String,
    /// Whether `login` must be run before any script.
    needs_login: bool,
}

fn save_articles(wiki: &Wiki, at_most: usize) {
    for (number, text) in samples::articles().iter().take(at_most).enumerate() {
        wiki.save(&format!("Article {number}"), text);
    }
}

fn save_talk_pages(wiki: &Wiki, count: usize, template: &str, days: usize) {
    for number in 0..count {
        let title = format!("Talk:Board {number}");
        wiki.save(&title, &samples::talk_page(&title, template, days, 30));
    }
}

fn save_category_members(wiki: &Wiki, count: usize) {
    let text = "A short page.\n\n[[Category:Old]]";
    for number in 0..count {
        wiki.save(&format!("Member {number}"), text);
    }
}

fn write_dump(wiki: &Wiki, operator: &Operator, options: &Options) {
    save_articles(wiki, 1);
    let export = wiki.dump(Dump::Current);
    let (header, _) = export.split_once("<page>").unwrap();
    let mut dump = DumpWriter::create(&operator.path("dump.xml"), header);
    let mut size = 0;
    for (number, text) in samples::articles().iter().cycle().enumerate() {
        size += text.len();
        if size >= options.dump_mb * 1_000_000 {
            break;
        }
        dump.add_page(&format!("Dumped {number}"), text);
    }
    dump.finish();
}

/// Runs the tool under [`TIMED`], and returns its exit status.
fn run_timed(operator: &Operator, tool: &Tool, arguments: &[&str]) -> i32 {
    let status = operator
        .command(&["-c", TIMED, "bash", &tool.path])
        .args(arguments)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .unwrap();
    status.code().unwrap_or(-1)
}

/// Delays every request, and returns a channel that tells how long each write took.
fn add_latency(wiki: &Wiki, latency: Duration) -> Receiver<Duration> {
    let (sender, receiver) = mpsc::channel();
    wiki.intercept(move |request, admin| {
        let start = Instant::now();
        thread::sleep(latency);
        let reply = admin.forward(request);
        if ["edit", "move", "delete"].contains(&request.get("action").as_str()) {
            sender.send(start.elapsed()).unwrap();
        }
        Some(reply)
    });
    receiver
}

fn numbers_in(text: &str) -> Vec<f64> {
    let words = text.split_whitespace();
    words.filter_map(|word| word.parse().ok()).collect()
}

/// Runs one job with one tool, and prints its row of the table.
fn measure(job: &Job, tool: &Tool, options: &Options) {
    let wiki = Wiki::with_pages(&[]);
    let operator = Operator::of("bash", &wiki)
        .with("LANG", "C.UTF-8")
        .with_system_certificates();
    (job.prepare)(&wiki, &operator, options);
    if tool.needs_login {
        run_timed(&operator, tool, &["login"]);
    }
    // Both tools keep the login and the site's facts between runs.
    run_timed(&operator, tool, LIST_ONE_PAGE);
    wiki.proxy.take_requests();

    let write_times = add_latency(&wiki, Duration::from_millis(options.latency_ms));
    let status = run_timed(&operator, tool, job.arguments);

    let times = numbers_in(&operator.read("times"));
    let wall = times[0];
    let cpu = times[1] + times[2];
    let megabytes = numbers_in(&operator.read("memory")).last().unwrap() / 1024.0;
    let write_times: Vec<Duration> = write_times.try_iter().collect();
    let writes = write_times.len();
    let writing = write_times.iter().sum::<Duration>().as_secs_f64();
    let reads = wiki.proxy.take_requests().len() - writes;
    println!(
        "{:9}{:5}{wall:9.3}{cpu:9.3}{megabytes:8.0}{reads:7}{writes:7}{writing:10.2}{status:6}",
        job.name, tool.name
    );
}

fn main() {
    let options = Options::parse();
    let mut tools = vec![Tool {
        name: "rwb",
        path: launcher::build(),
        needs_login: false,
    }];
    if let Some(path) = &options.pywikibot {
        tools.push(Tool {
            name: "pwb",
            path: path.clone(),
            needs_login: true,
        });
    }
    println!("job      tool    wall_s    cpu_s peak_MB  reads writes writing_s  exit");
    for job in &JOBS {
        if options.jobs.is_empty() || options.jobs.iter().any(|name| name == job.name) {
            for tool in &tools {
                measure(job, tool, &options);
            }
        }
    }
}
