|| guards without `if`, a last alternative without a guard, and a function named `if`
euclid a b = euclid (a - b) b, a > b
           = euclid a (b - a), if a < b
           = a
main = show (euclid 12 18, safe 0, if True (safe 4) 0)
safe x = if (x = 0) 0 (1 / x)
if :: bool -> * -> * -> *
if True yes no = yes
if False yes no = no
