# All languages but English are model-written, and no native speaker has checked them.

## en
filters = Bot: filters: { $rules }

## de
filters = Bot: Filter: { $rules }

## es
filters = Bot: filtros: { $rules }

## fr
filters = Bot : filtres : { $rules }

## it
filters = Bot: filtri: { $rules }

## ja
filters = Bot: フィルター: { $rules }

## nl
filters = Bot: filters: { $rules }

## pl
filters = Bot: filtry: { $rules }

## pt
filters = Robô: filtros: { $rules }

## ru
filters = Бот: фильтры: { $rules }

## zh
filters = 机器人：过滤规则：{ $rules }
