|| The numbers game: comes as near to a target as it can, using each given number at most once, and
|| only whole positive numbers on the way.
||
||     prun examples/countdown.m 952 25 50 75 100 3 6
||
|| The first argument is the target. The search takes any two terms, puts back one that combines
|| them, and goes on. The best of a node needs the best of all its branches, so they run in
|| parallel.

term ::= Given num | Combined num term char term

value :: term -> num
value (Given n)           = n
value (Combined n a op b) = n

length :: term -> num
length (Given n)           = 1
length (Combined n a op b) = length a + length b

|| Leaves out those that gain nothing, such as multiplying by 1.
combinations :: term -> term -> [term]
combinations a b = combinations b a, if x < y
                 = [Combined (x + y) a '+' b] ++
                   [Combined (x - y) a '-' b | x > y] ++
                   [Combined (x * y) a '*' b | y > 1] ++
                   [Combined (x div y) a '/' b | y > 1; x mod y = 0], otherwise
                   where
                   x = value a
                   y = value b

|| Each element, with those before it and those after it.
splits :: [*] -> [([*], *, [*])]
splits []     = []
splits (x:xs) = ([], x, xs) : [(x : before, y, after) | (before, y, after) <- splits xs]

|| Nearest first, and of those the shortest.
merit :: term -> (num, num, term)
merit t = (abs (value t - target), length t, t)

|| The best of the newest term, and of all that can be made from here.
best :: term -> [term] -> (num, num, term)
best newest others
    = min (merit newest : [best c (before ++ between ++ after) |
                           (before, a, rest) <- splits (newest : others);
                           (between, b, after) <- splits rest;
                           c <- combinations a b])

text :: term -> [char]
text (Given n)           = show n
text (Combined n a op b) = operand a ++ [' ', op, ' '] ++ operand b
                           where
                           operand (Given m) = show m
                           operand t         = "(" ++ text t ++ ")"

target :: num
numbers :: [num]
target : numbers = map numval (tl $*),           if #$* > 2
                 = [952, 25, 50, 75, 100, 3, 6], otherwise

main :: [char]
main = show (value answer) ++ " = " ++ text answer ++ "\n"
       where
       givens                   = map Given numbers
       (distance, size, answer) = min (best (hd givens) (tl givens) : map merit givens)
