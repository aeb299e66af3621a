"""The `silapp` command."""
