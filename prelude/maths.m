|| library: real functions and number theory beyond the standard environment.

%include "stdenv"
%include "forms"
%export tan asin acos atan2 sinh cosh tanh log2 cbrt hypot erf gamma loggamma ceiling truncate round
        gcd lcm powmod invmod isqrt iroot isprime nextprime factorial binomial

prim_fail :: [char] -> *
prim_tan, prim_asin, prim_acos, prim_sinh, prim_cosh, prim_tanh :: num -> num
prim_log2, prim_cbrt, prim_erf, prim_gamma, prim_loggamma :: num -> num
prim_atan2, prim_hypot, prim_gcd, prim_iroot :: num -> num -> num
prim_powmod :: num -> num -> num -> num
prim_isprime :: num -> bool

tan, asin, acos, sinh, cosh, tanh, log2, cbrt, erf, gamma, loggamma :: num -> num
tan x      = prim_tan x
asin x     = prim_asin x
acos x     = prim_acos x
sinh x     = prim_sinh x
cosh x     = prim_cosh x
tanh x     = prim_tanh x
log2 x     = prim_log2 x
cbrt x     = prim_cbrt x
erf x      = prim_erf x
gamma x    = prim_gamma x
loggamma x = prim_loggamma x

atan2, hypot :: num -> num -> num
atan2 y x = prim_atan2 y x
hypot x y = prim_hypot x y

ceiling, truncate, round :: num -> num
ceiling x  = -entier (-x)
truncate x = ceiling x, if x < 0
           = entier x,  otherwise

|| Adding 0.5 first would itself round.
round x = x,                 if integer x
        = -round (-x),       if x < 0
        = entier x + 1,      if x - entier x >= 0.5
        = entier x,          otherwise

gcd, lcm, invmod, iroot, binomial :: num -> num -> num
gcd a b          = prim_gcd a b
lcm a b          = abs (a div max2 1 (gcd a b) * b)
invmod n modulus = powmod n (-1) modulus
iroot degree n   = prim_iroot degree n

binomial n k = prim_fail "binomial needs two integers, the first not negative",
               if ~integer n \/ ~integer k \/ n < 0
             = 0, if k < 0 \/ k > n
             = range_product (n - fewer + 1) n div factorial fewer, otherwise
               where fewer = min2 k (n - k)

powmod :: num -> num -> num -> num
powmod base exponent modulus = prim_powmod base exponent modulus

isprime :: num -> bool
isprime n = prim_isprime n

isqrt, nextprime, factorial :: num -> num
isqrt n     = iroot 2 n
nextprime n = until isprime (+ 1) (max2 2 (entier n + 1))
factorial n = range_product 1 n, if integer n & n >= 0
            = prim_fail (complaint "factorial needs an integer that is not negative, not " n),
              otherwise

|| By halves, so that large factors meet large ones, and in parallel.
range_product :: num -> num -> num
range_product from to = product [from..to],                                   if to - from < 16
                      = range_product from middle * range_product (middle + 1) to, otherwise
                        where middle = (from + to) div 2
