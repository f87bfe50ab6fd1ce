|| `readvals` and `$+`. The compiler checks each line and gives it back as integers
|| (compiler/miranda/encode.c), which are interpreted here. A term is a tag and its operands:
||
||   0 n              the variable with n others bound inside its scope
||   1 n              the program's value number n
||   2 n              an integer or a character
||   3 n c1..cn       a numeral, as text
||   4 n c1..cn       a string
||   5 f x            an application
||   6 body           a function of one variable
||   7 n t1..tn body  n recursive definitions, the first innermost
||   8 t body         evaluates t, and binds it
||   9 n yes no       whether the innermost variable is the integer n

%include "stdenv"
%export read_values

prim_coerce :: * -> **

|| Of any type: the compiler has checked that each is used properly.
value :: type

term ::= Variable num | Constant value | Apply term term | Lambda term | Letrec [term] term |
         Evaluate term term | IfInteger num term term

|| `compile` is prim_read_term at one site, so that a bad line is blamed on that place in the script.
read_values :: (num -> value) -> ([char] -> [num]) -> [char] -> [value]
read_values known compile text
    = [run (fst (parse known words)) [] | words <- map (compile . force) (lines text); words ~= []]

parse :: (num -> value) -> [num] -> (term, [num])
parse known (0:n:rest) = (Variable n, rest)
parse known (1:n:rest) = (Constant (known n), rest)
parse known (2:n:rest) = (Constant (prim_coerce n), rest)
parse known (3:n:rest) = (Constant (prim_coerce (numval (map decode (take n rest)))), drop n rest)
parse known (4:n:rest) = (Constant (prim_coerce (map decode (take n rest))), drop n rest)
parse known (5:rest)   = parse_two known Apply rest
parse known (6:rest)   = (Lambda body, after)
                         where (body, after) = parse known rest
parse known (7:n:rest) = (Letrec (init terms) (last terms), after)
                         where (terms, after) = parse_many known (n + 1) rest
parse known (8:rest)   = parse_two known Evaluate rest
parse known (9:n:rest) = parse_two known (IfInteger n) rest

parse_two :: (num -> value) -> (term -> term -> term) -> [num] -> (term, [num])
parse_two known build words = (build first second, after)
                              where
                              (first, middle) = parse known words
                              (second, after) = parse known middle

parse_many :: (num -> value) -> num -> [num] -> ([term], [num])
parse_many known 0 words = ([], words)
parse_many known n words = (first : others, after)
                           where
                           (first, middle) = parse known words
                           (others, after) = parse_many known (n - 1) middle

run :: term -> [value] -> value
run (Variable n)         scope = scope ! n
run (Constant x)         scope = x
run (Apply f x)          scope = prim_coerce (run f scope) (run x scope)
run (Lambda body)        scope = prim_coerce function
                                 where function x = run body (x : scope)
run (Letrec terms body)  scope = run body inner
                                 where inner = [run t inner | t <- terms] ++ scope
run (Evaluate t body)    scope = seq x (run body (x : scope))
                                 where x = run t scope
run (IfInteger n yes no) scope = run yes scope, if integer x & x = n
                               = run no scope,  otherwise
                                 where x = prim_coerce (hd scope)
