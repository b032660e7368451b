"""The sections of the benchmark. Each asks for measurements and fills in a Report."""
