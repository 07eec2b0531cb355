# All languages but English are model-written, and no native speaker has checked them.

## en
page-language = Bot: setting the page's language to { $code }

## de
page-language = Bot: Seitensprache auf { $code } gesetzt

## es
page-language = Bot: cambio el idioma de la página a { $code }

## fr
page-language = Bot : langue de la page changée en { $code }

## it
page-language = Bot: imposto la lingua della pagina a { $code }

## ja
page-language = Bot: ページの言語を { $code } に設定

## nl
page-language = Bot: paginataal ingesteld op { $code }

## pl
page-language = Bot: ustawiam język strony na { $code }

## pt
page-language = Robô: definindo a língua da página como { $code }

## ru
page-language = Бот: язык страницы изменён на { $code }

## zh
page-language = 机器人：将页面语言设为{ $code }
