"""Sites joined by hops under one sky: how often each is cut off, and by which way its traffic goes."""
