"""Dispersion models behind one interface: `cloud.Model`. `models.MODELS` lists them."""
