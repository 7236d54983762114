# Finds GMP as dioph::gmp. The name keeps clear of a host project's own FindGMP.
find_path(GMP_INCLUDE_DIR gmp.h)
find_library(GMP_LIBRARY gmp)
mark_as_advanced(GMP_INCLUDE_DIR GMP_LIBRARY)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(DiophGMP REQUIRED_VARS GMP_LIBRARY GMP_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "dioph needs GMP 6.2 or later (on Debian: apt-get install libgmp-dev)")

if(DiophGMP_FOUND AND NOT TARGET dioph::gmp)
  add_library(dioph::gmp UNKNOWN IMPORTED GLOBAL)
  set_target_properties(dioph::gmp PROPERTIES IMPORTED_LOCATION ${GMP_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${GMP_INCLUDE_DIR})
endif()
