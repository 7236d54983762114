find_package(Python3 COMPONENTS Interpreter REQUIRED)

# The pages show every optional part, and their C programs are built without sanitizers.
if(TARGET dioph_program AND DIOPH_WITH_GLPK AND NOT DIOPH_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  dioph_register_test(docs ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/run_blocks.py
                      $<TARGET_FILE_DIR:dioph_program> $<TARGET_FILE_DIR:dioph_shared>
                      ${CMAKE_C_COMPILER})
endif()

dioph_register_test(layers ${CMAKE_CURRENT_SOURCE_DIR}/layers)
