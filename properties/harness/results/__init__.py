"""What a search found, as plain data and as files to replay."""
