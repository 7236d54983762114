# Every tests/AREA/CMakeLists.txt is picked up.

set(DIOPH_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Public test data; the tests that need it are skipped where it is absent")

find_library(FLINT_LIBRARY flint REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(dioph_test_support STATIC ${support_sources})
dioph_set_flags(dioph_test_support)
target_include_directories(dioph_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(dioph_test_support PUBLIC ${isa_definitions})
target_link_libraries(dioph_test_support PUBLIC dioph::static ${FLINT_LIBRARY} m)

# Exit status 77 means skipped.
function(dioph_register_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment DIOPH_DATA=${DIOPH_DATA_DIR} DIOPH_CASES=${PROJECT_SOURCE_DIR}/tests/cases
      OMP_WAIT_POLICY=passive ASAN_OPTIONS=allocator_may_return_null=1)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600
                       ENVIRONMENT "${environment}")
endfunction()

# dioph_add_test(NAME SOURCE...) builds test_NAME, which may use the library's internal headers.
function(dioph_add_test name)
  add_executable(test_${name} ${ARGN})
  dioph_set_flags(test_${name})
  # The time goes into the library and FLINT, so the tests themselves compile quickly.
  target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-Og>)
  set_target_properties(test_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(test_${name} PRIVATE dioph_test_support)
  dioph_register_test(${name} test_${name})
endfunction()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area ${areas})
  cmake_path(GET area PARENT_PATH directory)
  add_subdirectory(${directory})
endforeach()
