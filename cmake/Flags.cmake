# Compiler settings. They are set on targets or on this directory, so none reaches a host project.

if(DIOPH_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

if(DIOPH_WITH_OPENMP)
  find_package(OpenMP COMPONENTS C)
endif()

# The language level and warnings of all our own code.
function(dioph_set_flags target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
                        CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE $<$<COMPILE_LANGUAGE:C>:_POSIX_C_SOURCE=200809L>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wvla
                         $<$<COMPILE_LANGUAGE:C>:-Wpedantic -Wstrict-prototypes -Wmissing-prototypes>
                         $<$<BOOL:${DIOPH_WERROR}>:-Werror>)
endfunction()
