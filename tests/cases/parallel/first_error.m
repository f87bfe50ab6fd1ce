|| Elements 300 and 400 both fail, and so does the spine after 500. The output stops at the first.
work n = error ("element " ++ show n), if n = 300 \/ n = 400
       = sum [n * k mod 7 | k <- [1..100]], otherwise

main = show (map work ([295..500] ++ error "spine"))
