|| Sums elements of a chosen cost: `prun +scale 1,2 perf/grain.m STEPS COUNT [wild]`. An element
|| takes STEPS multiplications and divisions. With `wild`, one in 64 takes 256 times as many.
churn a 0 = a
churn a k = churn ((a * 31 + k) mod 1000003) (k - 1)

steps = numval ($*!1)
count = numval ($*!2)
extra = 255 * steps, if # $* > 3
      = 0,           otherwise

cost n = steps + extra, if (n * n) mod 127 = 2
       = steps,         otherwise

main = show (sum [churn n (cost n) | n <- [1..count]]) ++ "\n"
