# All languages but English are model-written, and no native speaker has checked them.

## en
protection-notices = Bot: matching the protection notices to the protection

## de
protection-notices = Bot: Schutzhinweise an den Seitenschutz angepasst

## es
protection-notices = Bot: ajusto los avisos de protección

## fr
protection-notices = Bot : mise à jour des bandeaux de protection

## it
protection-notices = Bot: adeguo gli avvisi di protezione

## ja
protection-notices = Bot: 保護の告知を現状に合わせて更新

## nl
protection-notices = Bot: beveiligingsmeldingen bijgewerkt

## pl
protection-notices = Bot: dostosowuję informacje o zabezpieczeniu

## pt
protection-notices = Robô: ajustando os avisos de proteção

## ru
protection-notices = Бот: обновление уведомлений о защите

## zh
protection-notices = 机器人：按保护状态更新保护提示
