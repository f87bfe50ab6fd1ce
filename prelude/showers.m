|| The pieces from which `show` is built at each type. A shower takes whether a compound or negative
|| value needs brackets, the value, and the text that follows it.

%include "lists"
%export shows_num shows_char shows_string shows_bool shows_function shows_abstract shows_list
        listing

prim_is_hungry :: bool
prim_show_number :: bool -> num -> [char] -> [char]
prim_show_character :: char -> [char] -> [char]

shows_num :: bool -> num -> [char] -> [char]
shows_num bracket n rest = prim_show_number bracket n rest

shows_char :: bool -> char -> [char] -> [char]
shows_char bracket c rest = '\'' : prim_show_character c ('\'' : rest)

shows_string :: bool -> [char] -> [char] -> [char]
shows_string bracket text rest = '"' : quoted text rest

quoted :: [char] -> [char] -> [char]
quoted []       rest = '"' : rest
quoted ('"':cs) rest = '\\' : '"' : quoted cs rest
quoted (c:cs)   rest = prim_show_character c (quoted cs rest)

shows_bool :: bool -> bool -> [char] -> [char]
shows_bool bracket truth rest = "True" ++ rest,  if truth
                              = "False" ++ rest, otherwise

shows_function, shows_abstract :: bool -> * -> [char] -> [char]
shows_function bracket value rest = "<function>" ++ rest
shows_abstract bracket value rest = "<abstract ob>" ++ rest

|| Once a worker is idle, the texts of the remaining elements are computed ahead.
shows_list :: (bool -> * -> [char] -> [char]) -> bool -> [*] -> [char] -> [char]
shows_list shows bracket values rest
    = '[' : start values
      where
      start []     = ']' : rest
      start (x:xs) = shows False x (more xs)
      more xs      = append (flatmap_ahead 3 text xs) (']' : rest), if prim_is_hungry
                   = next xs,                                       otherwise
      next []      = ']' : rest
      next (x:xs)  = ',' : shows False x (more xs)
      text x       = ',' : shows False x []

|| How a library shows a value of an abstract type: as the call that builds it from a list.
listing :: [char] -> [[char]] -> [char]
listing builder items = '(' : builder ++ ' ' : shows_list verbatim False items ")"
                        where verbatim bracket item rest = item ++ rest
