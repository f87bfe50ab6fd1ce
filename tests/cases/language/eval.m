|| +eval sees the script, may have a `where`, and may show a polymorphic value
double x = 2 * x
