|| `x,y <- e` is `x <- e; y <- e`, so the second copy sees the new x
main = show [(x, y) | x, y <- [1..x]] where x = 2
