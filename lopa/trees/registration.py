from lopa.trees.event_sheet import EventTreeKind
from lopa.trees.fault_sheet import FaultTreeKind
from silapp.sheets import kinds

kinds.register(FaultTreeKind())
kinds.register(EventTreeKind())
