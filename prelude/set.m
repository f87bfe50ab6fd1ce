|| library: finite sets, in the order of their elements.

%include "stdenv"
%include "showers"
%include "tree"
%export set sempty ssingle sfromlist sinsert sdelete smember ssize stolist smin smax smap sfilter
        sunion sintersect sdifference ssubset showset

prim_fail :: [char] -> *

abstype set *
with sempty :: set *
     sfromlist :: [*] -> set *
     sinsert, sdelete :: * -> set * -> set *
     smember :: * -> set * -> bool
     ssize :: set * -> num
     stolist :: set * -> [*]
     smin, smax :: set * -> *
     sfilter :: (* -> bool) -> set * -> set *
     sunion, sintersect, sdifference :: set * -> set * -> set *
     showset :: (* -> [char]) -> set * -> [char]

set * == sealed * ()

sempty = seal Tip

sfromlist xs = seal (foldl add Tip xs)

sinsert x s = seal (add (unseal s) x)
sdelete x s = seal (tree_delete x (unseal s))

smember x s = tree_find x (unseal s) ~= []

ssize s = tree_size (unseal s)

stolist s = [x | (x, nothing) <- tree_pairs (unseal s)]

smin s = element_or "smin of an empty set" (tree_least (unseal s))
smax s = element_or "smax of an empty set" (tree_greatest (unseal s))

sfilter wanted s = seal (tree_filter (const . wanted) (unseal s))

sunion first second      = seal (tree_union const (unseal first) (unseal second))
sintersect first second  = seal (tree_intersect (unseal first) (unseal second))
sdifference first second = seal (tree_difference (unseal first) (unseal second))

showset shows s = listing "sfromlist" (map shows (stolist s))

add :: tree * () -> * -> tree * ()
add t x = tree_insert (const [()]) x () t

element_or :: [char] -> [(*, ())] -> *
element_or message ((x, nothing):none) = x
element_or message []                  = prim_fail message

ssingle :: * -> set *
ssingle x = sinsert x sempty

smap :: (* -> **) -> set * -> set **
smap f s = sfromlist (map f (stolist s))

ssubset :: set * -> set * -> bool
ssubset part whole = ssize part <= ssize whole & and [smember x whole | x <- stolist part]
