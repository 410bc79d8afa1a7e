"""Results written for spreadsheets and maps."""
