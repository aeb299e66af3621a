"""What each setting, constant, model and effect is called, by its key."""

from silapp.calc.messages import Message

SETTINGS = {
    "continuous_direct_ignition": Message("Continuous releases can ignite directly"),
    "rupture_sides": Message("Ends that a broken pipe flows from"),
    "fireball_share": Message("Share of direct ignitions that give a fireball"),
    "gas_continuous_releases": Message("Continuous releases of gas are included"),
    "site_ignition": Message("Probability of delayed ignition on the site"),
    "person_ignition": Message("Probability of delayed ignition by each person in the cloud"),
    "dispersion_model": Message("Dispersion model"),
    "interpolate": Message("Interpolate between release sizes"),
}
AMBIENT = {
    "temperature_c": Message("Air temperature (°C)"),
    "relative_humidity_percent": Message("Relative humidity (%)"),
    "roughness_m": Message("Roughness length (m)"),
}
CRITERIA = {
    "individual_risk_per_year": Message("Highest tolerable individual risk off site (per year)"),
    "societal_deaths": Message("Deaths N where the F/N line starts"),
    "societal_frequency_per_year": Message("Frequency F where the F/N line starts (per year)"),
    "societal_slope": Message("Slope of the F/N line"),
}
GRID = {
    "step_m": Message("Step of the grid (m)"),
    "reach_m": Message("Reach of the grid beyond the release points (m)"),
    "levels_per_year": Message("Contours to draw (per year)"),
}
MODEL_NAMES = {
    "slab": Message("SLAB"),
    "jet": Message("Turbulent jet"),
    "britter_mcquaid": Message("Britter-McQuaid"),
    "gaussian": Message("Gaussian"),
}
EFFECTS = {
    "fireball": Message("Fireball"),
    "jet_fire": Message("Jet fire"),
    "flash_fire": Message("Flash fire"),
    "explosion": Message("Explosion"),
    "toxic": Message("Toxic cloud"),
}
CONFIRMED = {
    "day_share": Message("Share of the time that is day"),
    "indoors_by_day": Message("Share of people indoors by day"),
    "indoors_by_night": Message("Share of people indoors by night"),
    "explosion_share": Message("Share of ignited clouds that explode"),
}
# Not checked against a publication.
UNCONFIRMED = {
    "selection_least_distance_m": Message("Least distance L of a selection number (m)"),
    "storage_factor": Message("O1 for storage"),
    "enclosed_factor": Message("O2 for an enclosed installation"),
    "gas_factor": Message("O3 for gas, also when liquefied by pressure"),
    "liquid_factor": Message("O3 for liquid"),
    "solid_factor": Message("O3 for solids"),
    "fireball_height_radii": Message("Height of a fireball's centre, in radii"),
    "fireball_radiation_coefficient": Message("c in a fireball's radiated share, c · pⁿ with p in Pa"),
    "fireball_radiation_exponent": Message("n in a fireball's radiated share"),
    "transmissivity": Message("Share of heat radiation that passes through the air"),
    "blast_300_mbar_coefficient": Message("c in the distance to 0.3 bar, c · ∛E with E in J"),
    "blast_100_mbar_coefficient": Message("c in the distance to 0.1 bar"),
    "blast_energy_share": Message("Share of a cloud's energy that drives the blast"),
    "jet_fire_length_coefficient": Message("c in a jet fire's length, c · Qⁿ with Q in kg/s"),
    "jet_fire_length_exponent": Message("n in a jet fire's length"),
    "jet_fire_radiated_share": Message("Share of a jet fire's heat that is radiated"),
}
