# Model-written translation of en.ftl; no native speaker has checked it.

take-back = 机器人：相关更改未能完成，撤销自己的编辑

archivebot-archive = 机器人：从{ $page }存档{ $count }个话题
archivebot-page = 机器人：将{ $count }个话题存档至{ $archives }
archivebot-withdraw = 机器人：移除仍在{ $page }上的话题的副本
