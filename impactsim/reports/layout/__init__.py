"""What every report is made of: the page, its units, plots' style and the member's drawing."""
