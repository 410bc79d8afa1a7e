"""The only code that uses the network: on request, and to three fixed services."""
