"""The `tbcore` command. See docs/command.md."""
