%include <bits>
main = bitand 1.0 1
