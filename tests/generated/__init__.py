"""Random well-typed programs, on which every way of running must agree."""
