"""The `rostow` command. Each module adds one subcommand."""
