|| patterns define top-level names, which may have signatures
(a, b) = (1, 2); [c, d] = [b, a]
first : rest = "xy"
n + 1 = 5
a :: num
main = show (a, b, c, d, first, rest, n)
