|| library: arrays with lazy elements, and vectors of unboxed numbers. Indices start at 0.
||
|| An array is built in pieces, each from a list that is short enough to die in the nursery. The
|| pieces of a strict one are the leaves of a tree with strict fields, so they are built in
|| parallel.

%include "stdenv"
%include "showers"
%include "forms"
%export array mkarray tabulate tabulate2 stabulate at at2 size elems amap slice update accumulate
        showarray vector mkvector vtabulate vat vfloat vsize velems vmap vmap2 vreduce vsum vdot
        showvector

block * :: type

prim_fail :: [char] -> *
prim_int_less :: num -> num -> bool
prim_array_length :: block * -> num
prim_array_at :: block * -> num -> *
prim_number_at, prim_float_at :: block num -> num -> num
prim_box_float :: num -> num
prim_array_pack :: bool -> [*] -> block *
prim_array_join :: [block *] -> block *
prim_array_update :: block * -> [num] -> [*] -> block *
prim_array_group :: block [*] -> [num] -> [*] -> block [*]

abstype array *
with mkarray :: [*] -> array *
     tabulate, stabulate :: num -> (num -> *) -> array *
     at :: array * -> num -> *
     size :: array * -> num
     update :: array * -> [(num, *)] -> array *
     accumulate :: (* -> ** -> *) -> * -> num -> [(num, **)] -> array *
     showarray :: (* -> [char]) -> array * -> [char]

array * == block *

mkarray xs = prim_array_pack False (reverse xs)

tabulate n f = assemble piece (checked n)
               where piece from to = prim_array_pack False (reverse (map f [from..to]))

stabulate n f = strictly False n f

at a i = prim_array_at a i

size a = prim_array_length a

update a changes = prim_array_update a (force (map fst changes)) (spine (map snd changes))
                   where spine xs = seq (#xs) xs

accumulate op start n pairs
    = tabulate n total
      where
      total i  = foldl op start (at groups i)
      groups   = prim_array_group (stabulate n (const [])) indices (reverse (map snd pairs))
      indices  = foldl push_value [] (map fst pairs)

showarray shows a = listing "mkarray" [shows (at a i) | i <- [0..size a - 1]]

|| A row is built when it is first used.
tabulate2 :: num -> num -> (num -> num -> *) -> array (array *)
tabulate2 height width f = tabulate height row
                           where row i = tabulate width (f i)

at2 :: array (array *) -> num -> num -> *
at2 a i j = at (at a i) j

elems :: array * -> [*]
elems a = [at a i | i <- [0..size a - 1]]

amap :: (* -> **) -> array * -> array **
amap f a = tabulate (size a) (f . at a)

slice :: num -> num -> array * -> array *
slice from n a = tabulate n (at a . (from +)), if integer from & 0 <= from <= size a - n
               = prim_fail (complaint "slice does not lie within an array of size " (size a)),
                 otherwise

abstype vector
with mkvector :: [num] -> vector
     vtabulate :: num -> (num -> num) -> vector
     vat, vfloat :: vector -> num -> num
     vsize :: vector -> num
     showvector :: vector -> [char]

vector == block num

mkvector ns = prim_array_pack True (foldl push_value [] ns)

vtabulate n f = strictly True n f

vat v i = prim_number_at v i

vfloat v i = prim_box_float (prim_float_at v i)

vsize v = prim_array_length v

showvector v = listing "mkvector" [shownum (vat v i) | i <- [0..vsize v - 1]]

velems :: vector -> [num]
velems v = [vat v i | i <- [0..vsize v - 1]]

vmap :: (num -> num) -> vector -> vector
vmap f v = vtabulate (vsize v) element
           where element i = f (vat v i)

vmap2 :: (num -> num -> num) -> vector -> vector -> vector
vmap2 f u v = vtabulate (common_size u v) element
              where element i = f (vat u i) (vat v i)

vreduce :: (num -> num -> num) -> num -> vector -> num
vreduce op start v = start,                                 if vsize v = 0
                   = op start (halving op piece (vsize v)), otherwise
                     where piece from to = foldl op (vat v from) [vat v i | i <- [from + 1..to]]

vsum :: vector -> num
vsum v = halving (+) piece (vsize v)
         where piece from to = sum [vat v i | i <- [from..to]]

vdot :: vector -> vector -> num
vdot u v = halving (+) piece (common_size u v)
           where piece from to = sum [vat u i * vat v i | i <- [from..to]]

common_size :: vector -> vector -> num
common_size u v = vsize u, if vsize u = vsize v
                = prim_fail (complaint start (vsize v)), otherwise
                  where start = complaint "the vectors differ in size: " (vsize u) ++ " and "

|| Building

|| `entier` tells the compiler that every index is an integer.
checked :: num -> num
checked n = entier n, if integer n & prim_int_less (-1) n & prim_int_less n 0x80000000
          = prim_fail (complaint "a size must be an integer from 0 to 2147483647, not " n),
            otherwise

|| Combines the values of the pieces of 0 .. n-1. The grouping depends on n alone.
halving :: (* -> * -> *) -> (num -> num -> *) -> num -> *
halving op piece n
    = part 0 (n - 1)
      where
      part from to = piece from to, if to - from < 2048
                   = combine (Both (part from middle) (part (middle + 1) to)), otherwise
                     where middle = (from + to) div 2
      combine both = seq both (op (earlier both) (later both))

both_values * ::= Both *! *!

earlier, later :: both_values * -> *
earlier (Both first second) = first
later (Both first second)   = second

pieces * ::= Piece (block *)! | Pieces (pieces *)! (pieces *)!

assemble :: (num -> num -> block *) -> num -> block *
assemble piece n = prim_array_join (gather (halving Pieces leaf n) [])
                   where leaf from to = Piece (piece from to)

gather :: pieces * -> [block *] -> [block *]
gather (Piece piece)         done = seq done (piece : done)
gather (Pieces first second) done = seq done (gather second (gather first done))

strictly :: bool -> num -> (num -> *) -> block *
strictly unboxed n f
    = assemble piece (checked n)
      where piece from to = prim_array_pack unboxed (foldl push_value [] (map f [from..to]))

push_value :: [*] -> * -> [*]
push_value done x = seq x (x : done)
