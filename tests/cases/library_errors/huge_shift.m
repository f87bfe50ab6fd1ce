%include <bits>
main = bitlength (shiftl 1 (2^50))
