# All languages but English are model-written, and no native speaker has checked them.

## en
undo = Bot: undoing an earlier run
take-back = Bot: taking back my own edit, since the change that it belongs to could not be finished
with-cosmetic-changes = { $summary }; cosmetic changes

## de
undo = Bot: früheren Lauf rückgängig gemacht
take-back = Bot: eigene Bearbeitung zurückgenommen, da die zugehörige Änderung nicht abgeschlossen werden konnte
with-cosmetic-changes = { $summary }; kosmetische Änderungen

## es
undo = Bot: deshago una ejecución anterior
take-back = Bot: deshago mi propia edición porque no se pudo completar el cambio del que forma parte
with-cosmetic-changes = { $summary }; cambios cosméticos

## fr
undo = Bot : annulation d’une exécution précédente
take-back = Bot : annulation de ma propre modification, le changement dont elle fait partie n’ayant pas abouti
with-cosmetic-changes = { $summary } ; changements cosmétiques

## it
undo = Bot: annullo un’esecuzione precedente
take-back = Bot: annullo la mia modifica perché l’operazione di cui fa parte non è stata completata
with-cosmetic-changes = { $summary }; modifiche estetiche

## ja
undo = Bot: 以前の実行を取り消し
take-back = Bot: 一連の変更を完了できなかったため、自身の編集を取り消し
with-cosmetic-changes = { $summary }、体裁の修正

## nl
undo = Bot: eerdere uitvoering ongedaan gemaakt
take-back = Bot: eigen bewerking teruggedraaid, omdat de bijbehorende wijziging niet kon worden voltooid
with-cosmetic-changes = { $summary }; cosmetische wijzigingen

## pl
undo = Bot: wycofuję wcześniejsze uruchomienie
take-back = Bot: wycofuję własną edycję, bo nie udało się dokończyć zmiany, której była częścią
with-cosmetic-changes = { $summary }; zmiany kosmetyczne

## pt
undo = Robô: desfazendo uma execução anterior
take-back = Robô: desfazendo a própria edição, pois não foi possível concluir a alteração de que faz parte
with-cosmetic-changes = { $summary }; alterações cosméticas

## ru
undo = Бот: отмена предыдущего запуска
take-back = Бот: отмена собственной правки, так как связанное с ней изменение не удалось завершить
with-cosmetic-changes = { $summary }; косметические изменения

## zh
undo = 机器人：撤销先前的运行
take-back = 机器人：相关更改未能完成，撤销自己的编辑
with-cosmetic-changes = { $summary }；格式整理
