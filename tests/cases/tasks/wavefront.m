|| Every cell of a table is sparked before the cells that it depends on, which makes long chains
|| of waiting tasks.
%include <parallel>
next above = row
             where row = 1 : map2 add row (tl above)
add a b = (a + b) mod 1000003
table = take 60 (iterate next (rep 60 1))
main = foldr par (show (last (last table)) ++ "\n") (reverse (concat table))
