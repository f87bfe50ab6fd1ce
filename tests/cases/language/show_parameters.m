|| a value whose declared type is a parameter is bracketed wherever it stands, and a list of them
|| is never a string
option * ::= None | Some *
bag * ::= Bag [*] (*, *)
nest * ::= Flat * | Deeper (nest (*, *))
main = lay [show (Bag [-1] (-2, 3)), show (Bag [Some 1] (None, Some 2)), show (Bag "ab" ('c', 'd')),
            show (Some [-1]), show (Deeper (Flat (1, -2)))]
