main = 3 ^ 10 ^ 15 mod 10
