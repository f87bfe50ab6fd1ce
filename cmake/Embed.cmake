# Writes OUTPUT, a C file that defines embedded_files (compiler/support/embedded.h) from FILES.
set(arrays "")
set(rows "")
set(index 0)
foreach(path IN LISTS FILES)
  file(READ ${path} digits HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  string(APPEND arrays "static const char text_${index}[] = \"${escaped}\";\n")
  string(APPEND rows "    {\"${path}\", text_${index}, sizeof text_${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT}
     "#include \"compiler/support/embedded.h\"\n\n${arrays}\n"
     "const EmbeddedFile embedded_files[] = {\n${rows}    {NULL, NULL, 0},\n};\n")
