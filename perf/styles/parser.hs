import Control.Parallel.Strategies
import Data.Char
import Data.List (foldl')
import System.Environment

data Result a = Failed | Parsed a String
type Parser a = String -> Result a

succeed :: a -> Parser a
succeed = Parsed

satisfy :: (Char -> Bool) -> Parser Char
satisfy wanted (c:cs) | wanted c = Parsed c cs
satisfy _ _ = Failed

andThen :: Parser a -> (a -> Parser b) -> Parser b
andThen p f = \text -> case p text of Failed -> Failed; Parsed x rest -> f x rest

orElse :: Parser a -> Parser a -> Parser a
orElse p q = \text -> case p text of Failed -> q text; parsed -> parsed

giving f p = p `andThen` (succeed . f)
symbol c = satisfy (== c)

many, some :: Parser a -> Parser [a]
many p = some p `orElse` succeed []
some p = p `andThen` \x -> giving (x:) (many p)

chain operand operator = operand `andThen` rest
  where rest x = (operator `andThen` \op -> operand `andThen` (rest . op x)) `orElse` succeed x

expression, term, factor, number :: Parser Int
expression = chain term (giving (const (+)) (symbol '+') `orElse` giving (const (-)) (symbol '-'))
term = chain factor (giving (const times) (symbol '*'))
factor = number `orElse` (symbol '(' `andThen` const (expression `andThen` close))
  where close x = giving (const x) (symbol ')')
number = giving (foldl' (\n c -> 10 * n + ord c - ord '0') 0) (some (satisfy isDigit))

times a b = (a * b) `mod` 10007

text :: Int -> Int -> String -> String
text 0 seed rest = chr (ord '1' + seed `rem` 9) : chr (ord '0' + seed `rem` 7) : rest
text d seed rest = '(' : text (d-1) (3 * seed + 1) (sign : text (d-1) (5 * seed + 2) (')' : rest))
  where sign = "+-*" !! (seed `rem` 3)

value (Parsed x []) = x

main = getArgs >>= \[n] ->
  print (sum ([value (expression (text 8 i [])) | i <- [1..read n]] `using` parListChunk 50 rseq))
