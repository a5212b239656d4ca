"""From figures to what people read: tables, plots and pages. Nothing here measures."""
