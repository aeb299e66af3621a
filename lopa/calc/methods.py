from lopa.calc import commands
from lopa.calc.trees import methods as trees

METHODS = [*commands.METHODS, *trees.METHODS]
