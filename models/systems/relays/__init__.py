"""Optical links through relays, in series or in parallel, that decode or amplify (Safari and Uysal 2008).

The margin M is the total power sent over the power that just closes the direct, unfaded, aligned link.
A `level` is ln M. Each draw of the fades fixes a critical level, and the link is down when it is given less.
"""
