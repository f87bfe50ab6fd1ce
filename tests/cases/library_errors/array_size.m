%include <array>
main = size (tabulate (-1) id)
