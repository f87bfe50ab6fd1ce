main = [Tofile "/dev/full" "x"]
