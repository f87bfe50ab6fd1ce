|| tests of different kinds in one column keep the order of the equations
kind (-1) = "minus one"
kind 100000000000000000000 = "big"
kind ((n+1)+2) = "three more than " ++ shownum n
kind 1 = "one"
kind n = "other"
again (a, b) a = True
again p c = False
short 0 y = 1
short x = const 2
main = lay (map kind [-1, 10^20, 5, 1, 3.0]) ++
       show (again (1, undef) 1, again (1, 2) 2, short 0 0, short 1 0)
