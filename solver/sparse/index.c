#include "solver/sparse/index.h"

void dioph_row_index_free(dioph_row_index *index)
{
    dioph_buffer_free(&index->lists);
    dioph_buffer_free(&index->links);
}

dioph_row_list *dioph_row_index_start(dioph_row_index *index, size_t count)
{
    dioph_row_list *lists = dioph_buffer_reserve(&index->lists, count, sizeof *lists);
    for (size_t row = 0; lists && row < count; row++)
        lists[row] = (dioph_row_list){DIOPH_NO_LINK, 0};
    return lists;
}

static dioph_status link_rows(dioph_row_index *index, size_t column, const size_t *rows,
                              size_t count)
{
    dioph_row_list *lists = index->lists.data;
    dioph_link *links = dioph_buffer_grow(&index->links, index->link_count + count, sizeof *links);
    if (!links)
        return DIOPH_ERR_MEMORY;
    for (size_t k = 0; k < count; k++) {
        dioph_row_list *list = &lists[rows[k]];
        if (list->wanted == 0)
            continue;
        links[index->link_count] = (dioph_link){column, list->first};
        list->first = index->link_count++;
    }
    return DIOPH_OK;
}

dioph_status dioph_row_index_build(dioph_row_index *index, const dioph_columns *c)
{
    index->link_count = 0;
    for (size_t row = 0; row < c->count; row++)
        ((dioph_row_list *)index->lists.data)[row].first = DIOPH_NO_LINK;
    for (size_t j = 0; j < c->count; j++)
        DIOPH_TRY(link_rows(index, j, dioph_column_rows(c, j), dioph_column(c, j).length));
    return DIOPH_OK;
}

dioph_status dioph_row_index_update(dioph_row_index *index, const dioph_columns *c, size_t j)
{
    if (index->link_count > 2 * (c->nonzeros + c->count))
        return dioph_row_index_build(index, c);
    return link_rows(index, j, c->gained.data, c->gained_count);
}
