"""Scenario tables that several studies share."""
