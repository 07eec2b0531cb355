//! What holds for any job, and for any fault at any write.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::job::{Job, Orchard, jobs};
use super::state::{WikiState, state_of};
use crate::backend::memory::Fault;
use crate::testing::MemoryWiki;

/// What a job does when nothing goes wrong.
struct Faultless {
    start: WikiState,
    end: WikiState,
    failed: usize,
    writes: usize,
}

impl Faultless {
    async fn run_of(job: &Job) -> Self {
        let orchard = Orchard::new().await;
        let wiki = &orchard.wiki;
        let start = state_of(&wiki.site()).await;
        let earlier_writes = wiki.writes();
        let report = wiki.run(orchard.bot(job), job.titles()).await.unwrap();
        Self {
            start,
            end: state_of(&wiki.site()).await,
            failed: report.failed(),
            writes: wiki.writes() - earlier_writes,
        }
    }

    /// One of its writes.
    fn write(&self, index: Index) -> usize {
        index.index(self.writes.max(1))
    }
}

/// Faults after which the same run still makes the write.
fn passing_faults() -> impl Strategy<Value = Fault> {
    select(vec![Fault::Busy, Fault::LostRequest, Fault::LostReply])
}

fn kills() -> impl Strategy<Value = Fault> {
    select(vec![Fault::CutOffBefore, Fault::CutOffAfter])
}

fn faults() -> impl Strategy<Value = Fault> {
    prop_oneof![passing_faults(), kills(), Just(refusal())]
}

fn refusal() -> Fault {
    Fault::Refused("abusefilter-disallowed".to_owned())
}

/// Undoes the last run, if one has written, and checks that nothing of it is left.
async fn assert_undone(wiki: &MemoryWiki, start: &WikiState) {
    if wiki.journals().named("last", None).is_ok() {
        let report = wiki.undo().await.unwrap();
        assert_eq!(report.failed(), 0, "{report:?}");
    }
    assert_eq!(state_of(&wiki.site()).await, *start);
}

fn block_on(test: impl Future<Output = ()>) {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder.enable_time().build().unwrap().block_on(test);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_preview_shows_what_the_run_does_and_saves_nothing(job in jobs(4)) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            let preview = orchard.wiki.preview(orchard.bot(&job), job.titles()).await.unwrap();
            assert_eq!(state_of(preview.site()).await, run.end);
            assert_eq!(preview.report().failed(), run.failed);
            assert_eq!(state_of(&orchard.wiki.site()).await, run.start);
        });
    }

    #[test]
    fn a_plan_that_is_applied_does_what_the_run_does(job in jobs(4)) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            let (wiki, plan) = (&orchard.wiki, orchard.plan_file());
            wiki.plan(orchard.bot(&job), job.titles(), &plan).await.unwrap();
            let report = wiki.apply(&plan, false).await.unwrap();
            assert_eq!(state_of(&wiki.site()).await, run.end, "{report:?}");
            assert_eq!(report.failed(), run.failed, "{report:?}");
            assert_undone(wiki, &run.start).await;
        });
    }

    #[test]
    fn a_busy_wiki_or_a_lost_request_changes_nothing_in_the_end(
        job in jobs(4), at: Index, fault in passing_faults(),
    ) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            orchard.wiki.fail_write(run.write(at), fault);
            let report = orchard.wiki.run(orchard.bot(&job), job.titles()).await.unwrap();
            assert_eq!(state_of(&orchard.wiki.site()).await, run.end);
            assert_eq!(report.failed(), run.failed, "{report:?}");
        });
    }

    #[test]
    fn a_group_with_a_refused_write_is_taken_back_whole(job in jobs(1), at: Index) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            orchard.wiki.fail_write(run.write(at), refusal());
            let report = orchard.wiki.run(orchard.bot(&job), job.titles()).await.unwrap();
            // The bot is asked again after a refusal, and may then succeed.
            let wanted = if report.changed() == 0 { run.start } else { run.end };
            assert_eq!(state_of(&orchard.wiki.site()).await, wanted, "{report:?}");
        });
    }

    #[test]
    fn undo_restores_the_start_whatever_the_run_met(job in jobs(4), at: Index, fault in faults()) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            let wiki = &orchard.wiki;
            wiki.fail_write(run.write(at), fault);
            wiki.run(orchard.bot(&job), job.titles()).await.ok();
            wiki.clear_faults();
            assert_undone(wiki, &run.start).await;

            let writes = wiki.writes();
            assert_undone(wiki, &run.start).await;
            assert_eq!(wiki.writes(), writes, "the second undo wrote");
        });
    }

    #[test]
    fn an_undo_that_meets_a_fault_finishes_when_run_again(
        job in jobs(4), at: Index, fault in faults(),
    ) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            let wiki = &orchard.wiki;
            wiki.run(orchard.bot(&job), job.titles()).await.unwrap();
            wiki.fail_write(run.write(at), fault);
            wiki.undo().await.ok();
            wiki.clear_faults();
            assert_undone(wiki, &run.start).await;
        });
    }

    #[test]
    fn a_killed_apply_that_is_run_again_finishes_or_says_that_it_cannot(job in jobs(4), at: Index, kill in kills()) {
        block_on(async {
            let run = Faultless::run_of(&job).await;
            let orchard = Orchard::new().await;
            let (wiki, plan) = (&orchard.wiki, orchard.plan_file());
            wiki.plan(orchard.bot(&job), job.titles(), &plan).await.unwrap();
            wiki.fail_write(run.write(at), kill);
            wiki.apply(&plan, false).await.ok();
            wiki.clear_faults();
            let report = wiki.apply(&plan, false).await.unwrap();
            if report.failed() == run.failed {
                assert_eq!(state_of(&wiki.site()).await, run.end);
            }
        });
    }
}
