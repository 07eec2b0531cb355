# All languages but English are model-written, and no native speaker has checked them.

## en
archivebot-archive = Bot: archiving { $count } { $count ->
        [one] thread
       *[other] threads
    } from { $page }
archivebot-page = Bot: archiving { $count } { $count ->
        [one] thread
       *[other] threads
    } to { $archives }
archivebot-withdraw = Bot: removing copies of threads that are still on { $page }
archivebot-index = Bot: updating the index of the archives of { $page }
archivebot-links = Bot: updating links to threads archived from { $page }
index-thread = Thread
index-archive = Archive
index-first = First signed
index-last = Last signed
index-signatures = Signatures

## de
archivebot-archive = Bot: { $count } { $count ->
        [one] Abschnitt
       *[other] Abschnitte
    } von { $page } archiviert
archivebot-page = Bot: { $count } { $count ->
        [one] Abschnitt
       *[other] Abschnitte
    } nach { $archives } archiviert
archivebot-withdraw = Bot: Kopien von Abschnitten entfernt, die noch auf { $page } stehen
archivebot-index = Bot: Archivindex von { $page } aktualisiert
archivebot-links = Bot: Links auf archivierte Abschnitte von { $page } angepasst
index-thread = Abschnitt
index-archive = Archiv
index-first = Erster Beitrag
index-last = Letzter Beitrag
index-signatures = Signaturen

## es
archivebot-archive = Bot: archivo { $count } { $count ->
        [one] hilo
       *[other] hilos
    } de { $page }
archivebot-page = Bot: archivo { $count } { $count ->
        [one] hilo
       *[other] hilos
    } en { $archives }
archivebot-withdraw = Bot: retiro copias de hilos que siguen en { $page }
archivebot-index = Bot: actualizo el índice de los archivos de { $page }
archivebot-links = Bot: actualizo enlaces a hilos archivados de { $page }
index-thread = Hilo
index-archive = Archivo
index-first = Primera firma
index-last = Última firma
index-signatures = Firmas

## fr
archivebot-archive = Bot : archivage de { $count } { $count ->
        [one] discussion
       *[other] discussions
    } depuis { $page }
archivebot-page = Bot : archivage de { $count } { $count ->
        [one] discussion
       *[other] discussions
    } vers { $archives }
archivebot-withdraw = Bot : retrait des copies de discussions encore présentes sur { $page }
archivebot-index = Bot : mise à jour de l’index des archives de { $page }
archivebot-links = Bot : mise à jour des liens vers des sujets archivés de { $page }
index-thread = Sujet
index-archive = Archive
index-first = Première signature
index-last = Dernière signature
index-signatures = Signatures

## it
archivebot-archive = Bot: archivio { $count } { $count ->
        [one] discussione
       *[other] discussioni
    } da { $page }
archivebot-page = Bot: archivio { $count } { $count ->
        [one] discussione
       *[other] discussioni
    } in { $archives }
archivebot-withdraw = Bot: rimuovo le copie di discussioni ancora presenti in { $page }
archivebot-index = Bot: aggiorno l’indice degli archivi di { $page }
archivebot-links = Bot: aggiorno i collegamenti a discussioni archiviate da { $page }
index-thread = Discussione
index-archive = Archivio
index-first = Prima firma
index-last = Ultima firma
index-signatures = Firme

## ja
archivebot-archive = Bot: { $page } から{ $count }件の話題を過去ログ化
archivebot-page = Bot: { $count }件の話題を { $archives } へ過去ログ化
archivebot-withdraw = Bot: { $page } に残っている話題の複製を除去
archivebot-index = Bot: { $page } の過去ログの索引を更新
archivebot-links = Bot: { $page } から過去ログ化された節へのリンクを更新
index-thread = 節
index-archive = 過去ログ
index-first = 最初の署名
index-last = 最後の署名
index-signatures = 署名数

## nl
archivebot-archive = Bot: { $count } { $count ->
        [one] onderwerp
       *[other] onderwerpen
    } van { $page } gearchiveerd
archivebot-page = Bot: { $count } { $count ->
        [one] onderwerp
       *[other] onderwerpen
    } gearchiveerd naar { $archives }
archivebot-withdraw = Bot: kopieën verwijderd van onderwerpen die nog op { $page } staan
archivebot-index = Bot: archiefindex van { $page } bijgewerkt
archivebot-links = Bot: links naar gearchiveerde onderwerpen van { $page } bijgewerkt
index-thread = Onderwerp
index-archive = Archief
index-first = Eerste bijdrage
index-last = Laatste bijdrage
index-signatures = Ondertekeningen

## pl
archivebot-archive = Bot: archiwizuję { $count } { $count ->
        [one] wątek
        [few] wątki
       *[other] wątków
    } ze strony { $page }
archivebot-page = Bot: archiwizuję { $count } { $count ->
        [one] wątek
        [few] wątki
       *[other] wątków
    } do { $archives }
archivebot-withdraw = Bot: usuwam kopie wątków, które nadal są na stronie { $page }
archivebot-index = Bot: aktualizuję spis archiwów strony { $page }
archivebot-links = Bot: aktualizuję linki do zarchiwizowanych wątków ze strony { $page }
index-thread = Wątek
index-archive = Archiwum
index-first = Pierwszy podpis
index-last = Ostatni podpis
index-signatures = Podpisy

## pt
archivebot-archive = Robô: arquivando { $count } { $count ->
        [one] tópico
       *[other] tópicos
    } de { $page }
archivebot-page = Robô: arquivando { $count } { $count ->
        [one] tópico
       *[other] tópicos
    } em { $archives }
archivebot-withdraw = Robô: removendo cópias de tópicos que continuam em { $page }
archivebot-index = Robô: atualizando o índice dos arquivos de { $page }
archivebot-links = Robô: atualizando ligações para tópicos arquivados de { $page }
index-thread = Tópico
index-archive = Arquivo
index-first = Primeira assinatura
index-last = Última assinatura
index-signatures = Assinaturas

## ru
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

## zh
archivebot-archive = 机器人：从{ $page }存档{ $count }个话题
archivebot-page = 机器人：将{ $count }个话题存档至{ $archives }
archivebot-withdraw = 机器人：移除仍在{ $page }上的话题的副本
archivebot-index = 机器人：更新{ $page }的存档索引
archivebot-links = 机器人：更新指向{ $page }已存档讨论的链接
index-thread = 讨论
index-archive = 存档
index-first = 最早签名
index-last = 最后签名
index-signatures = 签名数
