|| a parameter may stand directly below the name of its function
size [] = 0
size
(x:xs) = 1 + size xs
main = show (size "ab")
