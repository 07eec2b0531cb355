//! The items of `rwb-wikitext`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use chrono::{DateTime, NaiveDateTime, Utc};
use rwb_wikitext::{
    Dialect, DialectBuilder, Directive, Document, EditError, Edits, Heading, Interwiki, Kind,
    Language, Link, LinkTarget, Namespace, NamespaceInfo, Parameter, Passage, Signature,
    SignatureReader, Span, Tag, Template, Thread, Title, TitleError,
};

const _: Span = 0_usize..1;

implements!(Dialect: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn dialect_builder(language: Language) -> DialectBuilder {
    Dialect::builder(language)
}

fn dialect_is_mediawiki(this: &Dialect) -> bool {
    Dialect::is_mediawiki(this)
}

fn dialect_scan<'a>(this: &'a Dialect, text: &'a str) -> Document<'a> {
    Dialect::scan(this, text)
}

fn dialect_language(this: &Dialect) -> Language {
    Dialect::language(this)
}

fn dialect_namespaces(this: &Dialect) -> impl Iterator<Item = &NamespaceInfo> {
    Dialect::namespaces(this)
}

fn dialect_namespace<'this>(this: &'this Dialect, id: Namespace) -> Option<&'this NamespaceInfo> {
    Dialect::namespace(this, id)
}

fn dialect_namespace_named(this: &Dialect, name: &str) -> Option<Namespace> {
    Dialect::namespace_named(this, name)
}

fn dialect_interwiki(this: &Dialect, prefix: &str) -> Option<Interwiki> {
    Dialect::interwiki(this, prefix)
}

fn dialect_magic_word<'this>(this: &'this Dialect, id: &str) -> &'this [String] {
    Dialect::magic_word(this, id)
}

fn dialect_title(this: &Dialect, name: &str) -> Result<Title, TitleError> {
    Dialect::title(this, name)
}

fn dialect_title_in(this: &Dialect, default: Namespace, name: &str) -> Result<Title, TitleError> {
    Dialect::title_in(this, default, name)
}

fn dialect_talk_page(this: &Dialect, title: &Title) -> Option<Title> {
    Dialect::talk_page(this, title)
}

implements!(DialectBuilder: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn dialect_builder_namespace<'this>(
    this: &'this mut DialectBuilder,
    info: NamespaceInfo,
) -> &'this mut DialectBuilder {
    DialectBuilder::namespace(this, info)
}

fn dialect_builder_namespace_alias<'this>(
    this: &'this mut DialectBuilder,
    alias: &str,
    id: Namespace,
) -> &'this mut DialectBuilder {
    DialectBuilder::namespace_alias(this, alias, id)
}

fn dialect_builder_interwiki<'this>(
    this: &'this mut DialectBuilder,
    prefix: &str,
    kind: Interwiki,
) -> &'this mut DialectBuilder {
    DialectBuilder::interwiki(this, prefix, kind)
}

fn dialect_builder_magic_word<'this>(
    this: &'this mut DialectBuilder,
    id: &str,
    spellings: Vec<String>,
) -> &'this mut DialectBuilder {
    DialectBuilder::magic_word(this, id, spellings)
}

fn dialect_builder_extension_tags<'a, 'this>(
    this: &'this mut DialectBuilder,
    names: impl IntoIterator<Item = &'a str>,
) -> &'this mut DialectBuilder {
    DialectBuilder::extension_tags(this, names)
}

fn dialect_builder_build(this: DialectBuilder) -> Dialect {
    DialectBuilder::build(this)
}

implements!(Interwiki: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

const _: Interwiki = Interwiki::Language;
const _: Interwiki = Interwiki::Own;
const _: Interwiki = Interwiki::Other;

implements!(Directive: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn directive_span(this: &Directive) -> Span {
    Directive::span(this)
}

fn directive_name(this: &Directive) -> &str {
    Directive::name(this)
}

fn directive_parameters(this: &Directive) -> impl Iterator<Item = (&str, &str)> {
    Directive::parameters(this)
}

fn directive_get<'this>(this: &'this Directive, name: &str) -> Option<&'this str> {
    Directive::get(this, name)
}

fn directive_problem(this: &Directive) -> Option<&str> {
    Directive::problem(this)
}

implements!(Document<'static>: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn document_categories(this: &Document<'_>) -> Vec<Title> {
    Document::categories(this)
}

fn document_with_category(
    this: &Document<'_>,
    page: &Title,
    category: &Title,
    key: Option<&str>,
) -> String {
    Document::with_category(this, page, category, key)
}

fn document_text<'a>(this: &Document<'a>) -> &'a str {
    Document::text(this)
}

fn document_spans<'a>(this: &Document<'a>) -> impl Iterator<Item = (Kind, Span)> {
    Document::spans(this)
}

fn document_templates<'a, 'this>(
    this: &'this Document<'a>,
) -> impl Iterator<Item = Template<'this>> {
    Document::templates(this)
}

fn document_links<'a, 'this>(this: &'this Document<'a>) -> impl Iterator<Item = Link<'this>> {
    Document::links(this)
}

fn document_headings<'a, 'this>(this: &'this Document<'a>) -> impl Iterator<Item = Heading<'this>> {
    Document::headings(this)
}

fn document_tags<'a, 'this>(this: &'this Document<'a>) -> impl Iterator<Item = Tag<'this>> {
    Document::tags(this)
}

fn document_without_comments<'a>(this: &Document<'a>, span: Span) -> Cow<'a, str> {
    Document::without_comments(this, span)
}

fn document_elements(this: &Document<'_>, name: &str) -> Vec<Span> {
    Document::elements(this, name)
}

fn document_tables(this: &Document<'_>) -> Vec<Span> {
    Document::tables(this)
}

fn document_footer_start(this: &Document<'_>) -> usize {
    Document::footer_start(this)
}

fn document_visible_end(this: &Document<'_>) -> usize {
    Document::visible_end(this)
}

fn document_lead(this: &Document<'_>) -> Option<String> {
    Document::lead(this)
}

fn document_redirect_target(this: &Document<'_>) -> Option<Title> {
    Document::redirect_target(this)
}

fn document_passages(this: &Document<'_>) -> Vec<Passage> {
    Document::passages(this)
}

fn document_may_expand_when_saved(this: &Document<'_>) -> bool {
    Document::may_expand_when_saved(this)
}

fn document_with_rendered_tags<'a>(this: Document<'a>) -> Vec<Document<'a>> {
    Document::with_rendered_tags(this)
}

fn document_threads<'this>(this: &'this Document<'_>, level: usize) -> Vec<Thread<'this>> {
    Document::threads(this, level)
}

implements!(EditError: Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error);

const _: fn(usize) -> EditError = EditError::Overlap;
const _: fn(Span) -> EditError = EditError::OutOfRange;

implements!(Edits: Clone + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn edits_new() -> Edits {
    Edits::new()
}

fn edits_is_empty(this: &Edits) -> bool {
    Edits::is_empty(this)
}

fn edits_replace(this: &mut Edits, span: Span, text: impl Into<String>) {
    Edits::replace(this, span, text);
}

fn edits_insert(this: &mut Edits, at: usize, text: impl Into<String>) {
    Edits::insert(this, at, text);
}

fn edits_delete(this: &mut Edits, span: Span) {
    Edits::delete(this, span);
}

fn edits_apply(this: Edits, text: &str) -> Result<String, EditError> {
    Edits::apply(this, text)
}

fn call_decode_entities(text: &str) -> Cow<'_, str> {
    rwb_wikitext::decode_entities(text)
}

fn call_escape(text: &str) -> String {
    rwb_wikitext::escape(text)
}

implements!(Heading<'static>: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn heading_label(this: Heading<'_>) -> Option<String> {
    Heading::label(this)
}

fn heading_span<'a>(this: Heading<'a>) -> Span {
    Heading::span(this)
}

fn heading_level<'a>(this: Heading<'a>) -> usize {
    Heading::level(this)
}

fn heading_text<'a>(this: Heading<'a>) -> &'a str {
    Heading::text(this)
}

implements!(Language: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn language_new(code: &str) -> Option<Language> {
    Language::new(code)
}

fn language_english() -> Language {
    Language::english()
}

fn language_codes() -> impl Iterator<Item = &'static str> {
    Language::codes()
}

fn language_code(this: Language) -> &'static str {
    Language::code(this)
}

fn language_namespace_name(this: Language, namespace: Namespace) -> Option<&'static str> {
    Language::namespace_name(this, namespace)
}

implements!(Link<'static>: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn link_span(this: Link<'_>) -> Span {
    Link::span(this)
}

fn link_target_span(this: Link<'_>) -> Span {
    Link::target_span(this)
}

fn link_label_span(this: Link<'_>) -> Option<Span> {
    Link::label_span(this)
}

fn link_target(this: Link<'_>) -> Option<LinkTarget> {
    Link::target(this)
}

fn link_page_from(this: Link<'_>, page: &Title) -> Option<Title> {
    Link::page_from(this, page)
}

fn link_is_category(this: Link<'_>) -> bool {
    Link::is_category(this)
}

fn link_is_file(this: Link<'_>) -> bool {
    Link::is_file(this)
}

implements!(LinkTarget: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

const _: fn(Title) -> LinkTarget = LinkTarget::Page;
const _: fn(Title) -> LinkTarget = LinkTarget::Category;
const _: fn(Title) -> LinkTarget = LinkTarget::File;
const _: fn(String) -> LinkTarget = LinkTarget::Language;
const _: fn(String) -> LinkTarget = LinkTarget::Interwiki;

implements!(Namespace: Clone + Copy + Debug + Display + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

const _: Namespace = Namespace::MEDIA;
const _: Namespace = Namespace::SPECIAL;
const _: Namespace = Namespace::MAIN;
const _: Namespace = Namespace::USER;
const _: Namespace = Namespace::USER_TALK;
const _: Namespace = Namespace::PROJECT;
const _: Namespace = Namespace::FILE;
const _: Namespace = Namespace::MEDIAWIKI;
const _: Namespace = Namespace::TEMPLATE;
const _: Namespace = Namespace::CATEGORY;
const fn namespace_new(id: i32) -> Namespace {
    Namespace::new(id)
}

const fn namespace_id(this: Namespace) -> i32 {
    Namespace::id(this)
}

const fn namespace_is_talk(this: Namespace) -> bool {
    Namespace::is_talk(this)
}

fn namespace_talk(this: Namespace) -> Option<Namespace> {
    Namespace::talk(this)
}

implements!(NamespaceInfo: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn namespace_info_new(id: Namespace, name: &str) -> NamespaceInfo {
    NamespaceInfo::new(id, name)
}

fn namespace_info_with_canonical_name(this: NamespaceInfo, name: &str) -> NamespaceInfo {
    NamespaceInfo::with_canonical_name(this, name)
}

fn namespace_info_canonical_name(this: &NamespaceInfo) -> &str {
    NamespaceInfo::canonical_name(this)
}

fn namespace_info_case_sensitive(this: NamespaceInfo, case_sensitive: bool) -> NamespaceInfo {
    NamespaceInfo::case_sensitive(this, case_sensitive)
}

fn namespace_info_with_subpages(this: NamespaceInfo, has_subpages: bool) -> NamespaceInfo {
    NamespaceInfo::with_subpages(this, has_subpages)
}

fn namespace_info_id(this: &NamespaceInfo) -> Namespace {
    NamespaceInfo::id(this)
}

fn namespace_info_name(this: &NamespaceInfo) -> &str {
    NamespaceInfo::name(this)
}

implements!(Passage: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn passage_text(this: &Passage) -> &str {
    Passage::text(this)
}

fn passage_replace(this: &Passage, text: &str, dialect: &Dialect, edits: &mut Edits) {
    Passage::replace(this, text, dialect, edits);
}

implements!(Kind: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

const _: Kind = Kind::Comment;
const _: Kind = Kind::ExtensionTag;
const _: Kind = Kind::IncludeOnly;
const _: Kind = Kind::IncludeMark;
const _: Kind = Kind::Template;
const _: Kind = Kind::Argument;
const _: Kind = Kind::Heading;
const _: Kind = Kind::Link;
const _: Kind = Kind::Conversion;

implements!(Signature: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn signature_span(this: &Signature) -> Span {
    Signature::span(this)
}

fn signature_local(this: &Signature) -> NaiveDateTime {
    Signature::local(this)
}

fn signature_instant(this: &Signature) -> DateTime<Utc> {
    Signature::instant(this)
}

implements!(SignatureReader: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn signature_reader_new(language: Language) -> SignatureReader {
    SignatureReader::new(language)
}

fn signature_reader_find<'a>(
    this: &'a SignatureReader,
    text: &'a str,
) -> impl Iterator<Item = Signature> + 'a {
    SignatureReader::find(this, text)
}

implements!(Tag<'static>: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn tag_span<'a>(this: Tag<'a>) -> Span {
    Tag::span(this)
}

fn tag_is<'a>(this: Tag<'a>, name: &str) -> bool {
    Tag::is(this, name)
}

fn tag_content_span<'a>(this: Tag<'a>) -> Span {
    Tag::content_span(this)
}

fn tag_scan_content<'a>(this: Tag<'a>) -> Document<'a> {
    Tag::scan_content(this)
}

implements!(Parameter<'static>: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn parameter_span<'a>(this: &Parameter<'a>) -> Span {
    Parameter::span(this)
}

fn parameter_is_named<'a>(this: &Parameter<'a>) -> bool {
    Parameter::is_named(this)
}

fn parameter_name<'a>(this: &Parameter<'a>) -> Cow<'a, str> {
    Parameter::name(this)
}

fn parameter_value_span<'a>(this: &Parameter<'a>) -> Span {
    Parameter::value_span(this)
}

fn parameter_value<'a>(this: &Parameter<'a>) -> Cow<'a, str> {
    Parameter::value(this)
}

implements!(Template<'static>: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn template_span<'a>(this: Template<'a>) -> Span {
    Template::span(this)
}

fn template_title<'a>(this: Template<'a>) -> Option<Title> {
    Template::title(this)
}

fn template_name_span<'a>(this: Template<'a>) -> Span {
    Template::name_span(this)
}

fn template_is_nested<'a>(this: Template<'a>) -> bool {
    Template::is_nested(this)
}

fn template_parameters<'a>(this: Template<'a>) -> impl Iterator<Item = Parameter<'a>> {
    Template::parameters(this)
}

fn template_parameter<'a>(this: Template<'a>, name: &str) -> Option<Parameter<'a>> {
    Template::parameter(this, name)
}

implements!(Thread<'static>: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn thread_heading<'a>(this: &Thread<'a>) -> Heading<'a> {
    Thread::heading(this)
}

fn thread_span<'a>(this: &Thread<'a>) -> Span {
    Thread::span(this)
}

fn thread_text<'a>(this: &Thread<'a>) -> &'a str {
    Thread::text(this)
}

implements!(Title: Clone + Debug + Display + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe);

fn title_namespace(this: &Title) -> Namespace {
    Title::namespace(this)
}

fn title_text(this: &Title) -> &str {
    Title::text(this)
}

fn title_is_subpage_of(this: &Title, parent: &Title) -> bool {
    Title::is_subpage_of(this, parent)
}

fn title_link(this: &Title) -> String {
    Title::link(this)
}

implements!(TitleError: Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error);

const _: TitleError = TitleError::Empty;
const _: fn(String) -> TitleError = TitleError::Illegal;
const _: TitleError = TitleError::TooLong;
const _: fn(String) -> TitleError = TitleError::Interwiki;
const _: fn(Namespace) -> TitleError = TitleError::NoSuchNamespace;
