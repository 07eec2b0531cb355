# Model-written translation of en.ftl; no native speaker has checked it.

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
