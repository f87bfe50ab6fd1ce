|| A cycle that spans two tasks is reported at the value that one worker would enter twice.
%include <parallel>
slow n = 1, if n <= 1
       = slow (n-1) + slow (n-2), otherwise
knot n = par b (show a)
         where a = slow n + b
               b = slow (n - 1) + a * 2
main = knot (20 + # $*)
