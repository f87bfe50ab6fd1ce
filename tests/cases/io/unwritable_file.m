main = [Tofile "no/such/folder" "text", Stdout "carried on\n"]
