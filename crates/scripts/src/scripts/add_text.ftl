# All languages but English are model-written, and no native speaker has checked them.

## en
add-text = Bot: adding { $text }

## de
add-text = Bot: { $text } ergänzt

## es
add-text = Bot: añado { $text }

## fr
add-text = Bot : ajout de { $text }

## it
add-text = Bot: aggiungo { $text }

## ja
add-text = Bot: { $text } を追加

## nl
add-text = Bot: { $text } toegevoegd

## pl
add-text = Bot: dodaję { $text }

## pt
add-text = Robô: adicionando { $text }

## ru
add-text = Бот: добавление { $text }

## zh
add-text = 机器人：添加{ $text }
