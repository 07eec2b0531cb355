# Model-written translation of en.ftl; no native speaker has checked it.

take-back = Bot : annulation de ma propre modification, le changement dont elle fait partie n’ayant pas abouti

archivebot-archive = Bot : archivage de { $count } { $count ->
        [one] discussion
       *[other] discussions
    } depuis { $page }
archivebot-page = Bot : archivage de { $count } { $count ->
        [one] discussion
       *[other] discussions
    } vers { $archives }
archivebot-withdraw = Bot : retrait des copies de discussions encore présentes sur { $page }
