"""How each kind of check is carried out."""
