# Model-written translation of en.ftl; no native speaker has checked it.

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
