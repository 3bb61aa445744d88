"""What the classroom page shows of FLOCK and of the modern lock."""
