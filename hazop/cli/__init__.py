"""The subcommands for screening and HAZOP."""
