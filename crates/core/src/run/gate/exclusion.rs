//! `{{bots}}` and `{{nobots}}`, by which a page turns bots away.

use rwb_wikitext::{Document, Namespace, Template, Title};

use crate::change::BotGuard;
use crate::error::Result;
use crate::site::{Page, Site};

/// How much of the template is quoted in the reason.
const QUOTED_CHARACTERS: usize = 100;

/// One wiki's names for the two templates, with their redirects.
pub(super) struct Exclusion {
    bots: Vec<Title>,
    nobots: Vec<Title>,
}

/// The names by which a page can speak of this bot.
#[derive(Clone, Copy)]
pub(super) struct BotNames<'a> {
    pub user: Option<&'a str>,
    pub script: &'a str,
}

/// Which of the two templates a call is.
#[derive(PartialEq, Eq)]
enum Which {
    Bots,
    Nobots,
}

impl Exclusion {
    pub async fn load(site: &Site) -> Result<Self> {
        let names = [
            site.title_in(Namespace::TEMPLATE, "Bots")?,
            site.title_in(Namespace::TEMPLATE, "Nobots")?,
        ];
        let mut groups = site.aliases(&names).await?.into_iter();
        Ok(Self {
            bots: groups.next().unwrap_or_default(),
            nobots: groups.next().unwrap_or_default(),
        })
    }

    /// Why `page` must be left alone.
    pub fn reason(&self, page: &Page, guard: &BotGuard<'_>, bot: BotNames<'_>) -> Option<String> {
        let documents = page.site().scan(guard.text).with_rendered_tags();
        for template in documents.iter().flat_map(Document::templates) {
            let denies = match self.which(template) {
                Some(Which::Bots) => bot.is_denied_by_bots(template, guard.notice),
                Some(Which::Nobots) => bot.is_denied_by_nobots(template),
                None => false,
            };
            if denies {
                let written: String = guard.text[template.span()]
                    .chars()
                    .take(QUOTED_CHARACTERS)
                    .collect();
                return Some(format!(
                    "it turns this bot away with {}",
                    written.replace('\n', " ")
                ));
            }
        }
        if page.data.includes_nobots && !self.calls_nobots(page) {
            return Some("one of its templates turns bots away with {{nobots}}".to_owned());
        }
        None
    }

    /// Where one template redirects to the other, the name that was typed says which was meant.
    fn which(&self, template: Template<'_>) -> Option<Which> {
        let title = template
            .title()
            .filter(|title| title.namespace() == Namespace::TEMPLATE)?;
        match title.text().replace(' ', "").to_lowercase().as_str() {
            "bots" => Some(Which::Bots),
            "nobots" => Some(Which::Nobots),
            _ if self.bots.contains(&title) => Some(Which::Bots),
            _ if self.nobots.contains(&title) => Some(Which::Nobots),
            _ => None,
        }
    }

    /// Whether the page's own text is why the wiki lists `{{nobots}}` among its templates.
    fn calls_nobots(&self, page: &Page) -> bool {
        let documents = page.site().scan(page.text()).with_rendered_tags();
        let mut templates = documents.iter().flat_map(Document::templates);
        templates.any(|template| {
            self.which(template) == Some(Which::Nobots)
                || template
                    .title()
                    .is_some_and(|title| self.nobots.contains(&title))
        })
    }
}

impl BotNames<'_> {
    fn is_denied_by_nobots(self, template: Template<'_>) -> bool {
        let mut has_list = false;
        for parameter in template
            .parameters()
            .filter(|parameter| !parameter.value().is_empty())
        {
            has_list = true;
            if parameter.is_named()
                || names(&parameter.value(), |name| {
                    self.is_user(name) || self.is_script(name)
                })
            {
                return true;
            }
        }
        !has_list
    }

    fn is_denied_by_bots(self, template: Template<'_>, notice: Option<&str>) -> bool {
        let mut parameters = template
            .parameters()
            .filter(|parameter| !parameter.value().is_empty());
        parameters.any(|parameter| {
            let list = parameter.value();
            match parameter.name().to_lowercase().as_str() {
                "allow" => !names(&list, |name| self.is_user(name)),
                "deny" => names(&list, |name| self.is_user(name)),
                "allowscript" => !names(&list, |name| self.is_script(name)),
                "denyscript" => names(&list, |name| self.is_script(name)),
                "optout" => notice.is_some_and(|kinds| {
                    names(&list, |name| {
                        kinds.split(',').any(|kind| name.eq_ignore_ascii_case(kind))
                    })
                }),
                _ => false,
            }
        })
    }

    fn is_user(self, name: &str) -> bool {
        self.user
            .is_some_and(|user| plain_user_name(user) == plain_user_name(name))
    }

    fn is_script(self, name: &str) -> bool {
        name.trim_end_matches(".py")
            .eq_ignore_ascii_case(self.script)
    }
}

/// A user's name without `User:`, in one spelling.
fn plain_user_name(name: &str) -> String {
    let name = name.rsplit(':').next().unwrap_or_default();
    name.trim().replace('_', " ").to_lowercase()
}

/// Whether a list with commas takes us in, by name or as `all`.
fn names(list: &str, is_ours: impl Fn(&str) -> bool) -> bool {
    list.split(',')
        .map(str::trim)
        .any(|name| name.eq_ignore_ascii_case("all") || is_ours(name))
}

#[cfg(test)]
mod tests {
    use rwb_wikitext::Dialect;

    use super::*;
    use crate::clock::Clock;

    async fn denies(text: &str, notice: Option<&str>) -> bool {
        let pages = [
            ("Pear", text),
            ("Template:Hands off", "#REDIRECT [[Template:Nobots]]"),
            ("Template:Robots", "#REDIRECT [[Template:Bots]]"),
        ];
        let site = Site::with_pages(Dialect::default(), Clock::default(), pages).unwrap();
        let page = site.page(&site.title("Pear").unwrap()).await.unwrap();
        let bot = BotNames {
            user: Some("Tidy Bot"),
            script: "add_text",
        };
        let exclusion = Exclusion::load(&site).await.unwrap();
        exclusion
            .reason(&page, &BotGuard { text, notice }, bot)
            .is_some()
    }

    #[tokio::test]
    async fn every_denying_form_denies() {
        for text in [
            "{{nobots}}",
            "{{ template:Nobots | }}",
            "{{hands off}}",
            "{{nobots|Oar, add_text}}",
            "{{nobots|deny=Oar}}",
            "{{bots|allow=none}}",
            "{{Robots|deny=All}}",
            "{{bots|optout=afd|deny=Oar, User:tidy_Bot}}",
            "{{bots|allow=Oar}}",
            "{{bots|allowscript=archivebot}}",
            "{{bots}} {{box|{{bots|denyscript=add_text.py}}}}",
            "<ref>{{nobots}}</ref>",
        ] {
            assert!(denies(text, None).await, "{text}");
        }
    }

    #[tokio::test]
    async fn other_forms_allow() {
        for text in [
            "{{bots}}",
            "{{bots|allow=all|deny=none}}",
            "{{bots|allow=}}",
            "{{bots|allow=Oar,Tidy Bot <!-- ours -->}}",
            "{{bots|deny=Tidy Bot 2,AWB}}",
            "{{nobots|Oar}}",
            "{{bots|optout=all}}",
            "<!-- {{nobots}} --> <nowiki>{{nobots}}</nowiki> {{tl|nobots}} {{:Nobots}}",
        ] {
            assert!(!denies(text, None).await, "{text}");
        }
    }

    #[tokio::test]
    async fn optout_turns_away_messages_of_its_kinds() {
        assert!(denies("{{bots|optout=afd, nolicense}}", Some("nolicense")).await);
        assert!(denies("{{bots|optout=all}}", Some("nolicense")).await);
        assert!(!denies("{{bots|optout=afd}}", Some("nolicense")).await);
    }
}
