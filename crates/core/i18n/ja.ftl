# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot: 以前の実行を取り消し
take-back = Bot: 一連の変更を完了できなかったため、自身の編集を取り消し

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

basic = Bot: テスト編集
add-text = Bot: { $text } を追加
replace = Bot: 置換 { $pairs }
cbs = Bot: スクリプトによる編集
filters = Bot: フィルター: { $rules }
clean-sandbox = Bot: サンドボックスを初期化
cosmetic-changes = Bot: 体裁の修正
with-cosmetic-changes = { $summary }、体裁の修正
list-pages = Bot: ページ一覧を保存
reports = Bot: レポートを更新
category-add = Bot: { $category } を追加
category-remove = Bot: { $category } を除去
category-move = Bot: { $old } から { $new } へ移動
category-emptied = Bot: カテゴリが空になったため
category-clean = Bot: 下位カテゴリに属しているため { $category } を除去
category-listify = Bot: { $category } のページを一覧化（{ $count }件）
category-history = { $category } の履歴
talk = ノート

category-redirect-soften = Bot: { $category } へのソフトリダイレクトに変更
category-redirect-double = Bot: リダイレクト先を { $category } に変更
category-redirect-log = Bot: リダイレクトされたカテゴリの報告
protection-notices = Bot: 保護の告知を現状に合わせて更新
page-language = Bot: ページの言語を { $code } に設定
description-language = Bot: 説明の言語を明示
file-tag = Bot: このファイルの問題を表示
file-notice = Bot: { $files } についてのお知らせ
file-report = Bot: ファイルの報告
