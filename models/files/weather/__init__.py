"""Weather records, rain gauges, cloud cover and soundings."""
