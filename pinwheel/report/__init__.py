"""One self-contained page that shows the proof at work on an instance."""
