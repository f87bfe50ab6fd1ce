|| What the operators # ! -- . and the special forms of comprehension stand for.

%include "lists"
%include "showers"
%export length subscript difference compose diagonalise recurrence reverse skip complaint

prim_seq :: * -> ** -> **
prim_fail :: [char] -> *
prim_is_integer :: num -> bool
prim_int_add :: num -> num -> num
prim_int_less :: num -> num -> bool

length :: [*] -> num
length xs = foldl count 0 xs
            where count n x = prim_int_add n 1

subscript :: [*] -> num -> *
subscript xs n = found (seek n xs)
                 where
                 found (x:rest) = x
                 found []       = prim_fail (bad_subscript n)

seek :: num -> [*] -> [*]
seek n xs = skip n xs, if prim_is_integer n & prim_int_less (-1) n
          = [],        otherwise

bad_subscript :: num -> [char]
bad_subscript n = complaint "subscript out of range: " n,            if prim_is_integer n
                = complaint "a subscript must be an integer, not " n, otherwise

|| An evaluated message for prim_fail that ends with the offending number. Being recursive, it is
|| not copied into every check.
complaint :: [char] -> num -> [char]
complaint []     n = shows_num False n []
complaint (c:cs) n = prim_seq c (prim_seq rest (c : rest))
                     where rest = complaint cs n

|| `drop`, for a count that is an integer and not negative.
skip :: num -> [*] -> [*]
skip 0 xs     = xs
skip n (x:xs) = skip (prim_int_add n (-1)) xs
skip n []     = []

difference :: [*] -> [*] -> [*]
difference xs ys = foldl without xs ys

without :: [*] -> * -> [*]
without []     y = []
without (x:xs) y = xs,               if x = y
                 = x : without xs y, otherwise

compose :: (** -> ***) -> (* -> **) -> * -> ***
compose f g x = f (g x)

reverse :: [*] -> [*]
reverse xs = foldl push [] xs
             where push done x = x : done

diagonalise :: [[*]] -> [*]
diagonalise rows = sweep [] [] rows

|| A sweep takes an element from each open row, oldest first, and then from one new row.
sweep :: [[*]] -> [[*]] -> [[*]] -> [*]
sweep ((x:xs):open) done rows          = x : sweep open (xs:done) rows
sweep ([]:open)     done rows          = sweep open done rows
sweep []            done ((x:xs):rows) = x : sweep (reverse (xs:done)) [] rows
sweep []            done ([]:rows)     = sweep (reverse done) [] rows
sweep []            []   []            = []
sweep []            done []            = sweep (reverse done) [] []

|| The step gives [next], or [] for a value that does not match the generator's pattern.
recurrence :: (* -> [*]) -> * -> [*]
recurrence step x = continue (step x)
                    where
                    continue []          = []
                    continue (next:none) = x : recurrence step next
