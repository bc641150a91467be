"""Each method followed with the user's numbers.

Every number comes from the method's own working. Where the system is small, that same code is
run in fractions, so that what is typeset is exact.
"""
