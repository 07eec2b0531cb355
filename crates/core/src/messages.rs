//! Edit summaries and other words for the wiki, in the wiki's language.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use crate::error::{Error, Result};
use crate::files::{line_number, read_source_file};

/// The summaries of the writes that rwb makes by itself.
pub(crate) const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// What begins the line that names a language. To Fluent it is a comment.
const LANGUAGE_MARK: &str = "## ";

type Bundle = FluentBundle<FluentResource>;

/// A script's messages in all its languages, for [`Site::translate`](crate::Site::translate).
///
/// They are written in [Fluent](https://projectfluent.org), and a line such as `## de` begins
/// each language. English serves where the wiki's language and its fallbacks lack a message. The
/// operator's file `i18n/CODE.ftl`, in the settings folder, comes before any of them.
///
/// ```
/// use rwb_core::{MemoryWiki, Messages};
///
/// const MESSAGES: Messages = Messages::new(
///     "## en\n\
///      tag = Bot: adding { $tag }\n\
///      ### de\n\
///      tag = Bot: { $tag } ergänzt\n",
/// );
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> rwb_core::Result<()> {
/// let site = MemoryWiki::builder().language("de").build()?.site();
/// let summary = site.translate(MESSAGES, "tag", &[("tag", "{{Stub}}".into())]);
/// assert_eq!(summary, "Bot: {{Stub}} ergänzt");
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Messages {
    source: &'static str,
}

/// A text or a count to put into a message. A count chooses among the plural forms.
#[derive(Clone, Debug)]
pub struct Argument(FluentValue<'static>);

/// Finds messages in one wiki's languages.
pub(crate) struct Translator {
    /// The most wanted first.
    languages: Vec<WantedLanguage>,
    /// The parsed messages of each [`Messages`], by the address of its source.
    parsed: Mutex<HashMap<usize, Arc<[Bundle]>>>,
}

/// One of the wiki's languages.
struct WantedLanguage {
    code: String,
    /// The text of the operator's own file for it.
    own_source: Option<String>,
}

impl Messages {
    /// Takes the messages from `source`, which is usually an `include_str!`.
    pub const fn new(source: &'static str) -> Self {
        Self { source }
    }

    /// The Fluent source of one language, which is empty if there is none.
    fn source_in(self, code: &str) -> String {
        let mut source = String::new();
        let mut is_wanted = false;
        for line in self.source.lines() {
            if let Some(language) = line.strip_prefix(LANGUAGE_MARK) {
                is_wanted = language.trim() == code;
            } else if is_wanted {
                source.push_str(line);
                source.push('\n');
            }
        }
        source
    }
}

impl From<usize> for Argument {
    fn from(count: usize) -> Self {
        Self(count.into())
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Translator {
    /// A translator into `codes`, and then English. `folder` may hold the operator's own files.
    pub fn new(codes: &[String], folder: Option<&Path>) -> Result<Self> {
        let mut wanted = Vec::new();
        for code in codes {
            wanted.push(code.as_str());
            wanted.extend(code.split('-').next());
        }
        wanted.push("en");

        let mut languages: Vec<WantedLanguage> = Vec::new();
        for code in wanted {
            if languages.iter().any(|known| known.code == code) {
                continue;
            }
            let own_source = match folder {
                Some(folder) => read_own_file(&folder.join(format!("{code}.ftl")))?,
                None => None,
            };
            let code = code.to_owned();
            languages.push(WantedLanguage { code, own_source });
        }
        Ok(Self {
            languages,
            parsed: Mutex::default(),
        })
    }

    /// The first translation of `id` that fits the arguments, or else `id` itself.
    pub fn format(&self, messages: Messages, id: &str, arguments: &[(&str, Argument)]) -> String {
        let mut values = FluentArgs::new();
        for (name, Argument(value)) in arguments {
            values.set(*name, value.clone());
        }
        for bundle in self.bundles(messages).iter() {
            let Some(pattern) = bundle.get_message(id).and_then(|message| message.value()) else {
                continue;
            };
            let mut errors = Vec::new();
            let text = bundle.format_pattern(pattern, Some(&values), &mut errors);
            if errors.is_empty() {
                return text.into_owned();
            }
        }
        id.to_owned()
    }

    fn bundles(&self, messages: Messages) -> Arc<[Bundle]> {
        let mut parsed = self.parsed.lock().unwrap_or_else(PoisonError::into_inner);
        let address = messages.source.as_ptr().addr();
        let bundles = parsed.entry(address).or_insert_with(|| {
            let mut bundles = Vec::new();
            for WantedLanguage { code, own_source } in &self.languages {
                if let Some(source) = own_source {
                    bundles.push(parse(code, source.clone()));
                }
                bundles.push(parse(code, messages.source_in(code)));
            }
            bundles.into()
        });
        bundles.clone()
    }
}

/// The text of the operator's file at `path`, if there is one. A mistake in it is an error.
fn read_own_file(path: &Path) -> Result<Option<String>> {
    if !path.is_file() {
        return Ok(None);
    }
    let source = read_source_file(path)?;
    if let Err((_, errors)) = FluentResource::try_new(source.clone())
        && let Some(error) = errors.first()
    {
        let line = line_number(&source, error.pos.start);
        return Err(Error::usage(format!("{}:{line}: {error}", path.display())));
    }
    Ok(Some(source))
}

fn parse(code: &str, source: String) -> Bundle {
    let mut bundle = FluentBundle::new_concurrent(vec![code.parse().unwrap_or_default()]);
    // Direction marks around each value would end up inside links.
    bundle.set_use_isolating(false);
    let resource = FluentResource::try_new(source).unwrap_or_else(|(readable, _)| readable);
    bundle.add_resource_overriding(resource);
    bundle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_file_comes_first_and_fallbacks_fill_its_gaps() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("bar.ftl"), "take-back = Zruck").unwrap();
        let translator =
            Translator::new(&["bar".into(), "de".into()], Some(folder.path())).unwrap();
        assert_eq!(translator.format(MESSAGES, "take-back", &[]), "Zruck");

        let own = Messages::new("## en\nboth = Both\nenglish = English\n## de\nboth = Beide");
        assert_eq!(translator.format(own, "both", &[]), "Beide");
        assert_eq!(translator.format(own, "english", &[]), "English");
        assert_eq!(translator.format(own, "neither", &[]), "neither");
    }

    #[test]
    fn a_mistake_in_a_users_file_names_its_line() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("bar.ftl"), "a = 1\nb = { $").unwrap();
        let error = Translator::new(&["bar".into()], Some(folder.path()))
            .err()
            .unwrap();
        assert!(error.to_string().contains("bar.ftl:2: "), "{error}");
    }
}
