# All languages but English are model-written, and no native speaker has checked them.

## en
cbs = Bot: scripted edit

## de
cbs = Bot: Bearbeitung per Skript

## es
cbs = Bot: edición mediante script

## fr
cbs = Bot : modification par script

## it
cbs = Bot: modifica tramite script

## ja
cbs = Bot: スクリプトによる編集

## nl
cbs = Bot: bewerking met een script

## pl
cbs = Bot: edycja skryptem

## pt
cbs = Robô: edição por script

## ru
cbs = Бот: правка по сценарию

## zh
cbs = 机器人：脚本编辑
