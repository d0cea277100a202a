"""Checks PRISM models with Storm, in exact arithmetic.

Usage: storm.py MODEL...
Prints a JSON list with, for each model, its number of states and the value of each property that
its opening comment names.
"""

import json
import sys

import stormpy


def check(path):
    with open(path, encoding="utf-8") as model:
        formulas = [line[2:].strip() for line in model if line.startswith("//") and "=?" in line]
    program = stormpy.parse_prism_program(path)
    properties = stormpy.parse_properties(";".join(formulas), program)
    chain = stormpy.build_model[stormpy.Rational](program, properties)
    results = [stormpy.model_checking(chain, each) for each in properties]
    values = [str(result.get_value(chain.initial_states[0])) for result in results]
    return {"states": chain.nr_states, "values": values}


answers = [check(path) for path in sys.argv[1:]]
# Storm writes its warnings to standard output, so the answers come last, on a line of their own.
print("\n" + json.dumps(answers))
