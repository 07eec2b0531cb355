# Model-written translation of en.ftl; no native speaker has checked it.

undo = 机器人：撤销先前的运行
take-back = 机器人：相关更改未能完成，撤销自己的编辑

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

basic = 机器人：测试编辑
add-text = 机器人：添加{ $text }
replace = 机器人：替换{ $pairs }
cbs = 机器人：脚本编辑
filters = 机器人：过滤规则：{ $rules }
clean-sandbox = 机器人：清理沙盒
cosmetic-changes = 机器人：格式整理
with-cosmetic-changes = { $summary }；格式整理
list-pages = 机器人：保存页面列表
reports = 机器人：更新报告
category-add = 机器人：添加{ $category }
category-remove = 机器人：移除{ $category }
category-move = 机器人：从{ $old }移至{ $new }
category-emptied = 机器人：分类已清空
category-clean = 机器人：页面已在子分类中，移除{ $category }
category-listify = 机器人：列出{ $category }的成员（{ $count }）
category-history = { $category }的历史
talk = 讨论

category-redirect-soften = 机器人：改为指向{ $category }的软重定向
category-redirect-double = 机器人：直接重定向至{ $category }
category-redirect-log = 机器人：重定向分类报告
protection-notices = 机器人：按保护状态更新保护提示
page-language = 机器人：将页面语言设为{ $code }
description-language = 机器人：标注描述的语言
file-tag = 机器人：标记此文件的问题
file-notice = 机器人：关于{ $files }的通知
file-report = 机器人：报告文件
