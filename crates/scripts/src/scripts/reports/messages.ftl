# All languages but English are model-written, and no native speaker has checked them.

## en
reports = Bot: updating reports

## de
reports = Bot: Berichte aktualisiert

## es
reports = Bot: actualizando informes

## fr
reports = Bot : mise à jour des rapports

## it
reports = Bot: aggiorno i rapporti

## ja
reports = Bot: レポートを更新

## nl
reports = Bot: rapporten bijgewerkt

## pl
reports = Bot: aktualizacja raportów

## pt
reports = Robô: a atualizar relatórios

## ru
reports = Бот: обновление отчётов

## zh
reports = 机器人：更新报告
