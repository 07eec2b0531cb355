# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot: wycofuję wcześniejsze uruchomienie
take-back = Bot: wycofuję własną edycję, bo nie udało się dokończyć zmiany, której była częścią

archivebot-archive = Bot: archiwizuję { $count } { $count ->
        [one] wątek
        [few] wątki
       *[other] wątków
    } ze strony { $page }
archivebot-page = Bot: archiwizuję { $count } { $count ->
        [one] wątek
        [few] wątki
       *[other] wątków
    } do { $archives }
archivebot-withdraw = Bot: usuwam kopie wątków, które nadal są na stronie { $page }
archivebot-index = Bot: aktualizuję spis archiwów strony { $page }
archivebot-links = Bot: aktualizuję linki do zarchiwizowanych wątków ze strony { $page }
index-thread = Wątek
index-archive = Archiwum
index-first = Pierwszy podpis
index-last = Ostatni podpis
index-signatures = Podpisy

basic = Bot: edycja testowa
add-text = Bot: dodaję { $text }
replace = Bot: zamieniam { $pairs }
cbs = Bot: edycja skryptem
filters = Bot: filtry: { $rules }
clean-sandbox = Bot: czyszczę brudnopis
cosmetic-changes = Bot: zmiany kosmetyczne
with-cosmetic-changes = { $summary }; zmiany kosmetyczne
list-pages = Bot: zapisuję listę stron
reports = Bot: aktualizacja raportów
category-add = Bot: dodaję { $category }
category-remove = Bot: usuwam { $category }
category-move = Bot: przenoszę z { $old } do { $new }
category-emptied = Bot: kategoria została opróżniona
category-clean = Bot: usuwam { $category }, bo strona jest w jej podkategorii
category-listify = Bot: wypisuję strony z { $category } ({ $count })
category-history = Historia strony { $category }
talk = dyskusja

category-redirect-soften = Bot: miękkie przekierowanie do { $category }
category-redirect-double = Bot: przekierowuję wprost do { $category }
category-redirect-log = Bot: raport o przekierowanych kategoriach
protection-notices = Bot: dostosowuję informacje o zabezpieczeniu
page-language = Bot: ustawiam język strony na { $code }
description-language = Bot: oznaczam język opisu
file-tag = Bot: oznaczam problem z tym plikiem
file-notice = Bot: wiadomość o { $files }
file-report = Bot: zgłaszam pliki
