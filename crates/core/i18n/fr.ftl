# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot : annulation d’une exécution précédente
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
archivebot-index = Bot : mise à jour de l’index des archives de { $page }
archivebot-links = Bot : mise à jour des liens vers des sujets archivés de { $page }
index-thread = Sujet
index-archive = Archive
index-first = Première signature
index-last = Dernière signature
index-signatures = Signatures

basic = Bot : modification de test
add-text = Bot : ajout de { $text }
replace = Bot : remplacement { $pairs }
cbs = Bot : modification par script
filters = Bot : filtres : { $rules }
clean-sandbox = Bot : nettoyage du bac à sable
cosmetic-changes = Bot : changements cosmétiques
with-cosmetic-changes = { $summary } ; changements cosmétiques
list-pages = Bot : enregistrement d’une liste de pages
reports = Bot : mise à jour des rapports
category-add = Bot : ajout de { $category }
category-remove = Bot : retrait de { $category }
category-move = Bot : déplacement de { $old } vers { $new }
category-emptied = Bot : la catégorie a été vidée
category-clean = Bot : retrait de { $category }, la page étant dans l’une de ses sous-catégories
category-listify = Bot : liste des membres de { $category } ({ $count })
category-history = Historique de { $category }
talk = discussion

category-redirect-soften = Bot : redirection douce vers { $category }
category-redirect-double = Bot : redirection directe vers { $category }
category-redirect-log = Bot : rapport sur les catégories redirigées
protection-notices = Bot : mise à jour des bandeaux de protection
page-language = Bot : langue de la page changée en { $code }
description-language = Bot : indication de la langue de la description
file-tag = Bot : signalement d’un problème sur ce fichier
file-notice = Bot : message au sujet de { $files }
file-report = Bot : signalement de fichiers
