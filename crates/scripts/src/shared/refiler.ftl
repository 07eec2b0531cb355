# All languages but English are model-written, and no native speaker has checked them.

## en
category-move = Bot: moving from { $old } to { $new }
category-remove = Bot: removing { $category }

## de
category-move = Bot: von { $old } nach { $new } verschoben
category-remove = Bot: { $category } entfernt

## es
category-move = Bot: traslado de { $old } a { $new }
category-remove = Bot: retiro { $category }

## fr
category-move = Bot : déplacement de { $old } vers { $new }
category-remove = Bot : retrait de { $category }

## it
category-move = Bot: sposto da { $old } a { $new }
category-remove = Bot: rimuovo { $category }

## ja
category-move = Bot: { $old } から { $new } へ移動
category-remove = Bot: { $category } を除去

## nl
category-move = Bot: verplaatst van { $old } naar { $new }
category-remove = Bot: { $category } verwijderd

## pl
category-move = Bot: przenoszę z { $old } do { $new }
category-remove = Bot: usuwam { $category }

## pt
category-move = Robô: movendo de { $old } para { $new }
category-remove = Robô: removendo { $category }

## ru
category-move = Бот: перенос из { $old } в { $new }
category-remove = Бот: удаление { $category }

## zh
category-move = 机器人：从{ $old }移至{ $new }
category-remove = 机器人：移除{ $category }
