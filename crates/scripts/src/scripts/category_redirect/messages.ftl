# All languages but English are model-written, and no native speaker has checked them.

## en
category-redirect-soften = Bot: making this a soft redirect to { $category }
category-redirect-double = Bot: pointing the redirect straight at { $category }
category-redirect-log = Bot: reporting on redirected categories

## de
category-redirect-soften = Bot: weiche Weiterleitung auf { $category }
category-redirect-double = Bot: Weiterleitung direkt auf { $category }
category-redirect-log = Bot: Bericht über weitergeleitete Kategorien

## es
category-redirect-soften = Bot: redirección suave a { $category }
category-redirect-double = Bot: redirijo directamente a { $category }
category-redirect-log = Bot: informe sobre categorías redirigidas

## fr
category-redirect-soften = Bot : redirection douce vers { $category }
category-redirect-double = Bot : redirection directe vers { $category }
category-redirect-log = Bot : rapport sur les catégories redirigées

## it
category-redirect-soften = Bot: soft redirect a { $category }
category-redirect-double = Bot: punto il redirect direttamente a { $category }
category-redirect-log = Bot: rapporto sulle categorie reindirizzate

## ja
category-redirect-soften = Bot: { $category } へのソフトリダイレクトに変更
category-redirect-double = Bot: リダイレクト先を { $category } に変更
category-redirect-log = Bot: リダイレクトされたカテゴリの報告

## nl
category-redirect-soften = Bot: zachte doorverwijzing naar { $category }
category-redirect-double = Bot: rechtstreeks doorverwezen naar { $category }
category-redirect-log = Bot: verslag over doorverwezen categorieën

## pl
category-redirect-soften = Bot: miękkie przekierowanie do { $category }
category-redirect-double = Bot: przekierowuję wprost do { $category }
category-redirect-log = Bot: raport o przekierowanych kategoriach

## pt
category-redirect-soften = Robô: redirecionamento suave para { $category }
category-redirect-double = Robô: redirecionando diretamente para { $category }
category-redirect-log = Robô: relatório de categorias redirecionadas

## ru
category-redirect-soften = Бот: мягкое перенаправление на { $category }
category-redirect-double = Бот: перенаправление сразу на { $category }
category-redirect-log = Бот: отчёт о перенаправленных категориях

## zh
category-redirect-soften = 机器人：改为指向{ $category }的软重定向
category-redirect-double = 机器人：直接重定向至{ $category }
category-redirect-log = 机器人：重定向分类报告
