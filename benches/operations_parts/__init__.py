"""What `benches/operations.py` is made of."""
