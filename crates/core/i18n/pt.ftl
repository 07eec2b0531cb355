# Model-written translation of en.ftl; no native speaker has checked it.

undo = Robô: desfazendo uma execução anterior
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
archivebot-index = Robô: atualizando o índice dos arquivos de { $page }
archivebot-links = Robô: atualizando ligações para tópicos arquivados de { $page }
index-thread = Tópico
index-archive = Arquivo
index-first = Primeira assinatura
index-last = Última assinatura
index-signatures = Assinaturas

basic = Robô: edição de teste
add-text = Robô: adicionando { $text }
replace = Robô: substituindo { $pairs }
cbs = Robô: edição por script
filters = Robô: filtros: { $rules }
clean-sandbox = Robô: limpando a página de testes
cosmetic-changes = Robô: alterações cosméticas
with-cosmetic-changes = { $summary }; alterações cosméticas
list-pages = Robô: gravando uma lista de páginas
reports = Robô: a atualizar relatórios
category-add = Robô: adicionando { $category }
category-remove = Robô: removendo { $category }
category-move = Robô: movendo de { $old } para { $new }
category-emptied = Robô: a categoria foi esvaziada
category-clean = Robô: removendo { $category }, pois a página está numa das suas subcategorias
category-listify = Robô: listando os membros de { $category } ({ $count })
category-history = Histórico de { $category }
talk = discussão

category-redirect-soften = Robô: redirecionamento suave para { $category }
category-redirect-double = Robô: redirecionando diretamente para { $category }
category-redirect-log = Robô: relatório de categorias redirecionadas
protection-notices = Robô: ajustando os avisos de proteção
page-language = Robô: definindo a língua da página como { $code }
description-language = Robô: marcando a língua da descrição
file-tag = Robô: marcando um problema neste ficheiro
file-notice = Robô: aviso sobre { $files }
file-report = Robô: relatório de ficheiros
