"""Every claim on one instance of the user's, for `pinwheel check` and `pinwheel report`."""
