|| Weight-balanced search trees, for <map> and <set>. Neither side of a node weighs more than three
|| times the other, where a tree's weight is one more than its size. Operations on two trees split
|| and join, and their recursive calls are both needed, so they run in parallel.

%include "stdenv"
%include "order"
%export tree tree_size tree_find tree_insert tree_delete tree_least tree_greatest tree_pairs
        tree_map tree_filter tree_union tree_intersect tree_difference sealed seal unseal

hidden * :: type

prim_hide :: * -> hidden *
prim_array_at :: hidden * -> num -> *

tree * ** ::= Tip | Bin num! *! ** (tree * **)! (tree * **)!

|| Values of an abstract type compare by representation, and equal trees may differ in shape. So
|| the tree is hidden from comparison, behind a list of its contents that is built on demand.
sealed * ** ::= Sealed [(*, **)] (hidden (tree * **))!

seal :: tree * ** -> sealed * **
seal t = Sealed (tree_pairs t) (prim_hide t)

unseal :: sealed * ** -> tree * **
unseal (Sealed pairs t) = prim_array_at t 0

tree_size :: tree * ** -> num
tree_size Tip             = 0
tree_size (Bin n k v l r) = n

|| Shape

node, balance, join :: * -> ** -> tree * ** -> tree * ** -> tree * **
node k v l r = Bin (tree_size l + tree_size r + 1) k v l r

outweighs :: tree * ** -> tree * ** -> bool
outweighs heavy light = tree_size heavy + 1 > 3 * (tree_size light + 1)

|| Whether the heavy side's inner half is so large that it takes a double rotation.
bulges :: tree * ** -> tree * ** -> bool
bulges inner outer = tree_size inner + 1 >= 2 * (tree_size outer + 1)

|| For sides that were in balance before one step of an insertion, a deletion or a join.
balance k v l r = rotate_left k v l r,  if outweighs r l
                = rotate_right k v l r, if outweighs l r
                = node k v l r,         otherwise

rotate_left, rotate_right :: * -> ** -> tree * ** -> tree * ** -> tree * **
rotate_left k v l (Bin n rk rv (Bin m ik iv il ir) outer)
    = node ik iv (node k v l il) (node rk rv ir outer), if bulges (Bin m ik iv il ir) outer
rotate_left k v l (Bin n rk rv inner outer) = node rk rv (node k v l inner) outer

rotate_right k v (Bin n lk lv outer (Bin m ik iv il ir)) r
    = node ik iv (node lk lv outer il) (node k v ir r), if bulges (Bin m ik iv il ir) outer
rotate_right k v (Bin n lk lv outer inner) r = node lk lv outer (node k v inner r)

|| For sides of any sizes.
join k v l r = under_right r, if outweighs r l
             = under_left l,  if outweighs l r
             = node k v l r,  otherwise
               where
               under_right (Bin n rk rv rl rr) = balance rk rv (join k v l rl) rr
               under_left (Bin n lk lv ll lr)  = balance lk lv ll (join k v lr r)

|| `join` with no key between the sides.
abut :: tree * ** -> tree * ** -> tree * **
abut l r = from (tree_least r)
           where
           from []            = l
           from ((k, v):none) = join k v l (without_least r)

without_least :: tree * ** -> tree * **
without_least (Bin n k v Tip r) = r
without_least (Bin n k v l r)   = balance k v (without_least l) r

|| One key

tree_find :: * -> tree * ** -> [**]
tree_find key Tip             = []
tree_find key (Bin n k v l r) = tree_find key l, if order < 0
                              = tree_find key r, if order > 0
                              = [v],             otherwise
                                where order = compare key k

|| `revise` takes the value that is there, and gives an evaluated list cell with the new one.
tree_insert :: (** -> [**]) -> * -> ** -> tree * ** -> tree * **
tree_insert revise key value t
    = into t
      where
      into Tip             = Bin 1 key value Tip Tip
      into (Bin n k v l r) = balance k v (into l) r, if order < 0
                           = balance k v l (into r), if order > 0
                           = with_value (revise v),  otherwise
                             where
                             order                 = compare key k
                             with_value (new:none) = Bin n k new l r

tree_delete :: * -> tree * ** -> tree * **
tree_delete key Tip             = Tip
tree_delete key (Bin n k v l r) = balance k v (tree_delete key l) r, if order < 0
                                = balance k v l (tree_delete key r), if order > 0
                                = abut l r,                          otherwise
                                  where order = compare key k

tree_least, tree_greatest :: tree * ** -> [(*, **)]
tree_least Tip                  = []
tree_least (Bin n k v Tip r)    = [(k, v)]
tree_least (Bin n k v l r)      = tree_least l
tree_greatest Tip               = []
tree_greatest (Bin n k v l Tip) = [(k, v)]
tree_greatest (Bin n k v l r)   = tree_greatest r

|| Whole trees

tree_pairs :: tree * ** -> [(*, **)]
tree_pairs t = before t []
               where
               before Tip             rest = rest
               before (Bin n k v l r) rest = before l ((k, v) : before r rest)

tree_map :: (** -> ***) -> tree * ** -> tree * ***
tree_map f Tip             = Tip
tree_map f (Bin n k v l r) = Bin n k (f v) (tree_map f l) (tree_map f r)

tree_filter :: (* -> ** -> bool) -> tree * ** -> tree * **
tree_filter wanted Tip = Tip
tree_filter wanted (Bin n k v l r)
    = join_found k [v | wanted k v] (tree_filter wanted l) (tree_filter wanted r)

|| `join` or `abut`, as there is a value for the key or not.
join_found :: * -> [**] -> tree * ** -> tree * ** -> tree * **
join_found k found l r = seq l (seq r (from found))
                         where
                         from []       = abut l r
                         from (v:none) = join k v l r

parts * ** ::= Parts (tree * **)! [**] (tree * **)!

|| What is below a key, its value if it has one, and what is above.
split :: * -> tree * ** -> parts * **
split key Tip             = Parts Tip [] Tip
split key (Bin n k v l r) = lower (split key l),  if order < 0
                          = higher (split key r), if order > 0
                          = Parts l [v] r,        otherwise
                            where
                            order                            = compare key k
                            lower (Parts below found above)  = Parts below found (join k v above r)
                            higher (Parts below found above) = Parts (join k v l below) found above

tree_union :: (** -> ** -> **) -> tree * ** -> tree * ** -> tree * **
tree_union op first           Tip    = first
tree_union op Tip             second = second
tree_union op (Bin n k v l r) second
    = join_found k (merged found) (tree_union op l below) (tree_union op r above)
      where
      Parts below found above = split k second
      merged []               = [v]
      merged (w:none)         = [op v w]

tree_intersect, tree_difference :: tree * ** -> tree * *** -> tree * **
tree_intersect first           Tip    = Tip
tree_intersect Tip             second = Tip
tree_intersect (Bin n k v l r) second
    = join_found k [v | w <- found] (tree_intersect l below) (tree_intersect r above)
      where Parts below found above = split k second

tree_difference first           Tip    = first
tree_difference Tip             second = Tip
tree_difference (Bin n k v l r) second
    = join_found k [v | found = []] (tree_difference l below) (tree_difference r above)
      where Parts below found above = split k second
