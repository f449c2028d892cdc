"""Service life, column loss and section checks."""
