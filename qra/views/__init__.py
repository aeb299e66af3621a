"""The pages and dialogs that an off-site risk sheet adds to those of every sheet."""
