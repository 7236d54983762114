# dioph-papers: the papers' tables, and every method side by side. It reads files as the program does.

if(NOT TARGET dioph_formats)
  return()
endif()

add_executable(dioph-papers main.c esmaeili.c methods.c rosser.c sparse.c)
dioph_set_flags(dioph-papers)
target_link_libraries(dioph-papers PRIVATE dioph_formats)
