"""The one write path, and the record that triggers keep of every change."""
