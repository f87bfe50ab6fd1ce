%include <array>
main = size (update (mkarray [1]) [(-1, 0)])
