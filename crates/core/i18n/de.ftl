# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot: früheren Lauf rückgängig gemacht
take-back = Bot: eigene Bearbeitung zurückgenommen, da die zugehörige Änderung nicht abgeschlossen werden konnte

archivebot-archive = Bot: { $count } { $count ->
        [one] Abschnitt
       *[other] Abschnitte
    } von { $page } archiviert
archivebot-page = Bot: { $count } { $count ->
        [one] Abschnitt
       *[other] Abschnitte
    } nach { $archives } archiviert
archivebot-withdraw = Bot: Kopien von Abschnitten entfernt, die noch auf { $page } stehen
archivebot-index = Bot: Archivindex von { $page } aktualisiert
archivebot-links = Bot: Links auf archivierte Abschnitte von { $page } angepasst
index-thread = Abschnitt
index-archive = Archiv
index-first = Erster Beitrag
index-last = Letzter Beitrag
index-signatures = Signaturen

basic = Bot: Testbearbeitung
add-text = Bot: { $text } ergänzt
replace = Bot: Ersetzung { $pairs }
cbs = Bot: Bearbeitung per Skript
filters = Bot: Filter: { $rules }
clean-sandbox = Bot: Spielwiese aufgeräumt
cosmetic-changes = Bot: kosmetische Änderungen
with-cosmetic-changes = { $summary }; kosmetische Änderungen
list-pages = Bot: Seitenliste gespeichert
reports = Bot: Berichte aktualisiert
category-add = Bot: { $category } ergänzt
category-remove = Bot: { $category } entfernt
category-move = Bot: von { $old } nach { $new } verschoben
category-emptied = Bot: Die Kategorie wurde geleert
category-clean = Bot: { $category } entfernt, da die Seite in einer Unterkategorie steht
category-listify = Bot: Einträge von { $category } aufgelistet ({ $count })
category-history = Versionsgeschichte von { $category }
talk = Diskussion

category-redirect-soften = Bot: weiche Weiterleitung auf { $category }
category-redirect-double = Bot: Weiterleitung direkt auf { $category }
category-redirect-log = Bot: Bericht über weitergeleitete Kategorien
protection-notices = Bot: Schutzhinweise an den Seitenschutz angepasst
page-language = Bot: Seitensprache auf { $code } gesetzt
description-language = Bot: Sprache der Beschreibung gekennzeichnet
file-tag = Bot: Problem mit dieser Datei markiert
file-notice = Bot: Hinweis zu { $files }
file-report = Bot: Dateien gemeldet
