# All languages but English are model-written, and no native speaker has checked them.

## en
cosmetic-changes = Bot: cosmetic changes

## de
cosmetic-changes = Bot: kosmetische Änderungen

## es
cosmetic-changes = Bot: cambios cosméticos

## fr
cosmetic-changes = Bot : changements cosmétiques

## it
cosmetic-changes = Bot: modifiche estetiche

## ja
cosmetic-changes = Bot: 体裁の修正

## nl
cosmetic-changes = Bot: cosmetische wijzigingen

## pl
cosmetic-changes = Bot: zmiany kosmetyczne

## pt
cosmetic-changes = Robô: alterações cosméticas

## ru
cosmetic-changes = Бот: косметические изменения

## zh
cosmetic-changes = 机器人：格式整理
