# Model-written translation of en.ftl; no native speaker has checked it.

undo = Бот: отмена предыдущего запуска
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
archivebot-index = Бот: обновление указателя архивов страницы { $page }
archivebot-links = Бот: обновление ссылок на архивированные темы страницы { $page }
index-thread = Тема
index-archive = Архив
index-first = Первая подпись
index-last = Последняя подпись
index-signatures = Подписей

basic = Бот: пробная правка
add-text = Бот: добавление { $text }
replace = Бот: замена { $pairs }
cbs = Бот: правка по сценарию
filters = Бот: фильтры: { $rules }
clean-sandbox = Бот: очистка песочницы
cosmetic-changes = Бот: косметические изменения
with-cosmetic-changes = { $summary }; косметические изменения
list-pages = Бот: сохранение списка страниц
reports = Бот: обновление отчётов
category-add = Бот: добавление { $category }
category-remove = Бот: удаление { $category }
category-move = Бот: перенос из { $old } в { $new }
category-emptied = Бот: категория опустела
category-clean = Бот: удаление { $category }, так как страница есть в её подкатегории
category-listify = Бот: список страниц из { $category } ({ $count })
category-history = История страницы { $category }
talk = обсуждение

category-redirect-soften = Бот: мягкое перенаправление на { $category }
category-redirect-double = Бот: перенаправление сразу на { $category }
category-redirect-log = Бот: отчёт о перенаправленных категориях
protection-notices = Бот: обновление уведомлений о защите
page-language = Бот: язык страницы изменён на { $code }
description-language = Бот: указание языка описания
file-tag = Бот: отметка о проблеме с файлом
file-notice = Бот: сообщение о { $files }
file-report = Бот: отчёт о файлах
