# Applies PRUN_SANITIZE and PRUN_FUZZ, and sets PRUN_NATIVE_FLAGS to what generated C needs in
# order to be checked in the same way.
if(PRUN_FUZZ AND NOT PRUN_SANITIZE)
  set(PRUN_SANITIZE address)
endif()

if(PRUN_SANITIZE STREQUAL "address")
  set(sanitizer_flags -fsanitize=address,undefined -fno-sanitize-recover=all)
elseif(PRUN_SANITIZE STREQUAL "thread")
  set(sanitizer_flags -fsanitize=thread)
elseif(PRUN_SANITIZE)
  message(FATAL_ERROR "PRUN_SANITIZE is '${PRUN_SANITIZE}', but must be address or thread")
endif()

if(PRUN_SANITIZE)
  add_link_options(${sanitizer_flags})
  list(APPEND sanitizer_flags -fno-omit-frame-pointer -DPRTS_TRAMPOLINE)
  add_compile_options(${sanitizer_flags} -O1 -UNDEBUG)
  # Unoptimised, it keeps every access and compiles five times as fast.
  list(APPEND sanitizer_flags -O0)
  list(JOIN sanitizer_flags " " PRUN_NATIVE_FLAGS)
  # Two compilers' sanitizer runtimes do not mix.
  set(PRUN_DEFAULT_CC ${CMAKE_C_COMPILER})
endif()

if(PRUN_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
