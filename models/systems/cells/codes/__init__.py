"""Code assignment in a CDMA sector."""
