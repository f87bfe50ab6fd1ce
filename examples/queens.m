|| Counts the ways to place n queens on an n by n board so that none attacks another.
||
||     prun examples/queens.m 13
||
|| Nothing here mentions threads. sum needs every element of its list, so prun searches the
|| branches in parallel.

board == [num] || the columns of the queens so far, nearest row first

solutions :: num -> board -> num
solutions n b = 1, if #b = n
              = sum [solutions n (q:b) | q <- [1..n]; safe q 1 b], otherwise

|| Whether column q is safe from the queens on b, of which the first is d rows away.
safe :: num -> num -> board -> bool
safe q d []     = True
safe q d (c:cs) = q ~= c & q ~= c+d & q ~= c-d & safe q (d+1) cs

size :: num
size = numval ($*!1), if #$* > 1
     = 12, otherwise

main :: [char]
main = show size ++ " queens: " ++ show (solutions size []) ++ " solutions\n"
