%include <array>
main = at (mkarray [1, 2]) 2
