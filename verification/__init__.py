"""Proof that a SIF meets its requirement."""
