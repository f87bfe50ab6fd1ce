|| a warning does not stop the run
main = "fine" where spare = 1
