"""Pareto optimality: is there a trade that helps someone and harms nobody?

Each kind tries the simplest trades first, for they are the easiest to see.
"""
