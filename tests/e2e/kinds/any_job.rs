//! Made-up jobs on a real wiki, which holds the simulated one to what MediaWiki does.

use fastrand::Rng;
use rwb_harness::{Wiki, picture};

use super::{Author, state};

const ARTICLES: [&str; 4] = ["Pear", "Plum", "Lime", "Sloe"];
const FILES: [&str; 2] = ["File:Pear.png", "File:Plum.png"];
const JOBS: u64 = 4;

fn random_write(random: &mut Rng) -> String {
    let page = random.choice(ARTICLES).unwrap();
    let other = random.choice(ARTICLES).unwrap();
    let file = random.choice(FILES).unwrap();
    match random.u8(..12) {
        0 | 1 => format!("append|{page}|Line {}", random.u8(..3)),
        2 => format!("edit|{page}|#REDIRECT [[{other}]]"),
        3 => format!("move|{page}|{other}|talk"),
        4 => format!("move|{page}|{other}|noredirect"),
        5 => format!("delete|{page}"),
        6 => format!("restore|{page}"),
        7 => format!("protect|{page}|edit=sysop"),
        8 => format!("protect|{page}|create=sysop"),
        9 => format!("upload|{file}|{}.png|anyway", random.u8(..2)),
        10 => format!("move|{file}|{}", random.choice(FILES).unwrap()),
        _ => format!("delete|{file}"),
    }
}

fn random_groups(random: &mut Rng) -> Vec<String> {
    let mut groups = Vec::new();
    for _ in 0..5 {
        let writes: Vec<String> = (0..random.u8(1..3)).map(|_| random_write(random)).collect();
        groups.push(writes.join(" && "));
    }
    groups
}

fn orchard() -> Wiki {
    let wiki = Wiki::with_pages(&[
        ("Pear", "A fruit."),
        ("Talk:Pear", "Is it ripe?"),
        ("Plum", "A drupe."),
        ("Sloe", "A sour drupe."),
    ]);
    wiki.upload("File:Pear.png", &picture("pear"), "A pear.");
    wiki.api(&[("action", "delete"), ("title", "Sloe")]);
    wiki.sql(
        "UPDATE revision SET rev_timestamp = CAST(20200101000000 + rev_id AS TEXT);
         UPDATE archive SET ar_timestamp = CAST(20200101000000 + ar_rev_id AS TEXT);
         UPDATE logging SET log_timestamp = CAST(20200102000000 AS TEXT)",
    );
    wiki
}

#[test]
fn the_preview_equals_the_run_and_undo_restores_the_start() {
    let mut undone_jobs = 0;
    for seed in 0..JOBS {
        let groups = random_groups(&mut Rng::with_seed(seed));
        let mut arguments: Vec<&str> = groups.iter().map(String::as_str).collect();
        let reads: Vec<String> = ARTICLES
            .iter()
            .chain(&FILES)
            .map(|title| format!("read|{title}"))
            .collect();
        arguments.extend(reads.iter().map(String::as_str));
        let wiki = orchard();
        let start = state(&wiki);
        let author = Author::of(&wiki);
        author.rwb.write("0.png", picture("0"));
        author.rwb.write("1.png", picture("1"));

        let preview = author.run(&[&arguments[..], &["-plan:run.plan"]].concat());
        let applied = author.rwb.run_line("apply run.plan -always");
        let reads: Vec<&str> = reads.iter().map(String::as_str).collect();
        let told = format!("{seed}: {groups:#?}\n{}{}", preview.stderr, applied.stderr);
        assert_eq!(preview.stdout, author.run(&reads).stdout, "{told}");
        assert_eq!(preview.status, applied.status, "{told}");

        if applied.run_id().is_some() {
            let undone = author.undo();
            assert_eq!(undone.status, Some(0), "{told}{}", undone.stderr);
            assert_eq!(state(&wiki), start, "{told}{}", undone.stderr);
            undone_jobs += 1;
        }
    }
    assert!(undone_jobs > JOBS / 2);
}
