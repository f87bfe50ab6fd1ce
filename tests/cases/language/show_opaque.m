|| type variables do not matter where show does not look
abstype pile * with none :: pile *
pile * == [*]
none = []
box * ::= Box *
main = show (const 1, [id], Box map, none)
