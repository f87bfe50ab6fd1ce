|| library: integers of any size as bits, in two's complement.

%export bitand bitor bitxor bitnot shiftl shiftr testbit setbit clearbit bitcount bitlength

prim_bit_and, prim_bit_or, prim_bit_xor, prim_shift_left, prim_shift_right :: num -> num -> num
prim_bit_count, prim_bit_length :: num -> num

bitand, bitor, bitxor, shiftl, shiftr, setbit, clearbit :: num -> num -> num
bitand a b        = prim_bit_and a b
bitor a b         = prim_bit_or a b
bitxor a b        = prim_bit_xor a b
shiftl n distance = prim_shift_left n distance
shiftr n distance = prim_shift_right n distance
setbit n place    = bitor n (shiftl 1 place)
clearbit n place  = bitand n (bitnot (shiftl 1 place))

testbit :: num -> num -> bool
testbit n place = bitand (shiftr n place) 1 = 1

bitnot, bitcount, bitlength :: num -> num
bitnot n    = bitxor n (-1)
bitcount n  = prim_bit_count n
bitlength n = prim_bit_length n
