//! The items of `rwb`, and the paths at which it has those of the other crates.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use rwb::LinkGraph;
use rwb::filters::{Filter, Filters, LinkParts};
use rwb::prelude::{Bot, ExitCode, Page, Parser, Result, Site, Title};
use rwb::reports::{Call, Plugin, Plugins};
use rwb::wikitext::Directive;

use crate::sendable;

same!(rwb::Account, rwb_core::Account);
same!(rwb::Change, rwb_core::Change);
same!(rwb::Clock, rwb_core::Clock);
same!(rwb::Deletion, rwb_core::Deletion);
same!(rwb::Edit, rwb_core::Edit);
same!(rwb::Email, rwb_core::Email);
same!(rwb::Entry, rwb_core::Entry);
same!(rwb::Error, rwb_core::Error);
same!(rwb::ErrorKind, rwb_core::ErrorKind);
same!(rwb::GraphBuilder, rwb_core::GraphBuilder);
same!(rwb::LanguageChange, rwb_core::LanguageChange);
same!(rwb::LinkGraph, rwb_core::LinkGraph);
same!(rwb::Move, rwb_core::Move);
same!(rwb::Outcome, rwb_core::Outcome);
same!(rwb::Page, rwb_core::Page);
same!(rwb::Pages, rwb_core::Pages);
same!(rwb::Pattern, rwb_core::Pattern);
same!(rwb::Policy, rwb_core::Policy);
same!(rwb::Refusal, rwb_core::Refusal);
same!(rwb::Restoration, rwb_core::Restoration);
same!(rwb::Revision, rwb_core::Revision);
same!(rwb::Site, rwb_core::Site);
same!(rwb::Substitution, rwb_core::Substitution);
same!(rwb::prelude::Error, rwb_core::Error);
same!(rwb::prelude::Outcome, rwb_core::Outcome);
same!(rwb::prelude::Page, rwb_core::Page);
same!(rwb::prelude::Pages, rwb_core::Pages);
same!(rwb::prelude::Policy, rwb_core::Policy);
same!(rwb::prelude::Site, rwb_core::Site);
same!(rwb::prelude::Edits, rwb_wikitext::Edits);
same!(rwb::prelude::Namespace, rwb_wikitext::Namespace);
same!(rwb::prelude::Title, rwb_wikitext::Title);
same!(rwb::Result<u8>, rwb_core::Result<u8>);
same!(rwb::prelude::Result<u8>, rwb_core::Result<u8>);
same!(rwb::prelude::ExitCode, std::process::ExitCode);
same!(rwb::Source, rwb_pagegen::Source);
same!(rwb::prelude::Source, rwb_pagegen::Source);
same!(rwb::wikitext::Title, rwb_wikitext::Title);
implements!(Filters: rwb::Bot + rwb_core::Bot);
const _: fn(&std::path::Path) -> Result<String> = rwb::read_text_file;

/// The prelude has the derive macro as well as the trait.
#[derive(Parser)]
struct Options {}

/// Implements only what it must.
struct LeastPlugin;

impl Plugin for LeastPlugin {
    async fn execute(&self, _call: &Call<'_>) -> Result<String> {
        Ok(String::new())
    }
}

/// Implements all that it may.
struct WholePlugin<P>(P);

impl<P: Plugin> Plugin for WholePlugin<P> {
    async fn execute(&self, call: &Call<'_>) -> Result<String> {
        self.0.execute(call).await
    }

    async fn initialize(&mut self, site: &Site) -> Result<()> {
        self.0.initialize(site).await
    }
}

implements!(LinkParts: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn link_parts_target(this: &LinkParts) -> &str {
    LinkParts::target(this)
}

fn link_parts_anchor(this: &LinkParts) -> Option<&str> {
    LinkParts::anchor(this)
}

fn link_parts_label(this: &LinkParts) -> &str {
    LinkParts::label(this)
}

fn link_parts_set_target(this: &mut LinkParts, target: &str) {
    LinkParts::set_target(this, target);
}

fn link_parts_set_anchor(this: &mut LinkParts, anchor: Option<&str>) {
    LinkParts::set_anchor(this, anchor);
}

fn link_parts_set_label(this: &mut LinkParts, label: &str) {
    LinkParts::set_label(this, label);
}

implements!(Filter: Debug + Send + Sync + Unpin);

fn filter_raw(name: &str, rewrite: impl Fn(&str) -> String + Send + Sync + 'static) -> Filter {
    Filter::raw(name, rewrite)
}

fn filter_safe(name: &str, rewrite: impl Fn(&str) -> String + Send + Sync + 'static) -> Filter {
    Filter::safe(name, rewrite)
}

fn filter_link(name: &str, change: impl Fn(&mut LinkParts) + Send + Sync + 'static) -> Filter {
    Filter::link(name, change)
}

fn filter_language(this: Filter, code: &str) -> Filter {
    Filter::language(this, code)
}

fn filter_low_priority(this: Filter) -> Filter {
    Filter::low_priority(this)
}

implements!(Filters: Bot + Debug + Default + FromIterator<Filter> + Send + Sync + Unpin);

implements!(Call<'static>: Send + Sync + Unpin);

fn call_directive<'this>(this: &'this Call<'_>) -> &'this Directive {
    Call::directive(this)
}

fn call_earlier<'this>(this: &'this Call<'_>) -> impl Iterator<Item = &'this Directive> {
    Call::earlier(this)
}

fn call_page<'this>(this: &'this Call<'_>) -> &'this Page {
    Call::page(this)
}

fn call_site<'this>(this: &'this Call<'_>) -> &'this Site {
    Call::site(this)
}

fn call_subject(this: &Call<'_>) -> Result<Title> {
    Call::subject(this)
}

async fn call_graph(this: &Call<'_>) -> Result<LinkGraph> {
    sendable(Call::graph(this)).await
}

fn call_accept(this: &Call<'_>, known: &[&str]) -> Result<()> {
    Call::accept(this, known)
}

implements!(Plugins: Bot + Debug + Default + Send + Sync + Unpin);

fn plugins_none() -> Plugins {
    Plugins::none()
}

fn plugins_with(this: Plugins, name: &str, plugin: impl Plugin) -> Plugins {
    Plugins::with(this, name, plugin)
}

fn plugins_switched_off(this: Plugins, name: &str) -> Plugins {
    Plugins::switched_off(this, name)
}

fn plugins_all_switched_off(this: Plugins) -> Plugins {
    Plugins::all_switched_off(this)
}

fn call_run<B: Bot + Parser + Send + Sync + 'static>() -> ExitCode {
    rwb::run::<B>()
}
