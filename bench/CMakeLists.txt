# The comparison with other libraries, and every bench/AREA/CMakeLists.txt. The peers are linked
# into dioph-bench alone.

enable_language(CXX)
set(CMAKE_CXX_EXTENSIONS OFF)
find_package(benchmark REQUIRED)
find_package(Threads REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(PARI_LIBRARY pari REQUIRED)
find_library(NTL_LIBRARY ntl REQUIRED)
find_library(IML_LIBRARY iml REQUIRED)

add_executable(dioph-bench check.cpp main.cpp measure.cpp minors.cpp output.cpp rows.cpp systems.cpp
               solver.cpp solver_dioph.cpp solver_flint.cpp solver_iml.cpp solver_ntl.cpp
               solver_pari.cpp solver_python.cpp)
dioph_set_flags(dioph-bench)
target_compile_definitions(dioph-bench PRIVATE
                           PYTHON_SIDE="${CMAKE_CURRENT_SOURCE_DIR}/python_side.py")
target_link_libraries(dioph-bench PRIVATE dioph::static benchmark::benchmark ${FLINT_LIBRARY}
                      ${PARI_LIBRARY} ${NTL_LIBRARY} ${IML_LIBRARY} Threads::Threads)

if(DIOPH_BUILD_TESTS)
  dioph_add_test(bench_checker check_test.cpp check.cpp minors.cpp)
endif()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area ${areas})
  cmake_path(GET area PARENT_PATH directory)
  add_subdirectory(${directory})
endforeach()
