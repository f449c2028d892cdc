"""What a law of concrete is, the pieces that laws are built from, and the law of steel."""
