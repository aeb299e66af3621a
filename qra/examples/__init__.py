"""Example studies. README.md says where their figures come from."""
