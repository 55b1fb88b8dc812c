"""Runs seeded random cases of every model, gas, method, solver and side, and reports failures.

A case fails if it is refused, stops for a reason that the manual does not give, holds a NaN, lets
a body or the flow run away, or is a closed box whose mass or energy changes by more than
`summary.json` accounts for. Odd seeds run in f32.
"""
