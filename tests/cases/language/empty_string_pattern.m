|| "" is a pattern for strings only, which settles the type that is shown
describe "" = "empty"
describe s = show s
main = describe "a" ++ describe ""
