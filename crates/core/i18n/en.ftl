# Edit summaries. A file of this name in the settings folder's i18n/ overrides any of them.

undo = Bot: undoing an earlier run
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
archivebot-index = Bot: updating the index of the archives of { $page }
archivebot-links = Bot: updating links to threads archived from { $page }
index-thread = Thread
index-archive = Archive
index-first = First signed
index-last = Last signed
index-signatures = Signatures

basic = Bot: test edit
add-text = Bot: adding { $text }
replace = Bot: replacing { $pairs }
cbs = Bot: scripted edit
filters = Bot: filters: { $rules }
clean-sandbox = Bot: cleaning the sandbox
cosmetic-changes = Bot: cosmetic changes
with-cosmetic-changes = { $summary }; cosmetic changes
list-pages = Bot: saving a list of pages
reports = Bot: updating reports
category-add = Bot: adding { $category }
category-remove = Bot: removing { $category }
category-move = Bot: moving from { $old } to { $new }
category-emptied = Bot: the category was emptied
category-clean = Bot: removing { $category }, since the page is in one of its subcategories
category-listify = Bot: listing the members of { $category } ({ $count })
category-history = History of { $category }
talk = talk

category-redirect-soften = Bot: making this a soft redirect to { $category }
category-redirect-double = Bot: pointing the redirect straight at { $category }
category-redirect-log = Bot: reporting on redirected categories
protection-notices = Bot: matching the protection notices to the protection
page-language = Bot: setting the page's language to { $code }
description-language = Bot: marking the language of the description
file-tag = Bot: tagging a problem with this file
file-notice = Bot: a note about { $files }
file-report = Bot: reporting files
