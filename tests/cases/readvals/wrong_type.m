|| a bad line stops the program, after what the good ones gave
main = show (map (+ 0) $+)
