# libdioph, static and shared from one set of objects.

find_package(DiophGMP REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS kernels/*.c fallback/*.c solver/*.c)

# Only files named *_avx2.c and *_avx512.c may hold those instructions; a table chosen at run time
# is the one way into them.
set(avx2_sources ${library_sources})
set(avx512_sources ${library_sources})
list(FILTER avx2_sources INCLUDE REGEX "_avx2\\.c$")
list(FILTER avx512_sources INCLUDE REGEX "_avx512\\.c$")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(isa_definitions DIOPH_X86)
  set(avx2_flags -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
  set_source_files_properties(${avx2_sources} PROPERTIES COMPILE_OPTIONS "${avx2_flags}")
  set_source_files_properties(${avx512_sources} PROPERTIES COMPILE_OPTIONS
    "${avx2_flags};-mavx512f;-mavx512dq;-mavx512bw;-mavx512vl;-mavx512cd;-mprefer-vector-width=512")
else()
  set(isa_definitions "")
  list(FILTER library_sources EXCLUDE REGEX "_avx(2|512)\\.c$")
endif()

add_library(dioph_objects OBJECT ${library_sources})
dioph_set_flags(dioph_objects)
set_target_properties(dioph_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                      C_VISIBILITY_PRESET hidden)
target_include_directories(dioph_objects PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(dioph_objects PRIVATE ${isa_definitions})
# Rounding-error bounds assume that a multiply and an add are fused only where the source says so.
target_compile_options(dioph_objects PRIVATE -ffp-contract=off -fno-fast-math -fno-math-errno)
target_link_libraries(dioph_objects PRIVATE dioph::gmp)
if(TARGET OpenMP::OpenMP_C AND DIOPH_WITH_OPENMP)
  target_link_libraries(dioph_objects PRIVATE OpenMP::OpenMP_C)
endif()

foreach(kind static shared)
  string(TOUPPER ${kind} type)
  add_library(dioph_${kind} ${type} $<TARGET_OBJECTS:dioph_objects>)
  add_library(dioph::${kind} ALIAS dioph_${kind})
  set_target_properties(dioph_${kind} PROPERTIES OUTPUT_NAME dioph EXPORT_NAME ${kind})
  target_include_directories(dioph_${kind} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(dioph_${kind} PUBLIC dioph::gmp PRIVATE m)
  if(TARGET OpenMP::OpenMP_C AND DIOPH_WITH_OPENMP)
    target_link_libraries(dioph_${kind} PRIVATE ${OpenMP_C_LIBRARIES})
  endif()
endforeach()
set_target_properties(dioph_shared PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR})

# In a host's build dioph::dioph follows BUILD_SHARED_LIBS.
if(BUILD_SHARED_LIBS)
  add_library(dioph::dioph ALIAS dioph_shared)
else()
  add_library(dioph::dioph ALIAS dioph_static)
endif()
