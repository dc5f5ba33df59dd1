"""A marked class, as tables, feedback sheets, a report and a record."""
