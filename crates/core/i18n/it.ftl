# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot: annullo un’esecuzione precedente
take-back = Bot: annullo la mia modifica perché l’operazione di cui fa parte non è stata completata

archivebot-archive = Bot: archivio { $count } { $count ->
        [one] discussione
       *[other] discussioni
    } da { $page }
archivebot-page = Bot: archivio { $count } { $count ->
        [one] discussione
       *[other] discussioni
    } in { $archives }
archivebot-withdraw = Bot: rimuovo le copie di discussioni ancora presenti in { $page }
archivebot-index = Bot: aggiorno l’indice degli archivi di { $page }
archivebot-links = Bot: aggiorno i collegamenti a discussioni archiviate da { $page }
index-thread = Discussione
index-archive = Archivio
index-first = Prima firma
index-last = Ultima firma
index-signatures = Firme

basic = Bot: modifica di prova
add-text = Bot: aggiungo { $text }
replace = Bot: sostituisco { $pairs }
cbs = Bot: modifica tramite script
filters = Bot: filtri: { $rules }
clean-sandbox = Bot: ripulisco la pagina delle prove
cosmetic-changes = Bot: modifiche estetiche
with-cosmetic-changes = { $summary }; modifiche estetiche
list-pages = Bot: salvo un elenco di pagine
reports = Bot: aggiorno i rapporti
category-add = Bot: aggiungo { $category }
category-remove = Bot: rimuovo { $category }
category-move = Bot: sposto da { $old } a { $new }
category-emptied = Bot: la categoria è stata svuotata
category-clean = Bot: rimuovo { $category } perché la pagina è in una sua sottocategoria
category-listify = Bot: elenco le pagine di { $category } ({ $count })
category-history = Cronologia di { $category }
talk = discussione

category-redirect-soften = Bot: soft redirect a { $category }
category-redirect-double = Bot: punto il redirect direttamente a { $category }
category-redirect-log = Bot: rapporto sulle categorie reindirizzate
protection-notices = Bot: adeguo gli avvisi di protezione
page-language = Bot: imposto la lingua della pagina a { $code }
description-language = Bot: indico la lingua della descrizione
file-tag = Bot: segnalo un problema di questo file
file-notice = Bot: avviso su { $files }
file-report = Bot: segnalo dei file
