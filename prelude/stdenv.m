|| library: the standard environment, which every script sees. docs/library.md describes it.
||
|| Where laziness allows, a list function is a small definition over comprehensions, ++, ranges,
|| foldl, foldr and map2, which the optimiser fuses and runs in parallel. A partial function holds
|| its prim_fail itself, so that once inlined it reports the caller's line.

%include "lists"
%include "order"
%include "showers"
%include "forms"
%include "world"
%export abs and arctan cjustify code concat const converse cos decode digit drop dropwhile e entier
        error exp filemode filestat filter foldl foldl1 foldr foldr1 force fst getenv hd hugenum id
        index init integer iterate last lay layn letter limit lines ljustify log log10 map map2 max
        max2 member merge min min2 mkset neg numval or pi postfix product read readb rep repeat
        reverse rjustify scan seq showfloat showhex shownum showoct showscaled sin snd sort spaces
        sqrt subtract sum sys_message system take takewhile tinynum tl transpose undef until zip
        zip2 zip3 zip4 zip5 zip6

prim_seq :: * -> ** -> **
prim_error, prim_fail :: [char] -> *
prim_int_add :: * -> num -> **
prim_int_less :: num -> num -> bool
prim_is_integer :: num -> bool
prim_entier, prim_sqrt, prim_exp, prim_log, prim_log10 :: num -> num
prim_sin, prim_cos, prim_arctan :: num -> num
prim_coerce :: * -> **
prim_ready_line :: [char] -> [[char]]
prim_numval :: [char] -> num
prim_show_hex, prim_show_octal :: num -> [char]
prim_show_fixed, prim_show_scaled :: num -> num -> [char]

|| Functions and control

id :: * -> *
id x = x

const :: * -> ** -> *
const kept ignored = kept

converse :: (* -> ** -> ***) -> ** -> * -> ***
converse f second first = f first second

fst :: (*, **) -> *
fst (first, second) = first

snd :: (*, **) -> **
snd (first, second) = second

seq :: * -> ** -> **
seq first result = prim_seq first result

until :: (* -> bool) -> (* -> *) -> * -> *
until done step start = loop start
                        where
                        loop x = x,             if done x
                               = loop (step x), otherwise

error :: [char] -> *
error message = prim_error (evaluated message)

undef :: *
undef = prim_error "undefined"

|| Numbers

e, pi, hugenum, tinynum :: num
e       = 2.718281828459045
pi      = 3.141592653589793
hugenum = 1.7976931348623157e308
tinynum = 4.9406564584124654e-324

abs, neg, entier, sqrt, sin, cos, arctan, exp, log, log10 :: num -> num
abs n    = -n, if n < 0
         = n,  otherwise
neg n    = -n
entier n = prim_entier n
sqrt n   = prim_sqrt n
sin n    = prim_sin n
cos n    = prim_cos n
arctan n = prim_arctan n
exp n    = prim_exp n
log n    = prim_log n
log10 n  = prim_log10 n

subtract :: num -> num -> num
subtract amount n = n - amount

integer :: num -> bool
integer n = prim_is_integer n

numval :: [char] -> num
numval text = prim_numval (evaluated text)

shownum, showhex, showoct :: num -> [char]
shownum n = shows_num False n []
showhex n = prim_show_hex n
showoct n = prim_show_octal n

showfloat, showscaled :: num -> num -> [char]
showfloat digits n  = prim_show_fixed digits n
showscaled digits n = prim_show_scaled digits n

|| Characters and text. A character is represented by its code, so adding 0 converts either way.

code :: char -> num
code c = prim_int_add c 0

decode :: num -> char
decode n = prim_int_add n 0, if integer n & prim_int_less (-1) n & prim_int_less n 0x110000
         = prim_fail (complaint "decode: no character has the code " n), otherwise

digit, letter :: char -> bool
digit c  = '0' <= c & c <= '9'
letter c = ('a' <= c & c <= 'z') \/ ('A' <= c & c <= 'Z')

spaces :: num -> [char]
spaces n = rep n ' '

ljustify, rjustify, cjustify :: num -> [char] -> [char]
ljustify width text = text ++ spaces (width - #text)
rjustify width text = spaces (width - #text) ++ text
cjustify width text = ljustify width (spaces ((width - #text) div 2) ++ text)

lay, layn :: [[char]] -> [char]
lay rows  = [c | row <- rows; c <- row ++ "\n"]
layn rows = lay (map2 numbered [1..] rows)
            where numbered n row = rjustify 4 (shownum n) ++ ") " ++ row

|| A line that has been read already is copied at once. Any other is given out as it is computed.
lines :: [char] -> [[char]]
lines []   = []
lines text = from (prim_ready_line text)
             where
             from (line:rest) = line : lines (prim_coerce rest)
             from []          = line : others
                                where (line, others) = split_line text

split_line :: [char] -> ([char], [[char]])
split_line []        = ([], [])
split_line ('\n':cs) = ([], lines cs)
split_line (c:cs)    = (c : line, others)
                       where (line, others) = split_line cs

|| Parts of lists

hd, last :: [*] -> *
hd (x:xs)   = x
hd []       = prim_fail "hd of an empty list"
last (x:xs) = final x xs
last []     = prim_fail "last of an empty list"

final :: * -> [*] -> *
final x []     = x
final x (y:ys) = final y ys

tl, init :: [*] -> [*]
tl (x:xs)   = xs
tl []       = prim_fail "tl of an empty list"
init (x:xs) = all_but_final x xs
init []     = prim_fail "init of an empty list"

all_but_final :: * -> [*] -> [*]
all_but_final x []     = []
all_but_final x (y:ys) = x : all_but_final y ys

take, drop :: num -> [*] -> [*]
take n xs = prefix n xs, if integer n
          = prim_fail (complaint "take needs an integer, not " n), otherwise
drop n xs = prim_fail (complaint "drop needs an integer, not " n), if ~integer n
          = skip n xs, if prim_int_less 0 n
          = xs,        otherwise

prefix :: num -> [*] -> [*]
prefix n xs = more xs, if prim_int_less 0 n
            = [],      otherwise
              where
              more []     = []
              more (y:ys) = y : prefix (prim_int_add n (-1)) ys

takewhile, dropwhile, filter :: (* -> bool) -> [*] -> [*]
takewhile wanted xs = foldr keep [] xs
                      where
                      keep x rest = x : rest, if wanted x
                                  = [],       otherwise
dropwhile unwanted xs = loop xs
                        where
                        loop []     = []
                        loop (y:ys) = loop ys, if unwanted y
                                    = y : ys,  otherwise
filter wanted xs = [x | x <- xs; wanted x]

|| Building lists

map :: (* -> **) -> [*] -> [**]
map f xs = [f x | x <- xs]

concat :: [[*]] -> [*]
concat xss = [x | xs <- xss; x <- xs]

postfix :: * -> [*] -> [*]
postfix x xs = xs ++ [x]

index :: [*] -> [num]
index xs = map2 const [0..] xs

rep :: num -> * -> [*]
rep n x = [x | i <- [1..count]]
          where
          count = n, if integer n
                = prim_fail (complaint "a count of copies must be an integer, not " n), otherwise

repeat :: * -> [*]
repeat x = ring
           where ring = x : ring

iterate :: (* -> *) -> * -> [*]
iterate f start = from start
                  where from x = x : from (f x)

scan :: (* -> ** -> *) -> * -> [**] -> [*]
scan op start xs = start : after start xs
                   where
                   after acc []     = []
                   after acc (y:ys) = next : after next ys
                                      where next = op acc y

transpose :: [[*]] -> [[*]]
transpose ((x:xs):rows) = (x : map hd filled) : transpose (xs : map tl filled)
                          where filled = takewhile (~= []) rows
transpose rows          = []

zip :: ([*], [**]) -> [(*, **)]
zip (as, bs) = zip2 as bs

zip2 :: [*] -> [**] -> [(*, **)]
zip2 as bs = map2 pair as bs
             where pair a b = (a, b)

zip3 :: [*] -> [**] -> [***] -> [(*, **, ***)]
zip3 (a:as) (b:bs) (c:cs) = (a, b, c) : zip3 as bs cs
zip3 as bs cs             = []

zip4 :: [*] -> [**] -> [***] -> [****] -> [(*, **, ***, ****)]
zip4 (a:as) (b:bs) (c:cs) (d:ds) = (a, b, c, d) : zip4 as bs cs ds
zip4 as bs cs ds                 = []

zip5 :: [*] -> [**] -> [***] -> [****] -> [*****] -> [(*, **, ***, ****, *****)]
zip5 (a:as) (b:bs) (c:cs) (d:ds) (f:fs) = (a, b, c, d, f) : zip5 as bs cs ds fs
zip5 as bs cs ds fs                     = []

zip6 :: [*] -> [**] -> [***] -> [****] -> [*****] -> [******] ->
        [(*, **, ***, ****, *****, ******)]
zip6 (a:as) (b:bs) (c:cs) (d:ds) (f:fs) (g:gs) = (a, b, c, d, f, g) : zip6 as bs cs ds fs gs
zip6 as bs cs ds fs gs                         = []

|| Folds

foldl1, foldr1 :: (* -> * -> *) -> [*] -> *
foldl1 op (x:xs) = foldl op x xs
foldl1 op []     = prim_fail "foldl1 of an empty list"
foldr1 op (x:xs) = from x xs
                   where
                   from y []     = y
                   from y (z:zs) = op y (from z zs)
foldr1 op []     = prim_fail "foldr1 of an empty list"

sum, product :: [num] -> num
sum ns     = foldl (+) 0 ns
product ns = foldl (*) 1 ns

and, or :: [bool] -> bool
and truths = foldr (&) True truths
or truths  = foldr (\/) False truths

|| Order and equality

member :: [*] -> * -> bool
member xs wanted = or [x = wanted | x <- xs]

max2, min2 :: * -> * -> *
max2 a b = b, if a < b
         = a, otherwise
min2 a b = b, if b < a
         = a, otherwise

best * ::= None | Some *!

max, min :: [*] -> *
max xs = found (foldl (improve max2) None xs)
         where
         found (Some x) = x
         found None     = prim_fail "max of an empty list"
min xs = found (foldl (improve min2) None xs)
         where
         found (Some x) = x
         found None     = prim_fail "min of an empty list"

improve :: (* -> * -> *) -> best * -> * -> best *
improve choose None        x = Some x
improve choose (Some held) x = Some (choose held x)

limit :: [*] -> *
limit xs = found (settled xs)
           where
           found (x:rest) = x
           found []       = prim_fail "limit of a list in which no two neighbours are equal"

settled :: [*] -> [*]
settled (a:b:rest) = [a],              if a = b
                   = settled (b:rest), otherwise
settled short      = []

mkset :: [*] -> [*]
mkset xs = unseen [] xs

unseen :: [*] -> [*] -> [*]
unseen seen []     = []
unseen seen (x:xs) = unseen seen xs,         if member seen x
                   = x : unseen (x:seen) xs, otherwise

merge :: [*] -> [*] -> [*]
merge (x:xs) (y:ys) = x : merge xs (y:ys), if x <= y
                    = y : merge (x:xs) ys, otherwise
merge []     ys     = ys
merge xs     []     = xs

sort :: [*] -> [*]
sort xs = sort_prefix (#xs) xs

sort_prefix :: num -> [*] -> [*]
sort_prefix n []     = []
sort_prefix 1 (x:xs) = [x]
sort_prefix n xs     = merge (sort_prefix half xs) (sort_prefix (n - half) (skip half xs))
                       where half = n div 2
