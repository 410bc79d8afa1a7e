"""Weather records, rain gauges and logs of fades."""
