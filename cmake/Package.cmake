# The .deb (target package) and the source archive (target package_source).

install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VENDOR "The dioph project")
set(CPACK_PACKAGE_CONTACT "The dioph project" CACHE STRING "Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "A solver for systems of linear Diophantine equations, with Hermite and Smith
forms and lattice reduction: the program, the C library and its headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libgmp-dev)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# The patterns are matched against absolute paths, so they are anchored at the checkout.
set(special_characters "([][+.*()^$?|\\\\])")
string(REGEX REPLACE "${special_characters}" "\\\\\\1" source_pattern "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "${special_characters}" "\\\\\\1" binary_pattern "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME dioph-${PROJECT_VERSION})
set(CPACK_SOURCE_IGNORE_FILES "^${binary_pattern}/"
    "^${source_pattern}/(build[^/]*|dist|\\.git|\\.venv)(/|$)" "/(__pycache__|\\.[a-z]+_cache)(/|$)")

include(CPack)
