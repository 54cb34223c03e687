"""Records to and from files.

An import goes from bytes to rows of cells (`reading`, through `tables` or `bulletins`), from
rows to entries (`lines`), from entries to the states to store (`planning`), and into the
database in one transaction (`importing`). Only that last step holds up other writers.
"""
