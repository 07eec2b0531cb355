# All languages but English are model-written, and no native speaker has checked them.

## en
replace = Bot: replacing { $pairs }

## de
replace = Bot: Ersetzung { $pairs }

## es
replace = Bot: reemplazo { $pairs }

## fr
replace = Bot : remplacement { $pairs }

## it
replace = Bot: sostituisco { $pairs }

## ja
replace = Bot: 置換 { $pairs }

## nl
replace = Bot: vervanging { $pairs }

## pl
replace = Bot: zamieniam { $pairs }

## pt
replace = Robô: substituindo { $pairs }

## ru
replace = Бот: замена { $pairs }

## zh
replace = 机器人：替换{ $pairs }
