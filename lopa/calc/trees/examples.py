"""The demand on the chlorine line's SIF, with the figures of Johansson 2006, Bilaga 4."""

from lopa.calc.trees.model import Event, FaultTree, Gate

CHLORINE_LINE = FaultTree(
    name="Klorledning",
    top="G1",
    gates=[
        Gate(name="G1", kind="or", inputs=["G2", "B3", "B4"], label="Anrop på sektioneringssystemet"),
        Gate(name="G2", kind="and", inputs=["B1", "B2"], label="Högt tryck som inte avlastas"),
    ],
    events=[
        Event(name="B1", frequency_per_year=6, label="Högt tryck i Cl2-förgasare när HTC trippar"),
        Event(name="B2", probability=0.1, label="Överströmningsventilen öppnar inte"),
        Event(name="B3", frequency_per_year=0.005, label="Yttre brand"),
        Event(name="B4", frequency_per_year=0.013, label="Vatten i systemet – förgasaren läck"),
    ],
)
