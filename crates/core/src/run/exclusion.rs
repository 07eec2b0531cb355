//! `{{bots}}` and `{{nobots}}`, by which a page turns bots away.

use rwb_wikitext::{Document, Namespace, Template, Title};

use crate::{Account, Page, Result, Site};

pub(super) struct Exclusion {
    /// The templates and their redirects.
    bots: Vec<Title>,
    nobots: Vec<Title>,
    user: Option<String>,
    script: String,
}

impl Exclusion {
    pub async fn load(site: &Site, script: &str) -> Result<Self> {
        let names = [
            site.title_in(Namespace::TEMPLATE, "Bots")?,
            site.title_in(Namespace::TEMPLATE, "Nobots")?,
        ];
        let mut groups = site.aliases(&names).await?.into_iter();
        let (bots, nobots) = (
            groups.next().unwrap_or_default(),
            groups.next().unwrap_or_default(),
        );
        Ok(Self {
            bots,
            nobots,
            user: site.account().map(Account::name).map(str::to_owned),
            script: script.to_owned(),
        })
    }

    /// Why `page` must be left alone. `notice` is the kind of message that the edit leaves, if it is one.
    pub fn reason(&self, site: &Site, page: &Page, notice: Option<&str>) -> Option<String> {
        let documents = site.scan(page.text()).with_rendered_tags();
        let mut names_nobots = false;
        for template in documents.iter().flat_map(Document::templates) {
            let Some(title) = template
                .title()
                .filter(|title| title.namespace() == Namespace::TEMPLATE)
            else {
                continue;
            };
            // Where one template redirects to the other, the name that was typed says which was meant.
            let typed = title.text().replace(' ', "").to_lowercase();
            let is_bots = typed == "bots" || self.bots.contains(&title);
            let is_nobots = typed == "nobots" || (!is_bots && self.nobots.contains(&title));
            names_nobots |= is_nobots || self.nobots.contains(&title);
            if (is_nobots && self.nobots_denies(template))
                || (is_bots && self.bots_denies(template, notice))
            {
                let written: String = page.text()[template.span()].chars().take(100).collect();
                return Some(format!(
                    "it turns this bot away with {}",
                    written.replace('\n', " ")
                ));
            }
        }
        (page.data.includes_nobots && !names_nobots)
            .then(|| "one of its templates turns bots away with {{nobots}}".to_owned())
    }

    fn nobots_denies(&self, template: Template<'_>) -> bool {
        let mut parameters = template
            .parameters()
            .filter(|parameter| !parameter.value().is_empty())
            .peekable();
        let is_ours = |name: &str| self.is_user(name) || self.is_script(name);
        parameters.peek().is_none()
            || parameters
                .any(|parameter| parameter.is_named() || names(&parameter.value(), is_ours))
    }

    fn bots_denies(&self, template: Template<'_>, notice: Option<&str>) -> bool {
        template
            .parameters()
            .filter(|parameter| !parameter.value().is_empty())
            .any(|parameter| {
                let list = parameter.value();
                match parameter.name().to_lowercase().as_str() {
                    "allow" => !names(&list, |name| self.is_user(name)),
                    "deny" => names(&list, |name| self.is_user(name)),
                    "allowscript" => !names(&list, |name| self.is_script(name)),
                    "denyscript" => names(&list, |name| self.is_script(name)),
                    "optout" => notice.is_some_and(|kind| {
                        names(&list, |name| {
                            kind.split(',').any(|kind| name.eq_ignore_ascii_case(kind))
                        })
                    }),
                    _ => false,
                }
            })
    }

    fn is_user(&self, name: &str) -> bool {
        let plain = |name: &str| {
            name.rsplit(':')
                .next()
                .unwrap_or_default()
                .trim()
                .replace('_', " ")
                .to_lowercase()
        };
        self.user
            .as_ref()
            .is_some_and(|user| plain(user) == plain(name))
    }

    fn is_script(&self, name: &str) -> bool {
        name.trim_end_matches(".py")
            .eq_ignore_ascii_case(&self.script)
    }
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
    use crate::Clock;

    async fn denies(text: &str, notice: Option<&str>) -> bool {
        let pages = [
            ("Pear", text),
            ("Template:Hands off", "#REDIRECT [[Template:Nobots]]"),
            ("Template:Robots", "#REDIRECT [[Template:Bots]]"),
        ];
        let site = Site::with_pages(Dialect::default(), Clock::default(), pages).unwrap();
        let exclusion = Exclusion {
            user: Some("Tidy Bot".into()),
            ..Exclusion::load(&site, "add_text").await.unwrap()
        };
        exclusion
            .reason(
                &site,
                &site.page(&site.title("Pear").unwrap()).await.unwrap(),
                notice,
            )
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
