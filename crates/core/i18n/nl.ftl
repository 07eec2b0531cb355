# Model-written translation of en.ftl; no native speaker has checked it.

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
