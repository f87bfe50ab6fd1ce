# The installed tree, and the .deb. prun holds its prelude, so the tree can be moved anywhere.
include(GNUInstallDirs)

configure_file(packaging/prun.1 prun.1 @ONLY)
install(TARGETS prun)
install(FILES ${PROJECT_BINARY_DIR}/prun.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash RENAME prun
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The prun project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "run lazy functional programs on every core")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "prun compiles ordinary Miranda scripts to native code and reduces them in
parallel, with no annotations and the same output at any thread count.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
# The libraries are found in the executable. Native code needs a compiler and libc's headers.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | clang, libc6-dev")
include(CPack)
