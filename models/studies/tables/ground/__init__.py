"""Optical ground stations and their cloud, for the studies of networks and missions."""
