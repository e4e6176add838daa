"""Where tasks have room to move: packing below density one, and covering above it."""
