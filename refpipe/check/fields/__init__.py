"""Is it cited rightly? What an entry gets wrong about a work, leaving out what is a matter of style.

The matcher's evidence says how alike two descriptions are, and forgives a plural, a co-author or a year.
These rules take over where it finds them less than the same.
"""
