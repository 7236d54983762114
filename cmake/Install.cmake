# Install rules of the library, and the files by which other builds find it.

include(CMakePackageConfigHelpers)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/dioph)

# An installed archive names the OpenMP runtime, whose path holds the version of this compiler.
set(private_libraries m)
if(TARGET OpenMP::OpenMP_C AND DIOPH_WITH_OPENMP)
  list(APPEND private_libraries ${OpenMP_C_LIB_NAMES})
  set_property(TARGET dioph_static PROPERTY INTERFACE_LINK_LIBRARIES dioph::gmp m
               "$<BUILD_INTERFACE:${OpenMP_C_LIBRARIES}>" "$<INSTALL_INTERFACE:${OpenMP_C_LIB_NAMES}>")
endif()

install(TARGETS dioph_static dioph_shared EXPORT dioph)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/dioph TYPE INCLUDE)
install(EXPORT dioph NAMESPACE dioph:: FILE diophTargets.cmake DESTINATION ${package_directory})

write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/diophConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
configure_file(${CMAKE_CURRENT_LIST_DIR}/diophConfig.cmake.in
               ${PROJECT_BINARY_DIR}/package/diophConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/diophConfig.cmake
        ${PROJECT_BINARY_DIR}/package/diophConfigVersion.cmake ${CMAKE_CURRENT_LIST_DIR}/FindDiophGMP.cmake
        DESTINATION ${package_directory})

# Paths in dioph.pc start from the file itself, so the installed tree may be moved.
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM private_libraries PREPEND -l)
list(JOIN private_libraries " " pc_private_libraries)
configure_file(${CMAKE_CURRENT_LIST_DIR}/dioph.pc.in ${PROJECT_BINARY_DIR}/package/dioph.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/dioph.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/Package.cmake)
endif()
