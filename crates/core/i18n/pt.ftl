# Model-written translation of en.ftl; no native speaker has checked it.

take-back = Robô: desfazendo a própria edição, pois não foi possível concluir a alteração de que faz parte

archivebot-archive = Robô: arquivando { $count } { $count ->
        [one] tópico
       *[other] tópicos
    } de { $page }
archivebot-page = Robô: arquivando { $count } { $count ->
        [one] tópico
       *[other] tópicos
    } em { $archives }
archivebot-withdraw = Robô: removendo cópias de tópicos que continuam em { $page }
