# The libraries that prun links, all dynamically. Only the unit tests need Criterion.
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(URCU REQUIRED IMPORTED_TARGET liburcu-qsbr liburcu-cds)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(CRITERION IMPORTED_TARGET criterion)

# liburcu-qsbr.pc leaves out the library that holds the wait-free queues.
find_library(URCU_COMMON urcu-common HINTS ${URCU_LIBRARY_DIRS} REQUIRED)
set_property(TARGET PkgConfig::URCU APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${URCU_COMMON})
