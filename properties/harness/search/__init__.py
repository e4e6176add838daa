"""Looking for a case on which a property fails, and for a smaller one."""
