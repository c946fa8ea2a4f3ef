"""What the report says, page by page, in the blocks that both formats show."""
