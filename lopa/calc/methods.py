from lopa.calc.trees import methods as trees

METHODS = [*trees.METHODS]
