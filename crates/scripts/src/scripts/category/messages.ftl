# All languages but English are model-written, and no native speaker has checked them.

## en
category-add = Bot: adding { $category }
category-emptied = Bot: the category was emptied
category-clean = Bot: removing { $category }, since the page is in one of its subcategories
category-listify = Bot: listing the members of { $category } ({ $count })
category-history = History of { $category }
talk = talk

## de
category-add = Bot: { $category } ergänzt
category-emptied = Bot: Die Kategorie wurde geleert
category-clean = Bot: { $category } entfernt, da die Seite in einer Unterkategorie steht
category-listify = Bot: Einträge von { $category } aufgelistet ({ $count })
category-history = Versionsgeschichte von { $category }
talk = Diskussion

## es
category-add = Bot: añado { $category }
category-emptied = Bot: la categoría se ha vaciado
category-clean = Bot: retiro { $category } porque la página está en una de sus subcategorías
category-listify = Bot: listo los miembros de { $category } ({ $count })
category-history = Historial de { $category }
talk = discusión

## fr
category-add = Bot : ajout de { $category }
category-emptied = Bot : la catégorie a été vidée
category-clean = Bot : retrait de { $category }, la page étant dans l’une de ses sous-catégories
category-listify = Bot : liste des membres de { $category } ({ $count })
category-history = Historique de { $category }
talk = discussion

## it
category-add = Bot: aggiungo { $category }
category-emptied = Bot: la categoria è stata svuotata
category-clean = Bot: rimuovo { $category } perché la pagina è in una sua sottocategoria
category-listify = Bot: elenco le pagine di { $category } ({ $count })
category-history = Cronologia di { $category }
talk = discussione

## ja
category-add = Bot: { $category } を追加
category-emptied = Bot: カテゴリが空になったため
category-clean = Bot: 下位カテゴリに属しているため { $category } を除去
category-listify = Bot: { $category } のページを一覧化（{ $count }件）
category-history = { $category } の履歴
talk = ノート

## nl
category-add = Bot: { $category } toegevoegd
category-emptied = Bot: de categorie is leeggemaakt
category-clean = Bot: { $category } verwijderd, omdat de pagina in een ondercategorie staat
category-listify = Bot: lijst van de leden van { $category } ({ $count })
category-history = Geschiedenis van { $category }
talk = overleg

## pl
category-add = Bot: dodaję { $category }
category-emptied = Bot: kategoria została opróżniona
category-clean = Bot: usuwam { $category }, bo strona jest w jej podkategorii
category-listify = Bot: wypisuję strony z { $category } ({ $count })
category-history = Historia strony { $category }
talk = dyskusja

## pt
category-add = Robô: adicionando { $category }
category-emptied = Robô: a categoria foi esvaziada
category-clean = Robô: removendo { $category }, pois a página está numa das suas subcategorias
category-listify = Robô: listando os membros de { $category } ({ $count })
category-history = Histórico de { $category }
talk = discussão

## ru
category-add = Бот: добавление { $category }
category-emptied = Бот: категория опустела
category-clean = Бот: удаление { $category }, так как страница есть в её подкатегории
category-listify = Бот: список страниц из { $category } ({ $count })
category-history = История страницы { $category }
talk = обсуждение

## zh
category-add = 机器人：添加{ $category }
category-emptied = 机器人：分类已清空
category-clean = 机器人：页面已在子分类中，移除{ $category }
category-listify = 机器人：列出{ $category }的成员（{ $count }）
category-history = { $category }的历史
talk = 讨论
