|| library: finite maps, ordered by key. Keys are evaluated, and values are lazy.

%include "stdenv"
%include "showers"
%include "tree"
%export mapping mempty msingle mfromlist mfromlistwith minsert minsertwith mdelete mlookup mfind
        mget mmember msize mtolist mkeys mvalues mmin mmax mmap mfilter munion munionwith
        mintersect mdifference showmapping

prim_fail :: [char] -> *

abstype mapping * **
with mempty :: mapping * **
     mfromlist :: [(*, **)] -> mapping * **
     mfromlistwith :: (** -> ** -> **) -> [(*, **)] -> mapping * **
     minsert :: * -> ** -> mapping * ** -> mapping * **
     minsertwith :: (** -> ** -> **) -> * -> ** -> mapping * ** -> mapping * **
     mdelete :: * -> mapping * ** -> mapping * **
     mlookup :: * -> mapping * ** -> [**]
     msize :: mapping * ** -> num
     mtolist :: mapping * ** -> [(*, **)]
     mmin, mmax :: mapping * ** -> (*, **)
     mmap :: (** -> ***) -> mapping * ** -> mapping * ***
     mfilter :: (* -> ** -> bool) -> mapping * ** -> mapping * **
     munionwith :: (** -> ** -> **) -> mapping * ** -> mapping * ** -> mapping * **
     mintersect, mdifference :: mapping * ** -> mapping * *** -> mapping * **
     showmapping :: (* -> [char]) -> (** -> [char]) -> mapping * ** -> [char]

mapping * ** == sealed * **

mempty = seal Tip

mfromlist pairs        = seal (foldl (add replacing) Tip pairs)
mfromlistwith op pairs = seal (foldl (add (combining op)) Tip pairs)

minsert key value m        = seal (tree_insert (replacing value) key value (unseal m))
minsertwith op key value m = seal (tree_insert (combining op value) key value (unseal m))

mdelete key m = seal (tree_delete key (unseal m))

mlookup key m = tree_find key (unseal m)

msize m = tree_size (unseal m)

mtolist m = tree_pairs (unseal m)

mmin m = found_or "mmin of an empty mapping" (tree_least (unseal m))
mmax m = found_or "mmax of an empty mapping" (tree_greatest (unseal m))

mmap f m = seal (tree_map f (unseal m))

mfilter wanted m = seal (tree_filter wanted (unseal m))

munionwith op first second = seal (tree_union op (unseal first) (unseal second))
mintersect first second    = seal (tree_intersect (unseal first) (unseal second))
mdifference first second   = seal (tree_difference (unseal first) (unseal second))

showmapping show_key show_value m
    = listing "mfromlist" ["(" ++ show_key k ++ "," ++ show_value v ++ ")" | (k, v) <- mtolist m]

add :: (** -> ** -> [**]) -> tree * ** -> (*, **) -> tree * **
add revise t (key, value) = tree_insert (revise value) key value t

replacing :: * -> * -> [*]
replacing new old = [new]

|| The result is evaluated, so that counting builds no chain of additions.
combining :: (* -> * -> *) -> * -> * -> [*]
combining op new old = seq value [value]
                       where value = op new old

found_or :: [char] -> [*] -> *
found_or message (x:none) = x
found_or message []       = prim_fail message

msingle :: * -> ** -> mapping * **
msingle key value = minsert key value mempty

mfind :: ** -> * -> mapping * ** -> **
mfind absent key m = foldr const absent (mlookup key m)

mget :: * -> mapping * ** -> **
mget key m = found_or "mget: the mapping has no such key" (mlookup key m)

mmember :: * -> mapping * ** -> bool
mmember key m = mlookup key m ~= []

mkeys :: mapping * ** -> [*]
mkeys m = [k | (k, v) <- mtolist m]

mvalues :: mapping * ** -> [**]
mvalues m = [v | (k, v) <- mtolist m]

munion :: mapping * ** -> mapping * ** -> mapping * **
munion first second = munionwith const first second
