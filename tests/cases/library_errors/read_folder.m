main = #(read ".")
