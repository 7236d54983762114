# dioph._core, on the stable ABI, with the library linked in. pip builds it through pyproject.toml.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

file(GLOB sources CONFIGURE_DEPENDS binding/*.c)
Python_add_library(dioph_python MODULE ${sources})
dioph_set_flags(dioph_python)
set_target_properties(dioph_python PROPERTIES OUTPUT_NAME _core SUFFIX .abi3.so
                      C_VISIBILITY_PRESET hidden)
target_compile_definitions(dioph_python PRIVATE Py_LIMITED_API=0x030B0000)
target_link_libraries(dioph_python PRIVATE dioph::static)
# A libdioph.so elsewhere in the process must not stand in for this copy.
target_link_options(dioph_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

install(TARGETS dioph_python LIBRARY DESTINATION dioph COMPONENT python EXCLUDE_FROM_ALL)
