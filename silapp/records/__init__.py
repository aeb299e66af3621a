"""Revisions, protocols and signatures."""
