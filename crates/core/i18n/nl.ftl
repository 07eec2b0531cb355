# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot: eerdere uitvoering ongedaan gemaakt
take-back = Bot: eigen bewerking teruggedraaid, omdat de bijbehorende wijziging niet kon worden voltooid

archivebot-archive = Bot: { $count } { $count ->
        [one] onderwerp
       *[other] onderwerpen
    } van { $page } gearchiveerd
archivebot-page = Bot: { $count } { $count ->
        [one] onderwerp
       *[other] onderwerpen
    } gearchiveerd naar { $archives }
archivebot-withdraw = Bot: kopieën verwijderd van onderwerpen die nog op { $page } staan
archivebot-index = Bot: archiefindex van { $page } bijgewerkt
archivebot-links = Bot: links naar gearchiveerde onderwerpen van { $page } bijgewerkt
index-thread = Onderwerp
index-archive = Archief
index-first = Eerste bijdrage
index-last = Laatste bijdrage
index-signatures = Ondertekeningen

basic = Bot: testbewerking
add-text = Bot: { $text } toegevoegd
replace = Bot: vervanging { $pairs }
cbs = Bot: bewerking met een script
filters = Bot: filters: { $rules }
clean-sandbox = Bot: zandbak opgeruimd
cosmetic-changes = Bot: cosmetische wijzigingen
with-cosmetic-changes = { $summary }; cosmetische wijzigingen
list-pages = Bot: paginalijst opgeslagen
reports = Bot: rapporten bijgewerkt
category-add = Bot: { $category } toegevoegd
category-remove = Bot: { $category } verwijderd
category-move = Bot: verplaatst van { $old } naar { $new }
category-emptied = Bot: de categorie is leeggemaakt
category-clean = Bot: { $category } verwijderd, omdat de pagina in een ondercategorie staat
category-listify = Bot: lijst van de leden van { $category } ({ $count })
category-history = Geschiedenis van { $category }
talk = overleg

category-redirect-soften = Bot: zachte doorverwijzing naar { $category }
category-redirect-double = Bot: rechtstreeks doorverwezen naar { $category }
category-redirect-log = Bot: verslag over doorverwezen categorieën
protection-notices = Bot: beveiligingsmeldingen bijgewerkt
page-language = Bot: paginataal ingesteld op { $code }
description-language = Bot: taal van de beschrijving aangegeven
file-tag = Bot: probleem met dit bestand gemarkeerd
file-notice = Bot: bericht over { $files }
file-report = Bot: bestanden gemeld
