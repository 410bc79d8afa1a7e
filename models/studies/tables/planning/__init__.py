"""The tables of links and networks over real ground."""
