|| operations on bits agree with arithmetic, on both sides of every word boundary
%include <bits>
values = [sign * (2^p + d) | p <- [0, 5, 61, 62, 63, 64, 130]; d <- [-1, 0]; sign <- [1, -1]]
distances = [0, 1, 2, 56, 57, 61, 62, 63, 64, 65, 200]
both a b = 0, if a = 0 \/ b = 0
         = b, if a = -1
         = 2 * both (a div 2) (b div 2) + a mod 2 * (b mod 2), otherwise
logical a b = bitand a b = both a b & bitor a b = a + b - both a b & bitxor a b = a + b - 2 * both a b
shifts n d = shiftl n d = n * 2^d & shiftr n d = n div 2^d & testbit n d = (n div 2^d mod 2 = 1)
main = lay [show (and [logical a b | a, b <- values], and [shifts n d | n <- values; d <- distances]),
            show (map bitcount [0, 255, 2^62 - 1, 2^100 + 1], map bitlength [0, 1, -8, 2^64]),
            show (bitnot 5, setbit 0 64, clearbit 15 1, shiftr (-5) (2^70), shiftl 0 (2^70))]
