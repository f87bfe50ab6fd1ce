|| a line cannot itself read values
main = show (sum $+)
