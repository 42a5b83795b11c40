"""The ways in: pages, API, command line and exports. Private; they import the engine, never the reverse."""
