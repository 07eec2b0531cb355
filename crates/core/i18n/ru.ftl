# Model-written translation of en.ftl; no native speaker has checked it.

take-back = Бот: отмена собственной правки, так как связанное с ней изменение не удалось завершить

archivebot-archive = Бот: в архив со страницы { $page } — { $count } { $count ->
        [one] тема
        [few] темы
       *[other] тем
    }
archivebot-page = Бот: { $count } { $count ->
        [one] тема
        [few] темы
       *[other] тем
    } — в архив { $archives }
archivebot-withdraw = Бот: удаление копий тем, которые остаются на странице { $page }
