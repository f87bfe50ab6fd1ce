"""Tests of the prun command itself. PRUN names the executable."""
