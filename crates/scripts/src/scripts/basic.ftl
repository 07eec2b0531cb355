# All languages but English are model-written, and no native speaker has checked them.

## en
basic = Bot: test edit

## de
basic = Bot: Testbearbeitung

## es
basic = Bot: edición de prueba

## fr
basic = Bot : modification de test

## it
basic = Bot: modifica di prova

## ja
basic = Bot: テスト編集

## nl
basic = Bot: testbewerking

## pl
basic = Bot: edycja testowa

## pt
basic = Robô: edição de teste

## ru
basic = Бот: пробная правка

## zh
basic = 机器人：测试编辑
