# Model-written translation of en.ftl; no native speaker has checked it.

take-back = Bot: deshago mi propia edición porque no se pudo completar el cambio del que forma parte

archivebot-archive = Bot: archivo { $count } { $count ->
        [one] hilo
       *[other] hilos
    } de { $page }
archivebot-page = Bot: archivo { $count } { $count ->
        [one] hilo
       *[other] hilos
    } en { $archives }
archivebot-withdraw = Bot: retiro copias de hilos que siguen en { $page }
