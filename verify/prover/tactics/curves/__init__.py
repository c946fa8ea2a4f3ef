"""Goals in one variable that are tight at a zero or at a singular end."""
