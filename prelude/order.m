|| Comparison and forcing at every type, by reflection on values (prts/structure.h).

%export equal less less_equal compare force evaluated visit_text

prim_seq :: * -> ** -> **
prim_is_immediate, prim_is_evaluated, prim_is_integer :: * -> bool
prim_int_equal, prim_int_less, prim_int_less_equal :: * -> * -> bool
prim_int_add :: num -> num -> num
prim_compare_ready, prim_compare_shallow :: * -> * -> num
prim_field_count :: * -> num
prim_field :: * -> num -> **

|| The only node that can equal an immediate is a float, and prim_is_integer rules that out.
equal :: * -> * -> bool
equal a b = prim_seq a (prim_seq b answer)
            where
            answer = prim_int_equal a b,             if prim_is_immediate b & prim_is_immediate a
                   = False,                          if prim_is_immediate b & prim_is_evaluated a
                                                        & prim_is_integer a
                   = prim_int_equal (compare a b) 0, otherwise

less :: * -> * -> bool
less a b = prim_seq a (prim_seq b answer)
           where
           answer = prim_int_less a b,             if prim_is_immediate a & prim_is_immediate b
                  = prim_int_less (compare a b) 0, otherwise

less_equal :: * -> * -> bool
less_equal a b = prim_seq a (prim_seq b answer)
                 where
                 answer = prim_int_less_equal a b, if prim_is_immediate a & prim_is_immediate b
                        = prim_int_less_equal (compare a b) 0, otherwise

|| -1, 0 or 1.
compare :: * -> * -> num
compare a b = order,              if prim_int_less order 2
            = compare_lazily a b, otherwise
              where order = prim_compare_ready a b

compare_lazily :: * -> * -> num
compare_lazily a b = order,                                          if prim_int_less order 2
                   = compare_fields a b 0 (prim_int_add order (-2)), otherwise
                     where order = prim_compare_shallow a b

|| The last field is a tail call, so a list takes constant stack. It goes without
|| prim_compare_ready, which would walk the same long list again from every cell.
compare_fields :: * -> * -> num -> num -> num
compare_fields a b i final
    = compare_lazily (prim_field a i) (prim_field b i), if prim_int_equal i final
    = compare_fields a b (prim_int_add i 1) final,      if prim_int_equal order 0
    = order,                                            otherwise
      where order = compare (prim_field a i) (prim_field b i)

force :: * -> *
force value = prim_seq (visit value) value

visit :: * -> bool
visit value
    = True, if prim_seq value (prim_is_immediate value) \/ prim_int_equal count 0
    = visit_fields value 0 (prim_int_add count (-1)), otherwise
      where count = prim_field_count value

visit_fields :: * -> num -> num -> bool
visit_fields value i final
    = visit (prim_field value i), if prim_int_equal i final
    = prim_seq (visit (prim_field value i)) (visit_fields value (prim_int_add i 1) final), otherwise

|| `force` for the strings that primitives take.
evaluated :: [char] -> [char]
evaluated text = prim_seq (visit_text text) text

visit_text :: [char] -> bool
visit_text []     = True
visit_text (c:cs) = prim_seq c (visit_text cs)
