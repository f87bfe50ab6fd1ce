|| Parses and evaluates n arithmetic expressions with combinators.
result * ::= Failed | Parsed * [char]

succeed x text = Parsed x text

satisfy wanted []     = Failed
satisfy wanted (c:cs) = Parsed c cs, if wanted c
                      = Failed,      otherwise

then p f text = continue (p text)
                where
                continue Failed          = Failed
                continue (Parsed x rest) = f x rest

orelse p q text = choose (p text)
                  where
                  choose Failed = q text
                  choose parsed = parsed

giving f p = p $then (succeed . f)
symbol c   = satisfy (= c)
many p     = some p $orelse succeed []
some p     = p $then more  where more x = giving (x:) (many p)

chain operand operator = operand $then rest
                         where
                         rest x       = (operator $then right x) $orelse succeed x
                         right x op   = operand $then (rest . op x)

expression = chain term (giving (const (+)) (symbol '+') $orelse giving (const (-)) (symbol '-'))
term       = chain factor (giving (const times) (symbol '*'))
factor     = number $orelse (symbol '(' $then const (expression $then close))
             where close x = giving (const x) (symbol ')')
number     = giving (foldl add_digit 0) (some (satisfy digit))

add_digit n c = 10 * n + code c - code '0'
times a b     = (a * b) mod 10007

text 0 seed rest = decode (code '1' + seed mod 9) : decode (code '0' + seed mod 7) : rest
text d seed rest = '(' : text (d-1) (3 * seed + 1) (sign : text (d-1) (5 * seed + 2) (')' : rest))
                   where sign = "+-*" ! (seed mod 3)

value (Parsed x []) = x

main = show (sum [value (expression (text 8 i [])) | i <- [1..numval ($*!1)]]) ++ "\n"
