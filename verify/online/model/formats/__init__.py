"""Graphs, tables of bids and logs of arrivals, as they are published and as spreadsheets save them."""
