"""The server: pages, the API and their guards."""
