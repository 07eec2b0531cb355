# Edit summaries. A file of this name in the settings folder's i18n/ overrides any of them.

take-back = Bot: taking back my own edit, since the change that it belongs to could not be finished

archivebot-archive = Bot: archiving { $count } { $count ->
        [one] thread
       *[other] threads
    } from { $page }
archivebot-page = Bot: archiving { $count } { $count ->
        [one] thread
       *[other] threads
    } to { $archives }
archivebot-withdraw = Bot: removing copies of threads that are still on { $page }
