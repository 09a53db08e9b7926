"""One module of declarations for each unit. Each is imported by every check, so none computes on import."""
