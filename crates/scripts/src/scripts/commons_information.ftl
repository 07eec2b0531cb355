# All languages but English are model-written, and no native speaker has checked them.

## en
description-language = Bot: marking the language of the description

## de
description-language = Bot: Sprache der Beschreibung gekennzeichnet

## es
description-language = Bot: marco el idioma de la descripción

## fr
description-language = Bot : indication de la langue de la description

## it
description-language = Bot: indico la lingua della descrizione

## ja
description-language = Bot: 説明の言語を明示

## nl
description-language = Bot: taal van de beschrijving aangegeven

## pl
description-language = Bot: oznaczam język opisu

## pt
description-language = Robô: marcando a língua da descrição

## ru
description-language = Бот: указание языка описания

## zh
description-language = 机器人：标注描述的语言
