//! The items of `rwb-core`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::time::Duration;

use chrono::{DateTime, Utc};
use futures::Stream;
use rwb_core::{
    Account, Bot, Change, Clock, Deletion, Edit, Email, Entry, Error, ErrorKind, GraphBuilder,
    LanguageChange, LinkGraph, Move, Outcome, Page, Pages, Pattern, Policy, Refusal, Restoration,
    Result, Revision, Site, Substitution,
};
use rwb_wikitext::{Dialect, Document, EditError, Namespace, SignatureReader, Span, Title};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::sendable;

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(Result<u8, u8>) -> std::result::Result<u8, u8> = |result| result;
implements!(Pages: Stream<Item = Result<Entry>>);

/// Implements only what it must.
struct LeastBot;

impl Bot for LeastBot {
    async fn treat_page(&self, _page: &Page, _site: &Site) -> Result<Outcome> {
        Ok(Outcome::unchanged())
    }
}

/// Implements all that it may.
struct WholeBot<B>(B);

impl<B: Bot> Bot for WholeBot<B> {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        self.0.treat_page(page, site).await
    }

    async fn setup(&mut self, site: &Site) -> Result<()> {
        self.0.setup(site).await
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        self.0.default_pages(site)
    }

    fn skip_page(&self, page: &Page) -> Option<String> {
        self.0.skip_page(page)
    }

    async fn teardown(&mut self, site: &Site) -> Result<()> {
        self.0.teardown(site).await
    }

    fn policy(&self) -> Policy {
        self.0.policy()
    }
}

implements!(Policy: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn policy_missing(this: Policy, missing: bool) -> Policy {
    Policy::missing(this, missing)
}

fn policy_redirects(this: Policy, redirects: bool) -> Policy {
    Policy::redirects(this, redirects)
}

fn policy_disambiguations(this: Policy, disambiguations: bool) -> Policy {
    Policy::disambiguations(this, disambiguations)
}

fn policy_other_models(this: Policy, other_models: bool) -> Policy {
    Policy::other_models(this, other_models)
}

fn policy_asks(this: Policy, asks: bool) -> Policy {
    Policy::asks(this, asks)
}

implements!(Change: Clone + Debug + From<Deletion> + From<Edit> + From<Email> + From<LanguageChange> + From<Move> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

const _: fn(Edit) -> Change = Change::Edit;
const _: fn(Move) -> Change = Change::Move;
const _: fn(Deletion) -> Change = Change::Delete;
const _: fn(Restoration) -> Change = Change::Restore;
const _: fn(LanguageChange) -> Change = Change::Language;
const _: fn(Email) -> Change = Change::Email;

fn change_page(this: &Change) -> &Page {
    Change::page(this)
}

implements!(Deletion: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

implements!(Edit: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn edit_summary(this: Edit, summary: impl Into<String>) -> Edit {
    Edit::summary(this, summary)
}

fn edit_minor(this: Edit, minor: bool) -> Edit {
    Edit::minor(this, minor)
}

fn edit_notice(this: Edit, kind: impl Into<String>) -> Edit {
    Edit::notice(this, kind)
}

fn edit_text(this: &Edit) -> &str {
    Edit::text(this)
}

implements!(Email: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

implements!(LanguageChange: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

implements!(Move: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

implements!(Restoration: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

implements!(Clock: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn clock_simulated(start: DateTime<Utc>) -> Clock {
    Clock::simulated(start)
}

fn clock_now(this: &Clock) -> DateTime<Utc> {
    Clock::now(this)
}

async fn clock_sleep(this: &Clock, duration: Duration) {
    sendable(Clock::sleep(this, duration)).await;
}

implements!(Error: Clone + Debug + Display + Eq + From<EditError> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error);

fn error_page(message: impl Into<String>) -> Error {
    Error::page(message)
}

fn error_run(message: impl Into<String>) -> Error {
    Error::run(message)
}

fn error_usage(message: impl Into<String>) -> Error {
    Error::usage(message)
}

fn error_kind(this: &Error) -> ErrorKind {
    Error::kind(this)
}

fn error_at(this: Error, place: impl Display) -> Error {
    Error::at(this, place)
}

implements!(ErrorKind: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

const _: ErrorKind = ErrorKind::Page;
const _: ErrorKind = ErrorKind::Run;
const _: ErrorKind = ErrorKind::Usage;

implements!(Refusal: Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn refusal_title(this: &Refusal) -> &Title {
    Refusal::title(this)
}

fn refusal_code(this: &Refusal) -> &str {
    Refusal::code(this)
}

fn refusal_matches(this: &Refusal) -> &[String] {
    Refusal::matches(this)
}

implements!(GraphBuilder: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn graph_builder_file(this: GraphBuilder, path: impl Into<PathBuf>) -> GraphBuilder {
    GraphBuilder::file(this, path)
}

fn graph_builder_dump(this: GraphBuilder, path: impl Into<PathBuf>) -> GraphBuilder {
    GraphBuilder::dump(this, path)
}

fn graph_builder_rebuild(this: GraphBuilder, rebuilds: bool) -> GraphBuilder {
    GraphBuilder::rebuild(this, rebuilds)
}

async fn graph_builder_open(this: GraphBuilder, site: &Site) -> Result<LinkGraph> {
    sendable(GraphBuilder::open(this, site)).await
}

implements!(LinkGraph: Clone + Debug + Send + Sync + Unpin);

async fn link_graph_open(site: &Site) -> Result<LinkGraph> {
    sendable(LinkGraph::open(site)).await
}

fn link_graph_builder() -> GraphBuilder {
    LinkGraph::builder()
}

fn link_graph_referrers(this: &LinkGraph, page: &Title) -> Pages {
    LinkGraph::referrers(this, page)
}

fn link_graph_refers_to(this: &LinkGraph, page: &Title) -> Pages {
    LinkGraph::refers_to(this, page)
}

fn link_graph_unreferenced(this: &LinkGraph) -> Pages {
    LinkGraph::unreferenced(this)
}

fn link_graph_uncreated(this: &LinkGraph) -> Pages {
    LinkGraph::uncreated(this)
}

fn link_graph_top(this: &LinkGraph) -> Pages {
    LinkGraph::top(this)
}

fn link_graph_has_page(this: &LinkGraph, page: &Title) -> Result<bool> {
    LinkGraph::has_page(this, page)
}

fn link_graph_referrer_count(this: &LinkGraph, page: &Title) -> Result<usize> {
    LinkGraph::referrer_count(this, page)
}

implements!(Outcome: Debug + Default + From<Edit> + Send + Unpin);

fn outcome_unchanged() -> Outcome {
    Outcome::unchanged()
}

fn outcome_skip(reason: impl Into<String>) -> Outcome {
    Outcome::skip(reason)
}

fn outcome_group(changes: impl IntoIterator<Item = impl Into<Change>>) -> Outcome {
    Outcome::group(changes)
}

fn outcome_with_problem(this: Outcome, problem: impl Into<String>) -> Outcome {
    Outcome::with_problem(this, problem)
}

fn outcome_counting(this: Outcome, count: usize, what: &'static str) -> Outcome {
    Outcome::counting(this, count, what)
}

fn outcome_relying_on(this: Outcome, page: &Page) -> Outcome {
    Outcome::relying_on(this, page)
}

fn outcome_printing(this: Outcome, line: impl Into<String>) -> Outcome {
    Outcome::printing(this, line)
}

fn outcome_then(
    this: Outcome,
    pages: Pages,
    treat: impl Fn(&Page, &Site) -> Result<Outcome> + Send + 'static,
) -> Outcome {
    Outcome::then(this, pages, treat)
}

fn outcome_changes(this: &Outcome) -> &[Change] {
    Outcome::changes(this)
}

fn outcome_printed(this: &Outcome) -> &[String] {
    Outcome::printed(this)
}

fn outcome_problems(this: &Outcome) -> &[String] {
    Outcome::problems(this)
}

implements!(Page: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn page_title(this: &Page) -> &Title {
    Page::title(this)
}

fn page_text(this: &Page) -> &str {
    Page::text(this)
}

fn page_exists(this: &Page) -> bool {
    Page::exists(this)
}

fn page_revision(this: &Page) -> Option<&Revision> {
    Page::revision(this)
}

fn page_is_redirect(this: &Page) -> bool {
    Page::is_redirect(this)
}

fn page_is_disambiguation(this: &Page) -> bool {
    Page::is_disambiguation(this)
}

fn page_is_wikitext(this: &Page) -> bool {
    Page::is_wikitext(this)
}

fn page_media_type(this: &Page) -> &str {
    Page::media_type(this)
}

fn page_language(this: &Page) -> &str {
    Page::language(this)
}

fn page_denial(this: &Page) -> Option<&Refusal> {
    Page::denial(this)
}

fn page_read_at(this: &Page) -> DateTime<Utc> {
    Page::read_at(this)
}

fn page_refusals(this: &Page) -> &[Refusal] {
    Page::refusals(this)
}

fn page_edit(this: &Page, text: impl Into<String>) -> Edit {
    Page::edit(this, text)
}

fn page_move_to(this: &Page, title: Title, reason: impl Into<String>) -> Move {
    Page::move_to(this, title, reason)
}

fn page_delete(this: &Page, reason: impl Into<String>) -> Deletion {
    Page::delete(this, reason)
}

fn page_set_language(
    this: &Page,
    code: impl Into<String>,
    reason: impl Into<String>,
) -> LanguageChange {
    Page::set_language(this, code, reason)
}

fn page_email_owner(this: &Page, subject: impl Into<String>, text: impl Into<String>) -> Email {
    Page::email_owner(this, subject, text)
}

implements!(Entry: Clone + Debug + From<Page> + From<Title> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn entry_title(this: &Entry) -> &Title {
    Entry::title(this)
}

fn entry_page(this: &Entry) -> Option<&Page> {
    Entry::page(this)
}

implements!(Pages: Send + Unpin);

fn pages_new(entries: impl Stream<Item = Result<Entry>> + Send + 'static) -> Pages {
    Pages::new(entries)
}

fn pages_from_titles(
    titles: impl IntoIterator<Item = Result<Title>, IntoIter: Send + 'static>,
) -> Pages {
    Pages::from_titles(titles)
}

fn pages_from_pages(pages: impl IntoIterator<Item = Page, IntoIter: Send + 'static>) -> Pages {
    Pages::from_pages(pages)
}

fn pages_deferred(future: impl Future<Output = Result<Pages>> + Send + 'static) -> Pages {
    Pages::deferred(future)
}

fn pages_concat(streams: impl IntoIterator<Item = Pages, IntoIter: Send + 'static>) -> Pages {
    Pages::concat(streams)
}

fn pages_union(streams: impl IntoIterator<Item = Pages, IntoIter: Send + 'static>) -> Pages {
    Pages::union(streams)
}

fn pages_interleave(streams: impl IntoIterator<Item = Pages>) -> Pages {
    Pages::interleave(streams)
}

async fn pages_titles(this: Pages) -> Result<Vec<Title>> {
    sendable(Pages::titles(this)).await
}

fn pages_unique(this: Pages) -> Pages {
    Pages::unique(this)
}

fn pages_intersect(this: Pages, other: Pages) -> Pages {
    Pages::intersect(this, other)
}

fn pages_keep(this: Pages, wanted: impl FnMut(&Entry) -> Result<bool> + Send + 'static) -> Pages {
    Pages::keep(this, wanted)
}

fn pages_limit(this: Pages, count: usize) -> Pages {
    Pages::limit(this, count)
}

fn pages_read(this: Pages, site: &Site) -> impl Stream<Item = Result<Page>> + Send + Unpin + use<> {
    Pages::read(this, site)
}

fn pages_loaded(this: Pages, site: &Site) -> Pages {
    Pages::loaded(this, site)
}

implements!(Pattern: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn pattern_new(source: &str, flags: &str) -> Result<Pattern> {
    Pattern::new(source, flags)
}

fn pattern_literal(text: &str, flags: &str) -> Result<Pattern> {
    Pattern::literal(text, flags)
}

fn pattern_escape(text: &str) -> String {
    Pattern::escape(text)
}

fn pattern_is_match(this: &Pattern, text: &str) -> Result<bool> {
    Pattern::is_match(this, text)
}

fn pattern_find_all(this: &Pattern, text: &str) -> Result<Vec<Span>> {
    Pattern::find_all(this, text)
}

implements!(Substitution: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn substitution_new(pattern: Pattern, template: &str) -> Result<Substitution> {
    Substitution::new(pattern, template)
}

fn substitution_literal(pattern: Pattern, text: &str) -> Substitution {
    Substitution::literal(pattern, text)
}

fn substitution_pattern(this: &Substitution) -> &Pattern {
    Substitution::pattern(this)
}

fn substitution_apply<'t>(
    this: &Substitution,
    text: &'t str,
    spared: &[Span],
) -> Result<Cow<'t, str>> {
    Substitution::apply(this, text, spared)
}

implements!(Revision: Clone + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn revision_id(this: &Revision) -> u64 {
    Revision::id(this)
}

fn revision_parent(this: &Revision) -> Option<u64> {
    Revision::parent(this)
}

fn revision_timestamp(this: &Revision) -> DateTime<Utc> {
    Revision::timestamp(this)
}

fn revision_user(this: &Revision) -> Option<&str> {
    Revision::user(this)
}

fn revision_summary(this: &Revision) -> Option<&str> {
    Revision::summary(this)
}

fn revision_is_minor(this: &Revision) -> Option<bool> {
    Revision::is_minor(this)
}

implements!(Account: Clone + Debug + Default + DeserializeOwned + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe);

fn account_name(this: &Account) -> &str {
    Account::name(this)
}

fn account_rights(this: &Account) -> &[String] {
    Account::rights(this)
}

fn account_has_right(this: &Account, right: &str) -> bool {
    Account::has_right(this, right)
}

fn account_block_reason(this: &Account) -> Option<&str> {
    Account::block_reason(this)
}

implements!(Site: Clone + Debug + Send + Sync + Unpin);

async fn site_signature_reader(this: &Site) -> Result<SignatureReader> {
    sendable(Site::signature_reader(this)).await
}

async fn site_history(
    this: &Site,
    title: &Title,
    user: Option<&str>,
    most: usize,
) -> Result<Vec<Revision>> {
    sendable(Site::history(this, title, user, most)).await
}

async fn site_revision_at(
    this: &Site,
    title: &Title,
    time: DateTime<Utc>,
) -> Result<Option<Revision>> {
    sendable(Site::revision_at(this, title, time)).await
}

async fn site_revision_texts(
    this: &Site,
    title: &Title,
    ids: &[u64],
) -> Result<HashMap<u64, String>> {
    sendable(Site::revision_texts(this, title, ids)).await
}

async fn site_first_revision(this: &Site, title: &Title) -> Result<Option<Revision>> {
    sendable(Site::first_revision(this, title)).await
}

async fn site_revision_html(this: &Site, title: &Title, id: u64) -> Result<String> {
    sendable(Site::revision_html(this, title, id)).await
}

async fn site_was_deleted(this: &Site, title: &Title) -> Result<bool> {
    sendable(Site::was_deleted(this, title)).await
}

fn site_with_pages<'a>(
    dialect: Dialect,
    clock: Clock,
    pages: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Site> {
    Site::with_pages(dialect, clock, pages)
}

fn site_name(this: &Site) -> &str {
    Site::name(this)
}

fn site_language(this: &Site) -> &str {
    Site::language(this)
}

fn site_dialect(this: &Site) -> &Dialect {
    Site::dialect(this)
}

fn site_account(this: &Site) -> Option<&Account> {
    Site::account(this)
}

fn site_largest_page(this: &Site) -> usize {
    Site::largest_page(this)
}

fn site_url_of(this: &Site, title: &Title) -> String {
    Site::url_of(this, title)
}

fn site_is_export(this: &Site) -> bool {
    Site::is_export(this)
}

fn site_require_mediawiki(this: &Site, what: &str) -> Result<()> {
    Site::require_mediawiki(this, what)
}

fn site_licence(this: &Site) -> Option<&str> {
    Site::licence(this)
}

fn site_clock(this: &Site) -> &Clock {
    Site::clock(this)
}

fn site_scan<'a>(this: &'a Site, text: &'a str) -> Document<'a> {
    Site::scan(this, text)
}

fn site_title(this: &Site, name: &str) -> Result<Title> {
    Site::title(this, name)
}

fn site_title_in(this: &Site, default: Namespace, name: &str) -> Result<Title> {
    Site::title_in(this, default, name)
}

async fn site_page(this: &Site, title: &Title) -> Result<Page> {
    sendable(Site::page(this, title)).await
}

async fn site_pages(
    this: &Site,
    titles: impl IntoIterator<Item = Title> + Send,
) -> Result<Vec<Page>> {
    sendable(Site::pages(this, titles)).await
}

async fn site_categories(this: &Site, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
    sendable(Site::categories(this, titles)).await
}

async fn site_protection(this: &Site, title: &Title, action: &str) -> Result<Option<String>> {
    sendable(Site::protection(this, title, action)).await
}

async fn site_html(this: &Site, title: &Title) -> Result<String> {
    sendable(Site::html(this, title)).await
}

async fn site_aliases(this: &Site, titles: &[Title]) -> Result<Vec<Vec<Title>>> {
    sendable(Site::aliases(this, titles)).await
}

fn call_read_text_file(path: &Path) -> Result<String> {
    rwb_core::read_text_file(path)
}
