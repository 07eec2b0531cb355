# All languages but English are model-written, and no native speaker has checked them.

## en
clean-sandbox = Bot: cleaning the sandbox

## de
clean-sandbox = Bot: Spielwiese aufgeräumt

## es
clean-sandbox = Bot: limpio la zona de pruebas

## fr
clean-sandbox = Bot : nettoyage du bac à sable

## it
clean-sandbox = Bot: ripulisco la pagina delle prove

## ja
clean-sandbox = Bot: サンドボックスを初期化

## nl
clean-sandbox = Bot: zandbak opgeruimd

## pl
clean-sandbox = Bot: czyszczę brudnopis

## pt
clean-sandbox = Robô: limpando a página de testes

## ru
clean-sandbox = Бот: очистка песочницы

## zh
clean-sandbox = 机器人：清理沙盒
