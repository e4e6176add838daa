"""What a challenge found: as data, as text, and as files to replay and to verify."""
