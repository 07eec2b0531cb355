# All languages but English are model-written, and no native speaker has checked them.

## en
file-tag = Bot: tagging a problem with this file
file-notice = Bot: a note about { $files }
file-report = Bot: reporting files

## de
file-tag = Bot: Problem mit dieser Datei markiert
file-notice = Bot: Hinweis zu { $files }
file-report = Bot: Dateien gemeldet

## es
file-tag = Bot: marco un problema de este archivo
file-notice = Bot: aviso sobre { $files }
file-report = Bot: informe de archivos

## fr
file-tag = Bot : signalement d’un problème sur ce fichier
file-notice = Bot : message au sujet de { $files }
file-report = Bot : signalement de fichiers

## it
file-tag = Bot: segnalo un problema di questo file
file-notice = Bot: avviso su { $files }
file-report = Bot: segnalo dei file

## ja
file-tag = Bot: このファイルの問題を表示
file-notice = Bot: { $files } についてのお知らせ
file-report = Bot: ファイルの報告

## nl
file-tag = Bot: probleem met dit bestand gemarkeerd
file-notice = Bot: bericht over { $files }
file-report = Bot: bestanden gemeld

## pl
file-tag = Bot: oznaczam problem z tym plikiem
file-notice = Bot: wiadomość o { $files }
file-report = Bot: zgłaszam pliki

## pt
file-tag = Robô: marcando um problema neste ficheiro
file-notice = Robô: aviso sobre { $files }
file-report = Robô: relatório de ficheiros

## ru
file-tag = Бот: отметка о проблеме с файлом
file-notice = Бот: сообщение о { $files }
file-report = Бот: отчёт о файлах

## zh
file-tag = 机器人：标记此文件的问题
file-notice = 机器人：关于{ $files }的通知
file-report = 机器人：报告文件
