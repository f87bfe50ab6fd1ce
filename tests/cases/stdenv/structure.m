|| comparison, force and lines give the same on evaluated values as on lazy ones
point ::= Point num! [char] num!
tree ::= Leaf | Fork tree num tree
deep n = foldl grow Leaf [1..n] where grow t i = Fork t (i / 2) Leaf
orders a b = [a < b, a = b, force a < force b, a = b, b <= a]
ones = 1 : ones
text = concat [rep n 'x' ++ "\n" | n <- [0, 1, 0, 1022, 1023, 1024, 3000]] ++ "end"
main = lay [show (orders (Point 0.5 "a" 1.5) (Point 0.5 "a" 2.5), orders (Point 0.5 "b" 1.5) (Point 0.5 "a" 2.5)),
            show (orders (deep 100) (deep 100), orders (deep 99) (deep 100)),
            show (orders [1..70000] [1..70001], orders [(1, 2^70), (2, 3)] [(1, 2^70), (2, 3.0)]),
            show (orders ("ab", 2) ("ab", 1), ones < [1, 1, 2], (1, ones) = (2, ones)),
            show (map (#) (lines text), map (#) (lines (force text)))]
