%include <map>
main = mget 1 (msingle 2 3)
