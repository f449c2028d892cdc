"""What an engineer signs: an assessment, a repair and a survey."""
