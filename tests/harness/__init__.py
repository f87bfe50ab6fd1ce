"""The end-to-end test harness behind tests/run."""
