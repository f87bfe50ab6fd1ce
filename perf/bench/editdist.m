|| The edit distance of two sequences of length n, from a lazy table that refers to itself.
%include <array>

sequence n k = mkarray [(i*i div k + i) mod 4 | i <- [1..n]]

distance a b = at2 table (size a) (size b)
               where
               table = tabulate2 (size a + 1) (size b + 1) cell
               cell i j = i + j, if i = 0 \/ j = 0
                        = min2 (at2 table (i-1) (j-1) + change)
                               (min2 (at2 table (i-1) j) (at2 table i (j-1)) + 1), otherwise
                          where
                          change = 0, if at a (i-1) = at b (j-1)
                                 = 1, otherwise

main = show (distance (sequence n 7) (sequence n 11)) ++ "\n"
       where n = numval ($*!1)
