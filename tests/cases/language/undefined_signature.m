|| a name with only a type fails when it is needed, and not before
later :: num
main = "so far " ++ show later
