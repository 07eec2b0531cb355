# Model-written translation of en.ftl; no native speaker has checked it.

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
