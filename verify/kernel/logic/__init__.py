"""The trusted logic: typed terms, the rules that make theorems, the reader of theory files, and replay."""
