# Model-written translation of en.ftl; no native speaker has checked it.

undo = Bot: deshago una ejecución anterior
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
archivebot-index = Bot: actualizo el índice de los archivos de { $page }
archivebot-links = Bot: actualizo enlaces a hilos archivados de { $page }
index-thread = Hilo
index-archive = Archivo
index-first = Primera firma
index-last = Última firma
index-signatures = Firmas

basic = Bot: edición de prueba
add-text = Bot: añado { $text }
replace = Bot: reemplazo { $pairs }
cbs = Bot: edición mediante script
filters = Bot: filtros: { $rules }
clean-sandbox = Bot: limpio la zona de pruebas
cosmetic-changes = Bot: cambios cosméticos
with-cosmetic-changes = { $summary }; cambios cosméticos
list-pages = Bot: guardo una lista de páginas
reports = Bot: actualizando informes
category-add = Bot: añado { $category }
category-remove = Bot: retiro { $category }
category-move = Bot: traslado de { $old } a { $new }
category-emptied = Bot: la categoría se ha vaciado
category-clean = Bot: retiro { $category } porque la página está en una de sus subcategorías
category-listify = Bot: listo los miembros de { $category } ({ $count })
category-history = Historial de { $category }
talk = discusión

category-redirect-soften = Bot: redirección suave a { $category }
category-redirect-double = Bot: redirijo directamente a { $category }
category-redirect-log = Bot: informe sobre categorías redirigidas
protection-notices = Bot: ajusto los avisos de protección
page-language = Bot: cambio el idioma de la página a { $code }
description-language = Bot: marco el idioma de la descripción
file-tag = Bot: marco un problema de este archivo
file-notice = Bot: aviso sobre { $files }
file-report = Bot: informe de archivos
