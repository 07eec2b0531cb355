# Model-written translation of en.ftl; no native speaker has checked it.

take-back = Bot: 一連の変更を完了できなかったため、自身の編集を取り消し

archivebot-archive = Bot: { $page } から{ $count }件の話題を過去ログ化
archivebot-page = Bot: { $count }件の話題を { $archives } へ過去ログ化
archivebot-withdraw = Bot: { $page } に残っている話題の複製を除去
