//! Running one case on fresh wikis.

use std::fs;

use super::Case;
use super::content::Content;
use super::expect::{Pages, Run};
use super::fault::ArmedFaults;
use super::step::Step;
use crate::{APP_PASSWORD, Dump, Operator, Setup, Wiki};

const PROVES_NOTHING: &str = "the case would pass if the program did nothing: have it expect what \
                              the program says, a number of edits, or a page that changes";

/// A case whose wikis and folder are ready for the first step.
pub(super) struct Trial<'a> {
    case: &'a Case,
    main: FilledWiki,
    other: Option<FilledWiki>,
    operator: Operator,
}

/// A wiki, and the pages that it had before the first step.
struct FilledWiki {
    wiki: Wiki,
    before: Pages,
}

impl FilledWiki {
    fn start(setup: &Setup, content: &Content) -> Self {
        let wiki = Wiki::start(setup);
        content.put_on(&wiki);
        let before = wiki.pages();
        Self { wiki, before }
    }
}

impl<'a> Trial<'a> {
    pub fn prepare(case: &'a Case, launcher: &str) -> Self {
        let setup = case.setup();
        let main = FilledWiki::start(&setup, &case.content);
        let operator = Operator::of(launcher, &main.wiki);
        let mut trial = Self {
            case,
            main,
            other: None,
            operator,
        };
        if let Some(content) = &case.other {
            trial.add_other_wiki(&setup, content);
        }
        for (name, value) in &case.env {
            trial.operator = trial.operator.with(name, &trial.fill(value));
        }
        trial.prepare_folder();
        trial
    }

    fn add_other_wiki(&mut self, main_setup: &Setup, content: &Content) {
        let setup = Setup {
            version: main_setup.version,
            lang: "de".into(),
            // Cookies do not tell ports apart.
            ..Setup::with_php("$wgCookiePrefix = 'other';")
        };
        let other = FilledWiki::start(&setup, content);
        self.operator.write_family(&[&self.main.wiki, &other.wiki]);
        self.other = Some(other);
    }

    fn prepare_folder(&self) {
        for (name, file) in &self.case.files {
            file.write(&self.operator, name, |text| self.fill(text));
        }
        if let Some(name) = &self.case.export {
            let dump = self.main.wiki.dump(Dump::Current);
            self.operator.write(name, dump);
        }
        for name in &self.case.remove {
            fs::remove_file(self.operator.path(name)).unwrap();
        }
    }

    /// Replaces the placeholders in an argument, a variable or a file.
    fn fill(&self, text: &str) -> String {
        text.replace("@url", &self.main.wiki.url())
            .replace("@password", APP_PASSWORD)
    }

    /// Takes the steps, and returns what went wrong, followed by what the runs wrote.
    pub fn run(self) -> Vec<String> {
        let mut problems = Vec::new();
        if !self.fails_an_idle_program() {
            problems.push(PROVES_NOTHING.to_owned());
        }
        let faults = ArmedFaults::arm(&self.case.faults, &self.main.wiki, &self.operator);
        let runs = self.take_steps();
        problems.extend(self.judge(&runs));
        problems.extend(faults.problems());
        if !problems.is_empty() {
            for Run { output, .. } in runs {
                problems.push(output.stdout + &output.stderr);
            }
        }
        problems
    }

    fn take_steps(&self) -> Vec<Run> {
        let wiki = &self.main.wiki;
        let mut runs = Vec::new();
        for step in &self.case.steps {
            match step {
                Step::Run(arguments) => runs.push(self.run_program(arguments, &runs)),
                Step::Edit { page, edit } => wiki.edit(page, &edit.pairs()),
                Step::Api(call) => drop(wiki.api(&call.pairs())),
                Step::Write { name, file } => {
                    file.write(&self.operator, name, |text| self.fill(text));
                }
            }
        }
        runs
    }

    fn run_program(&self, arguments: &[String], earlier: &[Run]) -> Run {
        let last_id = earlier.iter().rev().find_map(|run| run.output.run_id());
        let filled: Vec<String> = arguments
            .iter()
            .map(|word| self.fill(word).replace("@run", last_id.unwrap_or_default()))
            .collect();
        let arguments: Vec<&str> = filled.iter().map(String::as_str).collect();
        Run {
            output: self.operator.answer(&arguments, &self.case.stdin),
            requests: self.main.wiki.proxy.take_requests(),
        }
    }

    fn judge(&self, runs: &[Run]) -> Vec<String> {
        let expect = &self.case.expect;
        let FilledWiki { wiki, before } = &self.main;
        let mut problems = expect.pages.problems(wiki, before, &wiki.pages());
        if let Some(FilledWiki { wiki, before }) = &self.other {
            for problem in expect.other_problems(wiki, before, &wiki.pages()) {
                problems.push(format!("on the other wiki, {problem}"));
            }
        }
        problems.extend(expect.runs.problems(runs));
        problems.extend(expect.edits.problems(wiki));
        problems.extend(expect.file_problems(&self.operator));
        problems
    }

    /// Returns whether the case would fail for a program that ends at once with status 0.
    ///
    /// Such a program leaves everything as it is before the first step, so that is judged here.
    fn fails_an_idle_program(&self) -> bool {
        let expect = &self.case.expect;
        if !self.case.faults.is_empty() {
            return true;
        }
        let idle_runs: Vec<Run> = (0..self.case.run_count()).map(|_| Run::idle()).collect();
        if !expect.runs.problems(&idle_runs).is_empty() {
            return true;
        }
        // Other steps than runs change pages and files themselves, and may be all that it takes.
        let has_only_runs = self.case.run_count() == self.case.steps.len();
        if has_only_runs && self.expects_a_page_or_file_to_change() {
            return true;
        }
        !expect.edits.problems(&self.main.wiki).is_empty()
    }

    fn expects_a_page_or_file_to_change(&self) -> bool {
        let expect = &self.case.expect;
        let FilledWiki { wiki, before } = &self.main;
        let mut unmet = expect.pages.problems(wiki, before, before);
        if let Some(FilledWiki { wiki, before }) = &self.other {
            unmet.extend(expect.other_problems(wiki, before, before));
        }
        unmet.extend(expect.file_problems(&self.operator));
        !unmet.is_empty()
    }
}
