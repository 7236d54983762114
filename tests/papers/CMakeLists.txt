dioph_add_test(papers main.c answers.c bradley.c esmaeili.c rosser.c smarandache.c sparse.c)

if(TARGET dioph_formats)
  dioph_add_test(papers_data data.c answers.c)
  target_link_libraries(test_papers_data PRIVATE dioph_formats)
endif()
