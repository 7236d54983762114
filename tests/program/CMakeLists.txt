# Black-box tests of the programs.
if(NOT TARGET dioph_program OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(environment DIOPH=$<TARGET_FILE:dioph_program>
    DIOPH_SHARE=${PROJECT_BINARY_DIR}/tools/program/share
    DIOPH_SANITIZED=$<BOOL:${DIOPH_SANITIZE}> DIOPH_GLPK=$<BOOL:${DIOPH_WITH_GLPK}>)
set(suites commands search outputs faults resume recorded)
if(TARGET dioph_mpi)
  list(APPEND environment DIOPH_MPI=$<TARGET_FILE:dioph_mpi> DIOPH_MPIEXEC=${MPIEXEC_EXECUTABLE})
  list(APPEND suites mpi)
endif()

foreach(suite ${suites})
  dioph_register_test(program_${suite} ${CMAKE_COMMAND} -E env ${environment}
                      ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/check_${suite}.py)
endforeach()
