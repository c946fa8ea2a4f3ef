"""The statements of theory files, as claims."""
