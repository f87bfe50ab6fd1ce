|| A spark that nobody needs reads no input, and one that is needed later reads it then.
%include <parallel>
slow n = 1, if n <= 1
       = slow (n-1) + slow (n-2), otherwise
main = par missing (par input (show (slow 22) ++ "\n" ++ input))
       where missing = read "no such file"; input = $-
