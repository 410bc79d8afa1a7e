"""A line-of-sight path over real ground: clearance, masts, the reflection, and where to put a relay."""
