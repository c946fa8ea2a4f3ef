"""From files to a document: inputs, macros, conditionals and numbering."""
