# All languages but English are model-written, and no native speaker has checked them.

## en
list-pages = Bot: saving a list of pages

## de
list-pages = Bot: Seitenliste gespeichert

## es
list-pages = Bot: guardo una lista de páginas

## fr
list-pages = Bot : enregistrement d’une liste de pages

## it
list-pages = Bot: salvo un elenco di pagine

## ja
list-pages = Bot: ページ一覧を保存

## nl
list-pages = Bot: paginalijst opgeslagen

## pl
list-pages = Bot: zapisuję listę stron

## pt
list-pages = Robô: gravando uma lista de páginas

## ru
list-pages = Бот: сохранение списка страниц

## zh
list-pages = 机器人：保存页面列表
