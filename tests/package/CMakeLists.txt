# Installs and packages this build, and builds consumers of it outside the checkout.

if(DIOPH_SANITIZE OR CMAKE_CROSSCOMPILING OR NOT DIOPH_INSTALL OR NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

foreach(way symbols find_package pkg_config deb fetch_content)
  dioph_register_test(package_${way} ${CMAKE_COMMAND} -E env CC=${CMAKE_C_COMPILER}
                      ${CMAKE_CURRENT_SOURCE_DIR}/check ${way} ${PROJECT_BINARY_DIR})
  # Installing and packing write manifests into the build directory.
  set_tests_properties(package_${way} PROPERTIES LABELS package RESOURCE_LOCK install_manifest)
endforeach()
