# Everything but main, shared with dioph-mpi.
file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(main|describe)\\.c$")
add_library(dioph_commands STATIC ${sources})
dioph_set_flags(dioph_commands)
target_compile_definitions(dioph_commands PRIVATE _GNU_SOURCE _DARWIN_C_SOURCE)
find_package(Threads REQUIRED)
target_link_libraries(dioph_commands PUBLIC dioph_models dioph_formats PRIVATE Threads::Threads)
if(TARGET OpenMP::OpenMP_C AND DIOPH_WITH_OPENMP)
  target_link_libraries(dioph_commands PRIVATE OpenMP::OpenMP_C)
endif()

add_executable(dioph_program main.c)
dioph_set_flags(dioph_program)
set_target_properties(dioph_program PROPERTIES OUTPUT_NAME dioph)
target_link_libraries(dioph_program PRIVATE dioph_commands)
if(DIOPH_INSTALL)
  install(TARGETS dioph_program)
endif()

# The man page and the completions are written by a tool that has to run where it is built.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  return()
endif()

add_executable(dioph_describe describe.c)
dioph_set_flags(dioph_describe)
set_target_properties(dioph_describe PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(dioph_describe PRIVATE dioph_commands)

add_custom_target(dioph_manual ALL)
function(dioph_describe what file destination)
  set(path ${CMAKE_CURRENT_BINARY_DIR}/share/${file})
  add_custom_command(OUTPUT ${path} COMMAND dioph_describe ${what} ${path}
                     DEPENDS dioph_describe dioph.1.in VERBATIM)
  target_sources(dioph_manual PRIVATE ${path})
  if(DIOPH_INSTALL)
    install(FILES ${path} DESTINATION ${destination})
  endif()
endfunction()

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/share)
dioph_describe(${CMAKE_CURRENT_SOURCE_DIR}/dioph.1.in dioph.1 ${CMAKE_INSTALL_MANDIR}/man1)
dioph_describe(bash dioph ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
dioph_describe(zsh _dioph ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
dioph_describe(fish dioph.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
