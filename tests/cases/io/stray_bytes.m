|| invalid UTF-8 passes through, also where a sequence spans two reads of the input
main = [Tofile "copy" $-, Closefile "copy", Stdout (show (readb "copy" = bytes, #$-) ++ "\n"),
        Stdout (show (map code (take 16 $-)) ++ "\n"),
        Tofile "long" long, Closefile "long", Stdout (show (read "long" = long) ++ "\n")]
bytes = map decode [97, 255, 195, 169, 192, 128, 237, 160, 128, 240, 159, 152, 128, 226, 130]
long = concat (rep 12000 ("a€é" ++ [decode 128512]))
