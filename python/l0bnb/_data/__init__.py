"""Reads the containers that users bring, and hands their numbers to the library."""
