|| a line may have a `where`
main = show (map (+ 0) $+)
